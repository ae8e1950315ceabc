import { clamp } from '../../solver/base/extent.ts';
import { AXES, difference, vec3, type Axis, type Vec3 } from '../../solver/base/vector.ts';

/** A box, perhaps flat, on the 3-D view's axes: east, north and up, in km from the origin of the local frame. */
export interface Block {
  lower: Vec3;
  upper: Vec3;
}

/** Values at evenly spaced nodes that include the block's faces: east fastest, then north, then up. */
export interface NodeValues extends Block {
  size: Vec3;
  values: Float32Array;
}

export const withEntry = (point: Vec3, axis: Axis, value: number): Vec3 =>
  vec3((other) => (other === axis ? value : point[other]));
export const sidesKm = ({ lower, upper }: Block): Vec3 => difference(upper, lower);
export const centreOf = ({ lower, upper }: Block): Vec3 => vec3((axis) => (upper[axis] + lower[axis]) / 2);
export const axesAcross = (axis: Axis): Axis[] => AXES.filter((other) => other !== axis);

/** The plane through a block at `positionKm` along `axis`. */
export function sliceOf({ lower, upper }: Block, axis: Axis, positionKm: number): Block {
  return { lower: withEntry(lower, axis, positionKm), upper: withEntry(upper, axis, positionKm) };
}

export function overlap(a: Block, b: Block): Block | undefined {
  const lower = vec3((axis) => Math.max(a.lower[axis], b.lower[axis]));
  const upper = vec3((axis) => Math.min(a.upper[axis], b.upper[axis]));
  return AXES.every((axis) => lower[axis] <= upper[axis]) ? { lower, upper } : undefined;
}

/** Nodes along each axis, about `count` in all. They are twice as close in depth, where the medium varies most. */
export function latticeSize(block: Block, count: number): Vec3 {
  const sides = sidesKm(block).map((side, axis) => (axis === 2 ? 2 * side : side));
  const open = sides.filter((side) => side > 0);
  const spacing = (open.reduce((product, side) => product * side, 1) / count) ** (1 / open.length);
  return vec3((axis) => (sides[axis] > 0 ? clamp(Math.round(sides[axis] / spacing), 8, 1024) : 1));
}
