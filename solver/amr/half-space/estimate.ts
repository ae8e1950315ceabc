/** The error that is left at each target, from how much the last stage of refinement changed the solution there. */
import { FITTED, type Preset } from '../adapt/presets.ts';
import { largestNorm } from '../adapt/probes.ts';
import type { Hierarchy } from '../hierarchy.ts';
import { sample } from '../sampling/sample.ts';
import type { ErrorEstimate, StressError, TargetError } from '../solution.ts';
import type { Scales } from './scales.ts';

/** One mesh's solution at the probes: the displacement at them all, and the stress for each target that asks for it. */
export interface ProbeValues {
  displacement: Float64Array;
  stress: (Float64Array | undefined)[];
}

export function valuesAtProbes(hierarchy: Hierarchy, { weighting, probes, firstProbe }: Scales): ProbeValues {
  return {
    displacement: sample(hierarchy, 'displacement', probes),
    stress: weighting.targets.map(({ stress }, n) =>
      stress ? sample(hierarchy, 'stress', probes.subarray(3 * firstProbe[n], 3 * firstProbe[n + 1])) : undefined,
    ),
  };
}

/** √(σ_ij σ_ij) of each tensor, or of its difference from another. */
function stressNorms(values: Float64Array, others?: Float64Array): Float64Array {
  return new Float64Array(values.length / 6).map((_, n) => {
    let sum = 0;
    for (let at = 6 * n; at < 6 * n + 6; at++) sum += (at % 6 < 3 ? 1 : 2) * (values[at] - (others?.[at] ?? 0)) ** 2;
    return Math.sqrt(sum);
  });
}

function stressError(now: Float64Array, before: Float64Array | undefined, unseen: number): StressError {
  const sizes = stressNorms(now);
  const errors = before
    ? stressNorms(now, before).map((change, n) => FITTED.estimate.errorOverChange * change + unseen * sizes[n])
    : sizes;
  const shares = errors.map((error, n) => error / sizes[n] || 0).sort();
  return { max: Math.max(...errors), share: shares[Math.floor(0.95 * shares.length)] };
}

/** For each target. With no mesh before this one there is nothing to promise, and the error is as large as the field. */
export function errorsByTarget(
  { firstProbe }: Scales,
  now: ProbeValues,
  before: ProbeValues | undefined,
  { tolerance, stressTolerance }: Preset,
): TargetError[] {
  return now.stress.map((stress, n) => {
    const [peak, change] = [undefined, before?.displacement].map((other) =>
      largestNorm(now.displacement, other, firstProbe[n], firstProbe[n + 1]),
    );
    return {
      max: before ? FITTED.estimate.errorOverChange * change + FITTED.estimate.unseen * tolerance * peak : peak,
      ...(stress && { stress: stressError(stress, before?.stress[n], FITTED.estimate.unseen * stressTolerance) }),
    };
  });
}

/** The error where something other than the last stage shows that it is at least `least`. Stress suffers in proportion. */
export function atLeast(error: TargetError, least: number): TargetError {
  const factor = least / error.max;
  if (!(factor > 1)) return error;
  const { stress } = error;
  return { max: least, ...(stress && { stress: { max: factor * stress.max, share: factor * stress.share } }) };
}

export function worstOf(errors: readonly TargetError[], faultDistance: number): ErrorEstimate {
  const stresses = errors.flatMap(({ stress }) => stress ?? []);
  const worst = (key: keyof StressError): number => Math.max(...stresses.map((stress) => stress[key]));
  return {
    max: Math.max(...errors.map(({ max }) => max)),
    faultDistance,
    ...(stresses.length > 0 && { stress: { max: worst('max'), share: worst('share') } }),
  };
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
