import type { Vec3 } from '../base/vector.ts';

/** A symmetric tensor in east, north and up: ee, nn, uu, en, eu, nu. */
export type Tensor = ArrayLike<number>;

/** a · T b */
export function project(t: Tensor, a: Vec3, b: Vec3): number {
  return (
    a[0] * (t[0] * b[0] + t[3] * b[1] + t[4] * b[2]) +
    a[1] * (t[3] * b[0] + t[1] * b[1] + t[5] * b[2]) +
    a[2] * (t[4] * b[0] + t[5] * b[1] + t[2] * b[2])
  );
}

/** The root of the second invariant of the deviator. */
export function rootJ2(t: Tensor): number {
  const normal = ((t[0] - t[1]) ** 2 + (t[1] - t[2]) ** 2 + (t[2] - t[0]) ** 2) / 6;
  return Math.sqrt(normal + t[3] ** 2 + t[4] ** 2 + t[5] ** 2);
}

/** The directions of the least and the greatest eigenvalue, by Jacobi rotations, which are safe when two are equal. */
export function principalAxes(t: Tensor): [Vec3, Vec3] {
  const diagonal = [t[0], t[1], t[2]];
  // Entry r couples the two axes other than r.
  const off = [t[5], t[4], t[3]];
  const axes = [1, 0, 0, 0, 1, 0, 0, 0, 1];
  const negligible = 1e-12 * rootJ2(t);
  for (let turn = 0; turn < 60 && Math.abs(off[0]) + Math.abs(off[1]) + Math.abs(off[2]) > negligible; turn++) {
    const r = turn % 3;
    const p = (r + 1) % 3;
    const q = (r + 2) % 3;
    if (off[r] === 0) continue;
    const cot2 = (diagonal[q] - diagonal[p]) / (2 * off[r]);
    const tan = (cot2 < 0 ? -1 : 1) / (Math.abs(cot2) + Math.sqrt(cot2 * cot2 + 1));
    const cos = 1 / Math.sqrt(tan * tan + 1);
    const sin = tan * cos;
    diagonal[p] -= tan * off[r];
    diagonal[q] += tan * off[r];
    off[r] = 0;
    rotate(off, q, p, cos, sin);
    for (let c = 0; c < 3; c++) rotate(axes, 3 * p + c, 3 * q + c, cos, sin);
  }
  const [least, , greatest] = [0, 1, 2].sort((a, b) => diagonal[a] - diagonal[b]);
  const axis = (i: number): Vec3 => [axes[3 * i], axes[3 * i + 1], axes[3 * i + 2]];
  return [axis(least), axis(greatest)];
}

function rotate(values: number[], p: number, q: number, cos: number, sin: number): void {
  const first = values[p];
  values[p] = cos * first - sin * values[q];
  values[q] = sin * first + cos * values[q];
}
