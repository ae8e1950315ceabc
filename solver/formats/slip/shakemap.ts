/** ShakeMap's rupture.json: each ring runs along the top edge and back along the bottom, in km. It has no slip. */
import { RADIANS, wrapLongitude } from '../../base/angles.ts';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import { rounded } from '../../base/number-text.ts';
import { M2_PER_KM2, PA_PER_GPA } from '../../base/units.ts';
import { DEFAULT_RIGIDITY_GPA, momentOfMagnitude, sum } from '../../earth/moment.ts';
import { areaKm2 } from '../../earth/patch-size.ts';
import type { Position } from '../../earth/slip-model.ts';
import { questionnaire } from '../questions.ts';
import { member, numberIn, parseJson } from '../text/json.ts';
import { numberOption } from '../text/numbers.ts';
import { checkPatchCount, type SlipContent } from './checks.ts';
import { patchesOfFaces } from './faces.ts';
import type { Face } from './hanging-wall.ts';

export const SHAKEMAP_MARK = /"rupture type"\s*:/;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

function facesOfRing(ring: unknown, file: string): Pick<Face, 'corners' | 'strikeDeg'>[] {
  const closed = listOf(ring).map((point): Position => {
    const [lon = NaN, lat = NaN, depthKm = NaN] = listOf(point).map(numberIn);
    return [lon, lat, depthKm];
  });
  const points = closed.slice(0, -1);
  const [top, bottom] = [points.slice(0, points.length / 2), points.slice(points.length / 2).reverse()];
  if (
    points.length < 4 ||
    points.length % 2 ||
    closed.flat().some(Number.isNaN) ||
    top.some(([, , z], n) => z >= bottom[n][2])
  )
    throw new InputError(
      'Each ring must be closed, and hold a top edge and then as many points of a bottom edge, with depths in km.',
      { file },
    );
  return top.slice(1).map((to, n) => {
    const [from, under] = [top[n], bottom[n]];
    const offset = ([lon, lat]: Position): number[] => [
      lat - from[1],
      wrapLongitude(lon - from[0]) * Math.cos(lat * RADIANS),
    ];
    const [[north, east], [downNorth, downEast]] = [offset(to), offset(under)];
    // The top edge should run along the strike. That decides only if the fault is within a few degrees of vertical.
    const upright =
      Math.abs(north * downEast - east * downNorth) / Math.hypot(north, east) < 1e-3 * (under[2] - from[2]);
    return {
      corners: [from, to, bottom[n + 1], under],
      strikeDeg: upright ? Math.atan2(east, north) / RADIANS : undefined,
    };
  });
}

export function parseShakeMap(text: string, file: string, options: ReadOptions, geometryOnly: boolean): SlipContent {
  const collection = parseJson(text, file);
  const metadata = member(collection, 'metadata');
  const geometries = listOf(member(collection, 'features')).map((feature) => member(feature, 'geometry'));
  const rings = geometries.flatMap((geometry) => {
    const [type, coordinates] = [member(geometry, 'type'), listOf(member(geometry, 'coordinates'))];
    return type === 'MultiPolygon' ? coordinates.flatMap(listOf) : type === 'Polygon' ? coordinates : [];
  });
  if (!rings.length) throw new InputError('This ShakeMap rupture is only a point, with no fault surface.', { file });
  const outlines = rings.flatMap((ring) => facesOfRing(ring, file));
  checkPatchCount(outlines.length, { file });

  const statedMw = numberIn(member(metadata, 'mag'));
  // ShakeMap writes a rake of 0 where none is known.
  const rakeDeg = numberOption(options, 'rake', { file }) ?? (numberIn(member(metadata, 'rake')) || undefined);
  const givenM = numberOption(options, 'slip', { file });
  const ask = questionnaire(options, file);
  if (rakeDeg === undefined && !geometryOnly) ask.text('rake', 'The file gives no rake. What is it, in degrees?');
  if (!statedMw && !geometryOnly)
    ask.text('slip', 'The file gives neither slip nor magnitude. What is the slip, in m?');
  ask.settle();

  const strikeDeg = numberOption(options, 'strike', { file });
  const withSlip = (slipM: number): Pick<SlipContent, 'patches' | 'warnings'> => {
    const slip = { slipM, rakeDeg: rakeDeg ?? 0, openingM: 0 };
    return patchesOfFaces(
      outlines.map((face) => ({ ...face, slip, strikeDeg: strikeDeg ?? face.strikeDeg })),
      'geographic',
      file,
      true,
    );
  };
  const location = member(metadata, 'locstring');
  const model = {
    name: typeof location === 'string' && location ? location : undefined,
    coordinates: 'geographic' as const,
    statedMw,
  };
  if (givenM !== undefined || !statedMw || rakeDeg === undefined) return { ...model, ...withSlip(givenM ?? 0) };
  const areaM2 = sum(withSlip(0).patches.map((patch) => areaKm2(patch, 'geographic'))) * M2_PER_KM2;
  const slipM = momentOfMagnitude(statedMw) / (DEFAULT_RIGIDITY_GPA * PA_PER_GPA * areaM2);
  const { patches, warnings } = withSlip(slipM);
  const cause =
    `A ShakeMap rupture has no slip. It is given ${rounded(slipM, 3)} m everywhere, which makes Mw ${statedMw} at ` +
    `${DEFAULT_RIGIDITY_GPA} GPa. The option slip gives another.`;
  return { ...model, patches, warnings: [{ cause }, ...warnings] };
}
