/** The least and the most of some numbers, in one, two and three dimensions. */

export type Interval = readonly [least: number, most: number];

/** Longitude and latitude in degrees, or east and north in km in a model with no place on Earth. */
export type Place = readonly [number, number];

/** West, south, east, north, in the units of a place. Longitudes run on past 180, so that east is always greater. */
export type Extent = readonly [number, number, number, number];

/** A box in the local frame, whose zero is at the study's origin. */
export interface Box {
  eastKm: Interval;
  northKm: Interval;
  depthKm: Interval;
}

export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

/** Of the finite values, or of `valueOf` each. With none it is from Infinity to -Infinity. */
export function rangeOf<T>(items: ArrayLike<T>, valueOf: (item: T, index: number) => number): [number, number];
export function rangeOf(values: ArrayLike<number>): [number, number];
export function rangeOf<T>(items: ArrayLike<T>, valueOf?: (item: T, index: number) => number): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let index = 0; index < items.length; index++) {
    const value = valueOf ? valueOf(items[index], index) : (items[index] as number);
    if (!Number.isFinite(value)) continue;
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

export function extentOf(points: readonly (readonly number[])[]): Extent {
  const [[west, east], [south, north]] = [0, 1].map((axis) => rangeOf(points, (point) => point[axis]));
  return [west, south, east, north];
}

/** The upper of the two middle values, if their number is even. */
export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
