/** Sorts samples into vertical profiles of rock. */
import type { Message } from '../../base/message.ts';
import { withCommas } from '../../base/number-text.ts';
import type { Profiles } from '../../earth/gridding/profiles.ts';
import {
  completed,
  filledWarnings,
  FLUID_WARNING,
  impossibleModuli,
  impossibleVelocities,
  isFluid,
  nothingFilled,
  type Rock,
  rockOf,
  type Velocities,
} from '../../earth/rock.ts';
import type { PropertyKind } from './properties.ts';
import type { MediumSamples } from './samples.ts';

/** The samples of position c are order[start[c]] up to order[start[c + 1]], from the top down. */
export interface Ordered {
  start: Uint32Array;
  order: Uint32Array;
}

/** A model may hold a few impossible values, which become holes. More than this share, and it has been misread. */
const IMPOSSIBLE_SHARE = 0.01;

const where = (samples: MediumSamples, sample: number): string => {
  const { line } = samples.placeOf(sample);
  return line ? `, the first on line ${line}` : '';
};

function groupByPosition({ count, position, positions }: MediumSamples): Ordered {
  const start = new Uint32Array(positions + 1);
  const order = new Uint32Array(count);
  for (let n = 0; n < count; n++) start[position[n] + 1]++;
  for (let c = 0; c < positions; c++) start[c + 1] += start[c];
  const next = start.slice();
  for (let n = 0; n < count; n++) order[next[position[n]]++] = n;
  return { start, order };
}

function descends(own: Uint32Array, z: Float32Array): boolean {
  for (let k = 1; k < own.length; k++) if (z[own[k]] <= z[own[k - 1]]) return false;
  return true;
}

/**
 * Whether a profile is two that were given at one position, as the two sides of an upright contact would be. Its top
 * depth and the next are then both doubled, and the values alternate instead of running on from layer to layer.
 */
function isTwoProfiles({ z, values }: MediumSamples, [a, b, c, d]: Uint32Array): boolean {
  if (d === undefined || z[a] !== z[b] || z[c] !== z[d]) return false;
  return values.some((v) => Math.abs(v[a] - v[b]) > 0.03 * v[a] && Math.abs(v[c] - v[a]) < Math.abs(v[c] - v[b]));
}

/** Rows that repeat a point are merged if they agree, as when Vp and Vs come in separate files. */
export function orderSamples(samples: MediumSamples, warnings: Message[]): Ordered {
  const { z, values } = samples;
  const { start, order } = groupByPosition(samples);
  const agree = (a: number, b: number): boolean => values.every((v) => !(Math.abs(v[a] - v[b]) > 1e-5 * v[a]));
  let [kept, interfaces, firstInterface] = [0, 0, 0];
  for (let c = 0; c < samples.positions; c++) {
    const own = order.subarray(start[c], start[c + 1]);
    start[c] = kept;
    if (descends(own, z)) {
      order.set(own, kept);
      kept += own.length;
      continue;
    }
    // A file listed from the bottom up gives the lower side of an interface first.
    const listed = z[own[0]] > z[own[own.length - 1]] ? -1 : 1;
    own.sort((a, b) => z[a] - z[b] || listed * (a - b));
    for (const n of own) {
      const above = kept > start[c] && z[order[kept - 1]] === z[n] ? order[kept - 1] : -1;
      if (above >= 0 && agree(above, n)) {
        for (const v of values) if (Number.isNaN(v[above])) v[above] = v[n];
        continue;
      }
      if (above >= 0 && kept > start[c] + 1 && z[order[kept - 2]] === z[n])
        samples.refuse(n, 'This is the third different value for one point. Check the columns that give the position.');
      if (above >= 0 && interfaces++ === 0) firstInterface = n;
      order[kept++] = n;
    }
    if (samples.positions > 1 && isTwoProfiles(samples, order.subarray(start[c], kept)))
      samples.refuse(
        order[start[c] + 1],
        'Two different profiles are given at this position. For a sharp sideways contrast, put them a little apart, such as 10 m, and write enough decimals to tell them apart.',
      );
  }
  start[samples.positions] = kept;
  if (interfaces && samples.positions > 1)
    warnings.push({
      cause:
        `Two different values are given for ${interfaces} of the points${where(samples, firstInterface)}. ` +
        'Each pair is read as an interface.',
    });
  return { start, order };
}

/** A sample's speeds and density; nothing if it has none. Zeros stand for no data except in water and air. */
export function velocitiesAt({ values, z }: MediumSamples, n: number): Velocities | undefined {
  const vpKmS = values[0][n];
  const vs = values[1][n];
  const densityGCm3 = values[2][n] || NaN;
  // CVM-H gives air no speeds, and the density of water.
  if (!vpKmS && !vs) return densityGCm3 < 1.1 ? { vpKmS: 0, vsKmS: 0, densityGCm3 } : undefined;
  const tooFastForWater = vpKmS > 2 && z[n] < 1000;
  return { vpKmS: vpKmS || NaN, vsKmS: vs === 0 && tooFastForWater ? NaN : vs, densityGCm3 };
}

export function rockProfiles(
  samples: MediumSamples,
  { start, order }: Ordered,
  kind: PropertyKind,
  warnings: Message[],
): Profiles {
  const total = start[samples.positions];
  const [depthKm, lambdaGPa, muGPa] = [0, 1, 2].map(() => new Float32Array(total).fill(NaN));
  const filled = nothingFilled();

  const read = (n: number): Rock | 'fluid' | { reason: string } | undefined => {
    if (kind === 'moduli') {
      const rock = { lambdaGPa: samples.values[0][n], muGPa: samples.values[1][n] };
      if (rock.muGPa === 0 && rock.lambdaGPa !== 0) return 'fluid';
      if (rock.muGPa === 0 || Number.isNaN(rock.lambdaGPa + rock.muGPa)) return undefined;
      const reason = impossibleModuli(rock);
      return reason ? { reason } : rock;
    }
    const given = velocitiesAt(samples, n);
    if (!given || isFluid(given)) return given && 'fluid';
    const velocities = completed(given, filled);
    const reason = impossibleVelocities(velocities);
    return reason ? { reason } : rockOf(velocities);
  };

  const counts = { solid: 0, underground: 0, fluid: 0, empty: 0, impossible: 0 };
  let firstImpossible = { sample: Infinity, reason: '' };
  for (let c = 0; c < samples.positions; c++) {
    let below: Rock | undefined;
    for (let s = start[c + 1] - 1; s >= start[c]; s--) {
      const n = order[s];
      const found = read(n);
      depthKm[s] = samples.z[n];
      if (!found) counts.empty++;
      else if (found !== 'fluid' && 'reason' in found) {
        counts.impossible++;
        if (n < firstImpossible.sample) firstImpossible = { sample: n, reason: found.reason };
      } else {
        if (found === 'fluid') counts.fluid++;
        else {
          below = found;
          counts.solid++;
          if (depthKm[s] >= 0) counts.underground++;
        }
        lambdaGPa[s] = below?.lambdaGPa ?? NaN;
        muGPa[s] = below?.muGPa ?? NaN;
      }
    }
  }

  const { sample, reason } = firstImpossible;
  const refuse = (why: string): never => samples.refuse(-1, why);
  if (counts.impossible > IMPOSSIBLE_SHARE * counts.solid)
    samples.refuse(sample, `Here ${reason}. Check the units and the order of the columns.`);
  if (!counts.solid)
    refuse(
      `There is no rock in the model: ${counts.fluid} points are in water or air, and ${counts.empty} have no speeds or moduli.`,
    );
  if (!counts.underground)
    refuse('All the rock lies above the surface. Check whether the file gives depth or elevation.');
  if (counts.impossible)
    warnings.push({
      cause: `Impossible values at ${counts.impossible} points are ignored${where(samples, sample)}: ${reason}.`,
    });
  if (counts.empty) warnings.push({ cause: `There is no data at ${withCommas(counts.empty)} of the listed points.` });
  if (counts.fluid) warnings.push({ cause: FLUID_WARNING });
  if (counts.solid > counts.underground)
    warnings.push({ cause: 'The surface is flat, at depth 0. The rock that the file gives above it is left out.' });
  warnings.push(...filledWarnings(filled));
  return { start, depthKm, lambdaGPa, muGPa };
}
