/** The elastic part of the displacement gradient at the stencil's point. */
import * as at from '../kernels/layout.ts';
import { cellCount, cellSize } from '../mesh/grid.ts';
import { columnsAt, moduliAt } from '../moduli-table.ts';
import { C13, C33, C44, laminate, STIFFNESSES } from '../operator/laminate.ts';
import type { ModuliTable } from '../problem.ts';
import type { Context } from '../threads/context.ts';
import { fetchPotential, nearbyPotentials, planeSum } from './nearby-jumps.ts';
import { fetchValues, lineOf, stencil } from './stencil.ts';

const values = new Float64Array(64);
const elastic = new Float64Array(64);
/**
 * On each of the stencil's four planes, at 12 i + 4 j + plane: ∂v_i/∂x_j for j = x and y, and for j = z the value
 * whose differences between planes are ∂v_i/∂z.
 */
const planes = new Float64Array(36);
const columns = new Int32Array(4);
const weights = new Float64Array(4);
const profile = new Float64Array(4 * STIFFNESSES);
const stiffness = new Float64Array(4 * STIFFNESSES);
const pair = new Float64Array(2);
const depths = new Float64Array(4);
const tractions = new Float64Array(4);

function differentiatePlanes(context: Context): void {
  const { grid } = context;
  const potentials = nearbyPotentials(context);
  planes.fill(0);
  for (let i = 0; i < grid.dim; i++) {
    fetchValues(context, i, values);
    const x = lineOf(i, 0);
    const y = lineOf(i, 1);
    for (let j = 0; j < grid.dim; j++) {
      if (potentials) {
        fetchPotential(potentials[3 * i + j], i, elastic);
        for (let n = 0; n < 64; n++) elastic[n] = values[n] - elastic[n];
      }
      const scale = 1 / (grid.aspect[i] * cellSize(grid, stencil.level, j));
      for (let k = 0; k < 4; k++) {
        const sum = planeSum(
          potentials ? elastic : values,
          k,
          j === 0 ? x.slopes : x.weights,
          j === 1 ? y.slopes : y.weights,
        );
        planes[12 * i + 4 * j + k] = scale * sum;
      }
    }
  }
}

/** Through `tractions[1]` to `[3]`, at the depths `first`, `first + 1` and `first + 2`, and zero at a free surface. */
function interpolateTraction(first: number, fromSurface: boolean): number {
  for (let n = 0; n < 4; n++) depths[n] = n > 0 ? first + n - 1 : 0;
  let sum = 0;
  for (let n = 1; n < 4; n++) {
    let term = tractions[n];
    for (let m = fromSurface ? 0 : 1; m < 4; m++)
      if (m !== n) term *= (stencil.point[2] - depths[m]) / (depths[n] - depths[m]);
    sum += term;
  }
  return sum;
}

/**
 * Across a horizontal interface ∂v/∂z jumps, but the traction does not. So the traction is interpolated, with the
 * stiffnesses that the solver used, and the point's own moduli turn it back into a gradient.
 */
function throughLayers(
  context: Context,
  table: ModuliTable,
  x: number,
  y: number,
  z: number,
  out: Float64Array,
  to: number,
): void {
  const { grid, i32 } = context;
  const { level, brick } = stencil;
  const cell = stencil.centres[2].first;
  const node = stencil.nodes[2].first;
  const first = 8 * i32[brick + at.POSITION + 2] + cell;
  const stack = {
    top: grid.lower[2],
    height: cellSize(grid, level, 2),
    total: cellCount(grid, level, 2),
    first,
    count: 4,
  };
  columnsAt(table, x, y, columns, weights);
  stiffness.fill(0);
  for (let corner = 0; corner < 4; corner++) {
    if (weights[corner] === 0) continue;
    laminate(table, columns[corner], stack, profile);
    for (let n = 0; n < stiffness.length; n++) stiffness[n] += weights[corner] * profile[n];
  }
  moduliAt(table, x, y, z, pair);
  for (let i = 0; i < 2; i++) {
    for (let n = 1; n < 4; n++) {
      const strain = planes[12 * i + 8 + n] - planes[12 * i + 7 + n] + planes[24 + 4 * i + cell + n - node];
      tractions[n] = stiffness[n * STIFFNESSES + C44] * strain;
    }
    out[to + 3 * i + 2] = interpolateTraction(cell + 1, grid.freeSurface && first === 0) / pair[1] - out[to + 6 + i];
  }
  for (let n = 1; n < 4; n++) {
    const k = node + n - 1 - cell;
    tractions[n] =
      stiffness[k * STIFFNESSES + C33] * (planes[32 + n] - planes[31 + n]) +
      stiffness[k * STIFFNESSES + C13] * (planes[k] + planes[16 + k]);
  }
  const normal = interpolateTraction(node + 0.5, grid.freeSurface && first - cell + node === 0);
  out[to + 8] = (normal - pair[0] * (out[to] + out[to + 4])) / (pair[0] + 2 * pair[1]);
}

export function gradientHere(context: Context, x: number, y: number, z: number, out: Float64Array, to: number): void {
  differentiatePlanes(context);
  for (let n = 0; n < 9; n++) {
    const line = lineOf((n / 3) | 0, 2);
    const w = n % 3 === 2 ? line.slopes : line.weights;
    out[to + n] = w[0] * planes[4 * n] + w[1] * planes[4 * n + 1] + w[2] * planes[4 * n + 2] + w[3] * planes[4 * n + 3];
  }
  const { moduli } = context;
  if (moduli?.kind === 'table' && stencil.centres[2].count === 4) throughLayers(context, moduli, x, y, z, out, to);
}
