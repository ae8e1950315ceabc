/** Points at which two solutions are compared. */
import type { Vec3 } from '../../base/vector.ts';
import type { Hierarchy } from '../hierarchy.ts';
import { sample } from '../sampling/sample.ts';
import type { Scales } from '../half-space/scales.ts';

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

/** The largest difference between two sets of probe values, each as a share of its target's peak. */
export function relativeChange({ weighting, firstProbe }: Scales, a: Float64Array, b: Float64Array): number {
  return Math.max(
    ...weighting.weights.map((weight, n) => weight * largestNorm(a, b, firstProbe[n], firstProbe[n + 1])),
  );
}

/** Makes the function that says how far the probes have moved since its last call. It keeps each target's peak up to date. */
export function watchProbes(hierarchy: Hierarchy, scales: Scales): () => number {
  const { weighting, probes, firstProbe, leastPeak } = scales;
  let values: Float64Array = new Float64Array(probes.length);
  return () => {
    const before = values;
    values = sample(hierarchy, 'smeared', probes);
    leastPeak.forEach((least, n) => {
      weighting.weights[n] = 1 / Math.max(least, largestNorm(values, undefined, firstProbe[n], firstProbe[n + 1]));
    });
    return relativeChange(scales, values, before);
  };
}
