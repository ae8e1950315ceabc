/** The pool's share of sampling: one run of points at a time. */
import { LEVEL } from '../kernels/layout.ts';
import { moduliAtPoint } from '../medium/table.ts';
import type { Context } from '../threads/context.ts';
import { gradientAt } from './gradient.ts';
import { addSteps } from './steps.ts';

/** The numbers a point of each quantity. `smeared` is the displacement with its offsets left as the mesh holds them. */
export const WIDTHS = { displacement: 3, smeared: 3, gradient: 9, stress: 6, moduli: 2, level: 1 };
export type Quantity = keyof typeof WIDTHS;
export const QUANTITIES = Object.keys(WIDTHS) as Quantity[];

const pair = new Float64Array(2);
const gradient = new Float64Array(9);

/** Each returns false if the point is outside the box. */
const AT_POINT: Partial<Record<Quantity, typeof gradientAt>> = {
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
  level({ grid, i32, kernels, scratch }, x, y, z, out, to) {
    const brick = kernels.findLeaf(scratch, x, y, z);
    out[to] = i32[brick + LEVEL] - grid.baseLevel;
    return brick !== 0;
  },
};

/** Arguments: the quantity's number, the indices of the points and of the results in `f64`, points in all and a chunk. */
export function sampleChunk(context: Context, chunk: number, args: Float64Array): void {
  const { f64, grid, kernels, scratch } = context;
  const quantity = QUANTITIES[args[0]];
  const width = WIDTHS[quantity];
  const first = chunk * (args[4] | 0);
  const count = Math.min(args[4] | 0, (args[3] | 0) - first);
  const points = (args[1] | 0) + 3 * first;
  const results = (args[2] | 0) + width * first;
  const atPoint = AT_POINT[quantity];
  if (!atPoint)
    kernels.sampleDisplacement(scratch, 2 * points, 2 * results, count, Number(quantity === 'displacement'));
  if (!atPoint && !(quantity === 'displacement' && context.contrasts?.hasSteps)) return;
  for (let from = points, to = results; from < points + 3 * count; from += 3, to += width) {
    const z = grid.dim === 3 ? f64[from + 2] : 0;
    if (!atPoint) addSteps(context, f64[from], f64[from + 1], z, false, f64, to);
    else if (!atPoint(context, f64[from], f64[from + 1], z, f64, to)) f64.fill(NaN, to, to + width);
  }
}
