import { RADIANS, wrapLongitude } from '../../base/angles.ts';
import type { Vec2 } from '../../base/vector.ts';

/** Horizontal positions in a file's own axes: degrees, or a map projection's easting and northing. */
export interface Positions {
  x: Float64Array;
  y: Float64Array;
  degrees: boolean;
  /** Along y. */
  kmPerUnit: number;
}

/** Positions that make up a grid, (i, j) at j * size[0] + i. */
export interface Lattice extends Positions {
  size: [number, number];
}

/** What a step in x is worth at this y, against a step in y. */
export const squeezeAt = ({ degrees }: Positions, y: number): number => (degrees ? Math.cos(y * RADIANS) : 1);

/** How far the rounding of the positions may have moved one against another, in units of y. Whole km are taken as exact. */
export function roundingOf({ x, y, kmPerUnit }: Positions): number {
  const some = [...x.subarray(0, 100), ...y.subarray(0, 100)];
  for (let scale = 1; scale < 1e8; scale *= 10)
    if (some.every((value) => Math.abs(value * scale - Math.round(value * scale)) < 1e-3))
      return kmPerUnit / scale < 0.12 ? Math.SQRT2 / scale : 0;
  return 0;
}

/** Each value once, in increasing order. */
export function distinct(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  return sorted.filter((value, k) => k === 0 || value !== sorted[k - 1]);
}

/** The distance from entry n of a sorted list to the nearer of its neighbours. */
export const spacingAt = (sorted: ArrayLike<number>, n: number): number =>
  Math.min(sorted[n] - (sorted[n - 1] ?? -Infinity), (sorted[n + 1] ?? Infinity) - sorted[n]);

/** The index of the value nearest to `value` in a sorted list; the first of them on a tie. */
export function nearestIndex(sorted: ArrayLike<number>, value: number): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low > 0 && value - sorted[low - 1] < sorted[low] - value ? low - 1 : low;
}

/** The same meridians without a jump: the cut goes in the widest gap, and the middle lies between −180 and 180. */
export function unwrapLongitudes(lons: Float64Array): Float64Array {
  const tidy = (lon: number): number => Math.round(lon * 1e9) / 1e9;
  const sorted = distinct(lons.map((lon) => tidy(wrapLongitude(lon))));
  let [west, gap] = [sorted[0], sorted[0] + 360 - sorted[sorted.length - 1]];
  for (let k = 1; k < sorted.length; k++)
    if (sorted[k] - sorted[k - 1] > gap * 1.001) [west, gap] = [sorted[k], sorted[k] - sorted[k - 1]];
  const middle = wrapLongitude(west + (360 - gap) / 2);
  return lons.map((lon) => tidy(wrapLongitude(lon, middle)));
}

export interface FoundLattice {
  lattice: Lattice;
  /** The node of each position. */
  nodeOf: Int32Array;
}

/** A grid with more nodes than this for each position is better treated as scattered points. */
export const SPARSEST = 2.5;

/** The step from position a to position b, in units of y. */
export function step(positions: Positions, a: number, b: number): Vec2 {
  const { x, y } = positions;
  return [(x[b] - x[a]) * squeezeAt(positions, (y[a] + y[b]) / 2), y[b] - y[a]];
}
