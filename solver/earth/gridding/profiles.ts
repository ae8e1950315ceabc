/** Puts vertical profiles, each with depths of its own, on one set of levels. */
import { distinct, nearestIndex } from './plane.ts';

/** Samples of moduli: those of profile c are from start[c] up to start[c + 1], by depth. NaN is no data. */
export interface Profiles {
  start: Uint32Array;
  depthKm: Float32Array;
  lambdaGPa: Float32Array;
  muGPa: Float32Array;
}

/** Levels may multiply the nodes up to this many, or up to twice the samples. */
export const NODE_BUDGET = 4_000_000;
const MOST_LEVELS = 2000;
const RESAMPLED_LEVELS = 200;

/**
 * The samples' own depths, an interface twice, where they are few enough to share. Otherwise levels that follow their
 * density, and `resampled` is set. The levels are single-precision numbers, like the depths.
 */
export function chooseLevels({ start, depthKm }: Profiles): { levels: Float64Array; resampled: boolean } {
  const [profiles, samples] = [start.length - 1, start[start.length - 1]];
  const [depths, interfaces] = [new Set<number>(), new Set<number>()];
  const bytes = (c: number): Buffer =>
    Buffer.from(depthKm.buffer, depthKm.byteOffset + 4 * start[c], 4 * (start[c + 1] - start[c]));
  for (let c = 0; c < profiles && depths.size <= MOST_LEVELS; c++)
    if (c === 0 || !bytes(c).equals(bytes(c - 1)))
      for (let s = start[c]; s < start[c + 1]; s++)
        (s > start[c] && depthKm[s] === depthKm[s - 1] ? interfaces : depths).add(depthKm[s]);

  const cloud = samples < 2 * profiles;
  const affordable = Math.max(NODE_BUDGET, 2 * samples) / profiles;
  const most = cloud ? Math.max(2, Math.min(samples / 20, RESAMPLED_LEVELS)) : Math.min(affordable, MOST_LEVELS);
  if (depths.size <= most) return { levels: Float64Array.from([...depths, ...interfaces]).sort(), resampled: false };

  const count = Math.ceil(cloud ? Math.cbrt(samples) + 1 : Math.min(most, RESAMPLED_LEVELS));
  const sorted = depthKm.subarray(0, samples).toSorted();
  const quantiles = new Float64Array(count).map((_, k) => sorted[Math.round((k * (samples - 1)) / (count - 1))]);
  return { levels: distinct(quantiles), resampled: true };
}

/** The levels nearest to a profile's two ends: the first, and one past the last. */
export function levelSpan({ start, depthKm }: Profiles, c: number, levels: Float64Array): [number, number] {
  if (start[c] === start[c + 1]) return [0, 0];
  const last = nearestIndex(levels, depthKm[start[c + 1] - 1]);
  return [nearestIndex(levels, depthKm[start[c]]), levels[last + 1] === levels[last] ? last + 2 : last + 1];
}

/** Writes profile c over its span, level k at `at + k`. */
export function writeProfile(
  profiles: Profiles,
  c: number,
  levels: Float64Array,
  out: { lambdaGPa: Float32Array; muGPa: Float32Array },
  at: number,
): void {
  const { start, depthKm, lambdaGPa, muGPa } = profiles;
  const [first, end] = levelSpan(profiles, c, levels);
  const last = start[c + 1] - 1;
  for (let k = first, s = start[c]; k < end; k++) {
    const underInterface = k > 0 && levels[k - 1] === levels[k];
    while (s < last && depthKm[s + 1] <= levels[k] && (depthKm[s] < levels[k] || underInterface)) s++;
    const t = s < last && levels[k] > depthKm[s] ? (levels[k] - depthKm[s]) / (depthKm[s + 1] - depthKm[s]) : 0;
    out.lambdaGPa[at + k] = t ? (1 - t) * lambdaGPa[s] + t * lambdaGPa[s + 1] : lambdaGPa[s];
    out.muGPa[at + k] = t ? (1 - t) * muGPa[s] + t * muGPa[s + 1] : muGPa[s];
  }
}
