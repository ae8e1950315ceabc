/**
 * The moduli of a cell that holds horizontal layers, by Backus's (1962) average. It is the exact stiffness of the stack
 * for smooth fields, so an interface need not lie on the grid, and a thin soft layer counts for what it is.
 */
import { clamp } from '../../base/extent.ts';
import { C11, C13, C33, C44, C66, STIFFNESSES } from '../kernels/layout.ts';
import { lastAtMost } from '../medium/table.ts';
import { cellCount, cellSize, type Grid } from '../mesh/grid.ts';
import type { ModuliTable } from '../problem.ts';

const GAUSS = Math.sqrt(1 / 12);
const means = new Float64Array(5 * 24);

/** The means of 1/M, λ/M, M − λ²/M, μ and 1/μ between two depths, by two Gauss points between each pair of nodes. */
function average({ z, lambda, mu }: ModuliTable, column: number, from: number, to: number, at: number): void {
  let compliance = 0;
  let ratio = 0;
  let plate = 0;
  let rigidity = 0;
  let softness = 0;
  let k = from < z[0] ? -1 : lastAtMost(z, from);
  for (let top = from; top < to; k++) {
    const last = k + 1 >= z.length;
    const bottom = last || z[k + 1] > to ? to : z[k + 1];
    if (bottom <= top) continue;
    const node = column * z.length + (k < 0 ? 0 : k);
    const next = k < 0 || last ? node : node + 1;
    const perDepth = next > node ? 1 / (z[k + 1] - z[k]) : 0;
    const middle = next > node ? ((top + bottom) / 2 - z[k]) * perDepth : 0;
    const thickness = bottom - top;
    for (let side = -1; side <= 1; side += 2) {
      const t = middle + side * GAUSS * thickness * perDepth;
      const l = lambda[node] + t * (lambda[next] - lambda[node]);
      const m = mu[node] + t * (mu[next] - mu[node]);
      const share = thickness / (l + 2 * m);
      compliance += share;
      ratio += l * share;
      plate += 4 * m * (l + m) * share;
      rigidity += thickness * m;
      softness += thickness / m;
    }
    top = bottom;
  }
  const scale = 0.5 / (to - from);
  means[at] = scale * compliance;
  means[at + 1] = scale * ratio;
  means[at + 2] = scale * plate;
  means[at + 3] = scale * rigidity;
  means[at + 4] = scale * softness;
}

/** A run of at most 11 cells down a box of `total` cells of height `height`, whose top is at `top`. */
export interface Stack {
  top: number;
  height: number;
  total: number;
  first: number;
  count: number;
}

export const stackOf = (grid: Grid, level: number, first: number, count: number): Stack => ({
  top: grid.lower[2],
  height: cellSize(grid, level, 2),
  total: cellCount(grid, level, 2),
  first,
  count,
});

/** Writes the stiffnesses of each cell of a stack in one column of a table. Beyond the box the last half cell repeats. */
export function laminate(table: ModuliTable, column: number, stack: Stack, out: Float32Array, at: number): void {
  for (let n = 0; n <= 2 * stack.count; n++) {
    const half = clamp(2 * stack.first + n - 1, 0, 2 * stack.total - 1);
    const from = stack.top + (half * stack.height) / 2;
    // Below the table every half cell is alike.
    if (n > 0 && from - stack.height / 2 >= table.z[table.z.length - 1])
      for (let at = 5 * n; at < 5 * n + 5; at++) means[at] = means[at - 5];
    else average(table, column, from, stack.top + ((half + 1) * stack.height) / 2, 5 * n);
  }
  for (let cell = 0; cell < stack.count; cell++) {
    const upper = 5 * (2 * cell + 1);
    const lower = upper + 5;
    const c33 = 2 / (means[upper] + means[lower]);
    const ratio = (means[upper + 1] + means[lower + 1]) / 2;
    const to = at + STIFFNESSES * cell;
    out[to + C11] = (means[upper + 2] + means[lower + 2]) / 2 + ratio * ratio * c33;
    out[to + C13] = ratio * c33;
    out[to + C33] = c33;
    out[to + C66] = (means[upper + 3] + means[lower + 3]) / 2;
    out[to + C44] = 2 / (means[upper - 1] + means[upper + 4]);
  }
}
