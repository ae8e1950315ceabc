/** The nodes of a binary grid as rows. */
import { checkCount } from '../limits.ts';
import type { Field, RowSource } from './fields.ts';
import { MEDIUM_LIMITS } from './samples.ts';

export interface GridField extends Field {
  values: ArrayLike<number>;
  /** The step in `values` along each axis of the grid: 0 along one that it does not depend on. */
  strides: readonly number[];
}

export const checkNodeCount = (shape: readonly number[], file: string): void =>
  checkCount(
    shape.reduce((nodes, count) => nodes * count, 1),
    MEDIUM_LIMITS.gridNodes,
    'nodes in the grid',
    { file },
  );

/** The shape is that of the two horizontal axes, then the vertical one. */
export function gridSource(file: string, format: string, shape: readonly number[], fields: GridField[]): RowSource {
  const [ni, nj, nk] = shape;
  const thinned = (count: number, every: number): number => Math.ceil(count / every);
  let every = 1;
  const tooMany = (columns: number): boolean =>
    columns > MEDIUM_LIMITS.positions || (columns > 1 && columns * nk > MEDIUM_LIMITS.gridNodesKept);
  while (tooMany(thinned(ni, every) * thinned(nj, every))) every++;
  return {
    file,
    format,
    fields,
    warnings:
      every > 1 ? [{ cause: `To fit in memory, one column in ${every} is kept along each horizontal axis.` }] : [],
    forEachRow(visit) {
      const row = new Float64Array(fields.length);
      for (let j = 0; j < nj; j += every)
        for (let i = 0; i < ni; i += every)
          for (let k = 0; k < nk; k++) {
            for (let f = 0; f < fields.length; f++) {
              const { values, strides } = fields[f];
              row[f] = values[i * strides[0] + j * strides[1] + k * strides[2]];
            }
            visit(row, 0);
          }
    },
  };
}
