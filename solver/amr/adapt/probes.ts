/** Points at which two solutions are compared. */
import type { Vec3 } from '../../base/vector.ts';

/** Entry n of a sequence that fills the unit cube evenly, the same on every run. */
export function evenSpread(n: number): Vec3 {
  return [(0.5 + n * 0.8191725134) % 1, (0.5 + n * 0.6710436067) % 1, (0.5 + n * 0.5497004779) % 1];
}

/** The largest length among vectors, from vector `first` up to `end`; of their differences, if there are two sets. */
export function largestNorm(values: Float64Array, others?: Float64Array, first = 0, end = values.length / 3): number {
  let largest = 0;
  for (let n = 3 * first; n < 3 * end; n += 3) {
    const part = (i: number): number => values[n + i] - (others ? others[n + i] : 0);
    largest = Math.max(largest, part(0) ** 2 + part(1) ** 2 + part(2) ** 2);
  }
  return Math.sqrt(largest);
}
