/** The 3-D view's axes are east, north and up, in km from the origin of the local frame. */
export type Point = readonly [number, number, number];
export type Axis = 0 | 1 | 2;
export const AXES: readonly Axis[] = [0, 1, 2];

/** A box with its faces along the axes. It may be flat. */
export interface Block {
  lower: Point;
  upper: Point;
}

/** Values at evenly spaced nodes that include the block's faces: east fastest, then north, then up. */
export interface Lattice extends Block {
  size: Point;
  values: Float32Array;
}

export const pointFrom = (entry: (axis: Axis) => number): Point => [entry(0), entry(1), entry(2)];
export const withEntry = (point: Point, axis: Axis, value: number): Point =>
  pointFrom((other) => (other === axis ? value : point[other]));
export const sidesKm = ({ lower, upper }: Block): Point => pointFrom((axis) => upper[axis] - lower[axis]);
export const centreOf = ({ lower, upper }: Block): Point => pointFrom((axis) => (upper[axis] + lower[axis]) / 2);
export const axesAcross = (axis: Axis): Axis[] => AXES.filter((other) => other !== axis);
export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

/** The plane through a block at `positionKm` along `axis`. */
export function sliceOf({ lower, upper }: Block, axis: Axis, positionKm: number): Block {
  return { lower: withEntry(lower, axis, positionKm), upper: withEntry(upper, axis, positionKm) };
}

export function overlap(a: Block, b: Block): Block | undefined {
  const lower = pointFrom((axis) => Math.max(a.lower[axis], b.lower[axis]));
  const upper = pointFrom((axis) => Math.min(a.upper[axis], b.upper[axis]));
  return AXES.every((axis) => lower[axis] <= upper[axis]) ? { lower, upper } : undefined;
}

/** Nodes along each axis, about `count` in all. They are twice as close in depth, where the medium varies most. */
export function latticeSize(block: Block, count: number): Point {
  const sides = sidesKm(block).map((side, axis) => (axis === 2 ? 2 * side : side));
  const open = sides.filter((side) => side > 0);
  const spacing = (open.reduce((product, side) => product * side, 1) / count) ** (1 / open.length);
  return pointFrom((axis) => (sides[axis] > 0 ? clamp(Math.round(sides[axis] / spacing), 8, 1024) : 1));
}
