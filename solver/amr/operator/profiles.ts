/** The stiffnesses of a run of cells down a table, anywhere between its columns. Each column is averaged only once. */
import * as at from '../kernels/layout.ts';
import { nodesAround } from '../medium/table.ts';
import type { ModuliTable } from '../problem.ts';
import type { Context } from '../threads/context.ts';
import { laminate, stackOf, type Stack } from './laminate.ts';

export interface ColumnCache {
  context: Context;
  table: ModuliTable;
  stack: Stack;
  /** Where each column that has been averaged lies in the scratch. */
  known: Map<number, number>;
}

const ROOM = Math.floor((at.ALL_POTENTIALS * at.LATTICE_WORDS) / at.COLUMN_WORDS);
const columns = new Int32Array(4);
const weights = new Float64Array(4);

/** For `count` cells of a level, from number `first` down. They take the scratch's lattices until the next are opened. */
export function openProfiles(context: Context, level: number, first: number, count: number): ColumnCache {
  const table = context.moduli as ModuliTable;
  return { context, table, stack: stackOf(context.grid, level, first, count), known: new Map() };
}

/** Adds the profile at the table's own (u, v) to the one at `to` in the shared memory. */
export function addProfileAt({ context, table, stack, known }: ColumnCache, u: number, v: number, to: number): void {
  nodesAround(table.axes[0], table.axes[1], u, v, columns, weights);
  for (let corner = 0; corner < 4; corner++) {
    if (weights[corner] === 0) continue;
    let profile = known.get(columns[corner]);
    if (profile === undefined) {
      if (known.size === ROOM) known.clear();
      profile = context.scratch + at.LATTICES + known.size * at.COLUMN_WORDS;
      known.set(columns[corner], profile);
      laminate(table, columns[corner], stack, context.f32, profile);
    }
    context.kernels.addProfile(to, profile, weights[corner]);
  }
}
