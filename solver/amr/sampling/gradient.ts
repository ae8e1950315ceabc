/** The elastic part of the displacement gradient at a point. */
import * as at from '../kernels/layout.ts';
import { cellCount, cellSize } from '../mesh/grid.ts';
import { columnsAt, moduliAt } from '../moduli-table.ts';
import { laminate } from '../operator/laminate.ts';
import type { ModuliTable } from '../problem.ts';
import type { Context } from '../threads/context.ts';

const STACK_WORDS = 4 * at.STIFFNESSES;
const columns = new Int32Array(4);
const weights = new Float64Array(4);
const stiffness = new Float64Array(STACK_WORDS);
const pair = new Float64Array(2);
const tractions = new Float64Array(3);
/** Points in a row mostly share their columns and their depth, so each corner's last profile is kept. */
const profiles = new Float32Array(4 * STACK_WORDS);
const profileOf = Array.from({ length: 4 }, () => ({ scene: 0, column: 0, level: 0, first: 0 }));

const lineAlongZ = ({ scratch }: Context, node: boolean): number =>
  scratch + at.STENCIL + at.STENCIL_LINES + (node ? 5 : 4) * at.LINE_WORDS;

function blendStiffness(
  { grid, id }: Context,
  table: ModuliTable,
  x: number,
  y: number,
  level: number,
  first: number,
): void {
  columnsAt(table, x, y, columns, weights);
  stiffness.fill(0);
  for (let corner = 0; corner < 4; corner++) {
    if (weights[corner] === 0) continue;
    const known = profileOf[corner];
    if (known.scene !== id || known.column !== columns[corner] || known.level !== level || known.first !== first) {
      const stack = {
        top: grid.lower[2],
        height: cellSize(grid, level, 2),
        total: cellCount(grid, level, 2),
        first,
        count: 4,
      };
      laminate(table, columns[corner], stack, profiles, corner * STACK_WORDS);
      profileOf[corner] = { scene: id, column: columns[corner], level, first };
    }
    for (let n = 0; n < STACK_WORDS; n++) stiffness[n] += weights[corner] * profiles[corner * STACK_WORDS + n];
  }
}

/** At depth `z`, through the three tractions at `first` and the next two sites; and through zero at a free surface. */
function interpolateTraction(z: number, first: number, fromSurface: boolean): number {
  const t = z - first;
  const scale = (n: number): number => (fromSurface ? z / (first + n) : 1) * tractions[n];
  return (scale(0) * (t - 1) * (t - 2)) / 2 - scale(1) * t * (t - 2) + (scale(2) * t * (t - 1)) / 2;
}

/**
 * Across a horizontal interface ∂v/∂z jumps, but the traction does not. So the traction is interpolated, with the
 * stiffnesses that the solver used, and the point's own moduli, in `pair`, turn it back into a gradient.
 */
function throughLayers(context: Context, brick: number, out: Float64Array, to: number): void {
  const { grid, i32, f32, f64, scratch } = context;
  const sums = scratch + at.PLANE_SUMS;
  const z = f64[(scratch + at.STENCIL + at.STENCIL_POINT) / 2 + 2];
  const cell = i32[lineAlongZ(context, false) + at.LINE_FIRST];
  const node = i32[lineAlongZ(context, true) + at.LINE_FIRST];
  const atSurface = grid.freeSurface && i32[brick + at.POSITION + 2] === 0;
  for (let i = 0; i < 2; i++) {
    for (let n = 1; n < 4; n++) {
      const strain = f32[sums + 12 * i + 8 + n] - f32[sums + 12 * i + 7 + n] + f32[sums + 24 + 4 * i + cell + n - node];
      tractions[n - 1] = stiffness[n * at.STIFFNESSES + at.C44] * strain;
    }
    out[to + 3 * i + 2] = interpolateTraction(z, cell + 1, atSurface && cell === 0) / pair[1] - out[to + 6 + i];
  }
  for (let n = 0; n < 3; n++) {
    const k = node + n - cell;
    const stretch = stiffness[k * at.STIFFNESSES + at.C33] * (f32[sums + 33 + n] - f32[sums + 32 + n]);
    tractions[n] = stretch + stiffness[k * at.STIFFNESSES + at.C13] * (f32[sums + k] + f32[sums + 16 + k]);
  }
  const normal = interpolateTraction(z, node + 0.5, atSurface && node === 0);
  out[to + 8] = (normal - pair[0] * (out[to] + out[to + 4])) / (pair[0] + 2 * pair[1]);
}

/** False if the point is outside the box. */
export function gradientAt(context: Context, x: number, y: number, z: number, out: Float64Array, to: number): boolean {
  const { i32, f32, kernels, moduli, scratch } = context;
  const brick = kernels.differentiate(scratch, x, y, z);
  if (!brick) return false;
  for (let n = 0; n < 9; n++) {
    const w = lineAlongZ(context, n >= 6) + (n % 3 === 2 ? at.LINE_SLOPES : at.LINE_WEIGHTS);
    const sums = scratch + at.PLANE_SUMS + 4 * n;
    out[to + n] =
      f32[w] * f32[sums] + f32[w + 1] * f32[sums + 1] + f32[w + 2] * f32[sums + 2] + f32[w + 3] * f32[sums + 3];
  }
  const centres = lineAlongZ(context, false);
  if (moduli?.kind === 'table' && i32[centres + at.LINE_COUNT] === 4) {
    blendStiffness(
      context,
      moduli,
      x,
      y,
      i32[brick + at.LEVEL],
      8 * i32[brick + at.POSITION + 2] + i32[centres + at.LINE_FIRST],
    );
    moduliAt(moduli, x, y, z, pair);
    throughLayers(context, brick, out, to);
  }
  return true;
}
