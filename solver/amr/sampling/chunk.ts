/** The pool's share of sampling: one run of points at a time. */
import { moduliAtPoint } from '../medium/table.ts';
import { levelOf } from '../mesh/brick.ts';
import type { Context } from '../threads/context.ts';
import { gradientAt } from './gradient.ts';
import { addKinks } from './steps.ts';

/** The numbers a point of each quantity. `smeared` is the displacement with its offsets left as the mesh holds them. */
export const WIDTHS = { displacement: 3, smeared: 3, gradient: 9, stress: 6, moduli: 2, level: 1 };
export type Quantity = keyof typeof WIDTHS;

const pair = new Float64Array(2);
const gradient = new Float64Array(9);

/** Each returns false if the point is outside the box. */
const AT_POINT: Record<Exclude<Quantity, 'displacement' | 'smeared'>, typeof gradientAt> = {
  gradient: gradientAt,
  stress(context, x, y, z, out, to) {
    if (!gradientAt(context, x, y, z, gradient, 0)) return false;
    moduliAtPoint(context.moduli!, x, y, z, pair);
    const pressure = pair[0] * (gradient[0] + gradient[4] + gradient[8]);
    for (let i = 0; i < 3; i++) out[to + i] = pressure + 2 * pair[1] * gradient[4 * i];
    out[to + 3] = pair[1] * (gradient[1] + gradient[3]);
    out[to + 4] = pair[1] * (gradient[2] + gradient[6]);
    out[to + 5] = pair[1] * (gradient[5] + gradient[7]);
    return true;
  },
  moduli({ kernels, moduli, scratch }, x, y, z, out, to) {
    if (!kernels.findLeaf(scratch, x, y, z)) return false;
    moduliAtPoint(moduli!, x, y, z, pair);
    out[to] = pair[0];
    out[to + 1] = pair[1];
    return true;
  },
  level(context, x, y, z, out, to) {
    const brick = context.kernels.findLeaf(context.scratch, x, y, z);
    out[to] = levelOf(context, brick) - context.grid.baseLevel;
    return brick !== 0;
  },
};

export interface Chunks {
  quantity: Quantity;
  /** Where the points and the results start in `f64`. */
  points: number;
  results: number;
  /** Points in all, and in a chunk. */
  total: number;
  size: number;
}

export function sampleChunk(context: Context, chunk: number, chunks: Chunks): void {
  const { f64, grid, kernels, scratch } = context;
  const { quantity, total, size } = chunks;
  const width = WIDTHS[quantity];
  const count = Math.min(size, total - chunk * size);
  const points = chunks.points + 3 * chunk * size;
  const results = chunks.results + width * chunk * size;
  const end = points + 3 * count;
  if (quantity === 'displacement' || quantity === 'smeared') {
    const sharp = quantity === 'displacement';
    kernels.sampleDisplacement(scratch, 2 * points, 2 * results, count, Number(sharp));
    if (!sharp || !context.contrasts?.hasSteps) return;
    for (let from = points, to = results; from < end; from += 3, to += width)
      addKinks(context, f64[from], f64[from + 1], f64[from + 2], f64, to);
    return;
  }
  const atPoint = AT_POINT[quantity];
  for (let from = points, to = results; from < end; from += 3, to += width) {
    const z = grid.dim === 3 ? f64[from + 2] : 0;
    if (!atPoint(context, f64[from], f64[from + 1], z, f64, to)) f64.fill(NaN, to, to + width);
  }
}
