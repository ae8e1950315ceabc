/** A box that stands in for a half-space. */
import type { BoundaryCondition, BoxProblem, Dislocation, Moduli, Vec3 } from './problem.ts';

const BASE_CELLS = 16;

/** A free surface on top; the other walls let the rock slide but not leave. */
const BOUNDARIES = Array.from({ length: 6 }, (_, wall) =>
  [0, 1, 2].map((component): BoundaryCondition => ({
    kind: component === wall >> 1 && wall !== 4 ? 'displacement' : 'stress',
  })),
);

/**
 * The walls are at least `reach` from `centre`, and `cell` is the cell size of one of the levels. On a graded mesh each
 * doubling of the box adds only one small level.
 */
export function halfSpaceBox(
  moduli: Moduli,
  dislocations: readonly Dislocation[],
  [x, y]: Vec3,
  reach: number,
  cell: number,
): BoxProblem {
  const half = cell * 2 ** Math.ceil(Math.log2(reach / cell));
  return {
    dim: 3,
    lower: [x - half, y - half, 0],
    upper: [x + half, y + half, half],
    baseCells: [BASE_CELLS, BASE_CELLS, BASE_CELLS / 2],
    moduli,
    dislocations,
    boundaries: BOUNDARIES,
  };
}
