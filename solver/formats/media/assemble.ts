/** Makes a medium of collected samples. */
import { RADIANS } from '../../base/angles.ts';
import type { Message } from '../../base/message.ts';
import { rounded } from '../../base/number-text.ts';
import { EARTH_RADIUS_KM } from '../../earth/frame.ts';
import { gridProfiles } from '../../earth/gridding/grid-profiles.ts';
import { unwrapLongitudes } from '../../earth/gridding/plane.ts';
import { layeredMedium, mediumFromProfile } from '../../earth/layers.ts';
import type { GriddedMedium, LayeredMedium, Medium } from '../../earth/medium.ts';
import { checkCount } from '../limits.ts';
import type { Meaning } from './collect.ts';
import { orderSamples, rockProfiles, velocitiesAt } from './sample-profiles.ts';
import { MEDIUM_LIMITS, MediumSamples } from './samples.ts';

const KM_PER_DEGREE = EARTH_RADIUS_KM * RADIANS;

/** The decimal that a single-precision number stood for. */
const decimal = (value: number): number => rounded(value, 7);

export function assemble(name: string, samples: MediumSamples, meaning: Meaning, warnings: Message[]): Medium {
  if (samples.positions > 1) return grid(name, samples, meaning, warnings);
  checkCount(samples.count, MEDIUM_LIMITS.layers, 'rows in a 1-D model', samples.placeOf(-1));
  if (meaning.vertical !== 'depth')
    return profile(name, layersAsProfile(samples, meaning.vertical, warnings), meaning, warnings);

  const depths = samples.z.subarray(0, samples.count);
  const sense = Math.sign(depths[depths.length - 1] - depths[0]);
  const turn = depths.findIndex((depth, n) => n > 0 && (depth - depths[n - 1]) * (sense || 1) < 0);
  // With no position, rows out of order are more likely a misread table than a shuffled one.
  if (meaning.plane === 'none' && turn > 0)
    samples.refuse(
      turn,
      `The depths are out of order: ${decimal(depths[turn])} km follows ${decimal(depths[turn - 1])} km.`,
    );
  const sampled = new Set(depths).size === depths.length && depths.length > 1;
  if (sampled && meaning.plane === 'none' && depths.length < 30)
    warnings.push({
      cause:
        'Values are taken as linear between the listed depths. For uniform layers, give the column the role "top".',
    });
  const medium = profile(name, samples, meaning, warnings);
  return sampled ? { ...medium, bottomKm: decimal(Math.max(depths[0], depths[depths.length - 1])) } : medium;
}

function profile(name: string, samples: MediumSamples, { properties }: Meaning, warnings: Message[]): LayeredMedium {
  const ordered = orderSamples(samples, warnings);
  const order = Array.from(ordered.order.subarray(0, ordered.start[1]));
  if (properties === 'moduli') {
    const { depthKm, lambdaGPa, muGPa } = rockProfiles(samples, ordered, properties, warnings);
    const rows = order.map((_, s) => ({
      depthKm: decimal(depthKm[s]),
      lambdaGPa: decimal(lambdaGPa[s]),
      muGPa: decimal(muGPa[s]),
    }));
    return layeredMedium(
      name,
      rows.filter((row) => row.muGPa > 0),
      warnings,
    );
  }
  const rows = order.flatMap((n) => {
    const given = velocitiesAt(samples, n);
    if (!given) return [];
    const [vpKmS, vsKmS, densityGCm3] = [given.vpKmS, given.vsKmS, given.densityGCm3].map(decimal);
    return [{ depthKm: decimal(samples.z[n]), vpKmS, vsKmS, densityGCm3, line: samples.placeOf(n).line }];
  });
  if (rows.length < order.length)
    warnings.push({ cause: `There is no data at ${order.length - rows.length} of the listed depths.` });
  const medium = mediumFromProfile(name, rows, samples.placeOf(-1).file);
  if (rows[rows.length - 1].depthKm < 0)
    samples.refuse(-1, 'All the rock lies above the surface. Check whether the file gives depth or elevation.');
  return { ...medium, warnings: [...warnings, ...medium.warnings] };
}

/** Each layer as a sample at its top and one at its bottom. The last is the half-space, and others of no thickness go. */
function layersAsProfile(layers: MediumSamples, vertical: Meaning['vertical'], warnings: Message[]): MediumSamples {
  const z = Array.from(layers.z.subarray(0, layers.count), decimal);
  let sum = 0;
  const tops = z.map((value, n) => {
    if (vertical === 'thickness') return (sum += n ? z[n - 1] : 0);
    return vertical === 'bottom' ? (n ? z[n - 1] : 0) : vertical === 'top' ? value : z[0] - value;
  });
  if (vertical === 'top-elevation' && z[0] !== 0)
    warnings.push({ cause: `Depths are counted from the top of the first layer, at an elevation of ${z[0]} km.` });

  const profile = new MediumSamples();
  profile.startFile(layers.placeOf(-1).file ?? '');
  tops.forEach((top, n) => {
    const last = n === tops.length - 1;
    if (!last && !(tops[n + 1] >= top)) layers.refuse(n, 'The thickness of this layer is negative or missing.');
    if (Number.isNaN(top)) layers.refuse(n, 'The top of this layer is missing.');
    const [a, b, c] = layers.values.map((values) => values[n]);
    for (const depth of last ? [top] : tops[n + 1] > top ? [top, tops[n + 1]] : [])
      profile.add(0, 0, depth, a, b, c, layers.line[n]);
  });
  return profile;
}

function grid(
  name: string,
  samples: MediumSamples,
  { plane, properties }: Meaning,
  warnings: Message[],
): GriddedMedium {
  const profiles = rockProfiles(samples, orderSamples(samples, warnings), properties, warnings);
  const [x, y] = [samples.x, samples.y].map((values) => values.slice(0, samples.positions));
  const degrees = plane === 'geographic';
  const kmPerUnit = degrees ? KM_PER_DEGREE : typeof plane === 'object' ? plane.metresPerUnit / 1e3 : 1;
  const gridded = gridProfiles({ x: degrees ? unwrapLongitudes(x) : x, y, degrees, kmPerUnit }, profiles);
  const { lattice, depthKm, lambdaGPa, muGPa, covered } = gridded.volume;
  if (typeof plane === 'object') {
    lattice.x.forEach((east, c) => ([lattice.x[c], lattice.y[c]] = plane.toLonLat(east, lattice.y[c])));
    if (lattice.x.includes(NaN)) samples.refuse(-1, `Some of the positions lie outside ${plane.name}.`);
    lattice.x = unwrapLongitudes(lattice.x);
  }
  return {
    kind: 'grid',
    name,
    columns: {
      coordinates: plane === 'local' ? 'local' : 'geographic',
      size: lattice.size,
      x: lattice.x,
      y: lattice.y,
    },
    depthKm: depthKm.map(decimal),
    lambdaGPa,
    muGPa,
    covered,
    warnings: [...warnings, ...gridded.warnings],
  };
}
