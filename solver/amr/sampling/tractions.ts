/**
 * Across an interface the displacement has a kink, but the traction is smooth. So near one it is the traction that is
 * interpolated, from the strains on the mesh's own links and the stiffnesses that the solver gave them.
 */
import * as at from '../kernels/layout.ts';
import { normalAt, ORTHOTROPIC, shearAt } from '../operator/upright-layers.ts';
import type { Context } from '../threads/context.ts';

/** The stencil's four sites along an axis: nodes for the component along it, and cell centres for the others. */
export const stencilLine = ({ scratch }: Context, axis: number, nodes: boolean): number =>
  scratch + at.STENCIL_LINES + (2 * axis + Number(nodes)) * at.LINE_WORDS;

/** Where the point that was last located lies along an axis, in its brick's cells. */
export const stencilPoint = ({ f64, scratch }: Context, axis: number): number =>
  f64[(scratch + at.STENCIL_POINT) / 2 + axis];

/** The gradient of the cubic through the stencil, after `differentiate` across `axis`: ∂v_i/∂x_j at 3 i + j. */
export function smoothGradient(context: Context, axis: number, out: Float64Array, to: number): void {
  const { f32, scratch } = context;
  for (let n = 0; n < 9; n++) {
    const w = stencilLine(context, axis, ((n / 3) | 0) === axis) + (n % 3 === axis ? at.LINE_SLOPES : at.LINE_WEIGHTS);
    const sums = scratch + at.PLANE_SUMS + 4 * n;
    out[to + n] =
      f32[w] * f32[sums] + f32[w + 1] * f32[sums + 1] + f32[w + 2] * f32[sums + 2] + f32[w + 3] * f32[sums + 3];
  }
}

/** The orthotropic stiffness of the three links between the stencil's centres, then of the three between its nodes. */
export const makeLinks = (): Float64Array => new Float64Array(6 * ORTHOTROPIC);

const onLinks = new Float64Array(3);

/** At `t`, through the three links from `first` on; and through zero at a free surface. */
function interpolate(t: number, first: number, fromSurface: boolean): number {
  const s = t - first;
  const scale = (n: number): number => (fromSurface ? t / (first + n) : 1) * onLinks[n];
  return (scale(0) * (s - 1) * (s - 2)) / 2 - scale(1) * s * (s - 2) + (scale(2) * s * (s - 1)) / 2;
}

/** Writes the traction on the plane across axis `a` through the point, after `differentiate` across that axis. */
export function tractionAcross(
  context: Context,
  a: number,
  links: Float64Array,
  atSurface: boolean,
  out: Float64Array,
): void {
  const { i32, f32, scratch } = context;
  const sum = (i: number, j: number, plane: number): number => f32[scratch + at.PLANE_SUMS + 12 * i + 4 * j + plane];
  const t = stencilPoint(context, a);
  const cell = i32[stencilLine(context, a, false) + at.LINE_FIRST];
  const node = i32[stencilLine(context, a, true) + at.LINE_FIRST];
  for (let i = 0; i < 3; i++) {
    for (let n = 0; n < 3; n++) {
      const stretch = sum(i, a, n + 1) - sum(i, a, n);
      if (i !== a) {
        onLinks[n] = links[n * ORTHOTROPIC + shearAt(i, a)] * (stretch + sum(a, i, cell + n + 1 - node));
        continue;
      }
      onLinks[n] = 0;
      for (let j = 0; j < 3; j++)
        onLinks[n] += links[(3 + n) * ORTHOTROPIC + normalAt(a, j)] * (j === a ? stretch : sum(j, j, node + n - cell));
    }
    out[i] =
      i === a ? interpolate(t, node + 0.5, atSurface && node === 0) : interpolate(t, cell + 1, atSurface && cell === 0);
  }
}

/** The ∂v_i/∂x_a that a traction across `a` makes in a rock, given the derivatives along the plane in `gradient`. */
export function slopeAcross(
  a: number,
  i: number,
  traction: Float64Array,
  rock: Float64Array,
  from: number,
  gradient: Float64Array,
): number {
  if (i !== a) return traction[i] / rock[from + shearAt(i, a)] - gradient[3 * a + i];
  let stress = traction[a];
  for (let j = 0; j < 3; j++) if (j !== a) stress -= rock[from + normalAt(a, j)] * gradient[4 * j];
  return stress / rock[from + a];
}
