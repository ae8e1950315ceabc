/** The pool's share of sampling: one run of points at a time. */
import * as at from '../kernels/layout.ts';
import { moduliAtPoint } from '../operator/cell-moduli.ts';
import type { Context } from '../threads/context.ts';
import { displacementHere } from './displacement.ts';
import { gradientHere } from './gradient.ts';
import { findLeaf, locate } from './stencil.ts';

type Sampler = (context: Context, x: number, y: number, z: number, out: Float64Array, to: number) => void;

const pair = new Float64Array(2);
const gradient = new Float64Array(9);

/** What can be sampled: how many numbers a point, whether it interpolates, and whether it needs the moduli. */
export const QUANTITIES = {
  displacement: {
    width: 3,
    interpolates: true,
    readsModuli: false,
    at: (context, _x, _y, _z, out, to) => displacementHere(context, out, to),
  },
  gradient: { width: 9, interpolates: true, readsModuli: false, at: gradientHere },
  stress: {
    width: 6,
    interpolates: true,
    readsModuli: true,
    at: (context, x, y, z, out, to) => {
      gradientHere(context, x, y, z, gradient, 0);
      moduliAtPoint(context.moduli!, x, y, z, pair);
      const pressure = pair[0] * (gradient[0] + gradient[4] + gradient[8]);
      for (let i = 0; i < 3; i++) out[to + i] = pressure + 2 * pair[1] * gradient[4 * i];
      out[to + 3] = pair[1] * (gradient[1] + gradient[3]);
      out[to + 4] = pair[1] * (gradient[2] + gradient[6]);
      out[to + 5] = pair[1] * (gradient[5] + gradient[7]);
    },
  },
  moduli: {
    width: 2,
    interpolates: false,
    readsModuli: true,
    at: (context, x, y, z, out, to) => {
      moduliAtPoint(context.moduli!, x, y, z, pair);
      out[to] = pair[0];
      out[to + 1] = pair[1];
    },
  },
  level: {
    width: 1,
    interpolates: false,
    readsModuli: false,
    at: (context, x, y, z, out, to) => {
      out[to] = context.i32[findLeaf(context, x, y, z) + at.LEVEL] - context.grid.baseLevel;
    },
  },
} satisfies Record<string, { width: number; interpolates: boolean; readsModuli: boolean; at: Sampler }>;

export type Quantity = keyof typeof QUANTITIES;
export const QUANTITY_NAMES = Object.keys(QUANTITIES) as Quantity[];

/** Arguments: the quantity's number, the indices of the points and of the results in `f64`, points in all and a chunk. */
export function sampleChunk(context: Context, chunk: number, args: Float64Array): void {
  const { f64 } = context;
  const quantity = QUANTITIES[QUANTITY_NAMES[args[0]]];
  const [points, results, total, size] = [args[1] | 0, args[2] | 0, args[3] | 0, args[4] | 0];
  for (let n = chunk * size; n < Math.min(total, (chunk + 1) * size); n++) {
    const x = f64[points + 3 * n];
    const y = f64[points + 3 * n + 1];
    const z = context.grid.dim === 3 ? f64[points + 3 * n + 2] : 0;
    const to = results + quantity.width * n;
    if (quantity.interpolates ? locate(context, x, y, z) : findLeaf(context, x, y, z))
      quantity.at(context, x, y, z, f64, to);
    else f64.fill(NaN, to, to + quantity.width);
  }
}
