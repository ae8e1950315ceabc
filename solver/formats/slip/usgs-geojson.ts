/** The USGS's FFM.geojson: a polygon for each subfault, top edge first, with depths in metres. */
import { RADIANS, wrapAzimuth, wrapLongitude } from '../../base/angles.ts';
import { InputError } from '../../base/input-error.ts';
import { along, difference, dot, norm, scaled, type Vec3 } from '../../base/vector.ts';
import { EARTH_RADIUS_KM, meanLonLat } from '../../earth/frame.ts';
import { faultAxes } from '../../earth/patch.ts';
import type { Position, RectanglePatch } from '../../earth/slip-model.ts';
import { isObject, member, numberIn, parseJson } from '../text/json.ts';
import { checked, checkPatchCount, checkPosition, type SlipContent } from './checks.ts';

export function parseUsgsGeoJson(text: string, file: string): SlipContent {
  const collection = parseJson(text, file);
  const features = member(collection, 'features');
  if (!Array.isArray(features)) throw new InputError('This is not a GeoJSON collection of features.', { file });
  checkPatchCount(features.length, { file });
  const patches = features.flatMap((feature, i) => {
    try {
      return member(member(feature, 'geometry'), 'type') === 'Point' ? [] : [subfault(feature)];
    } catch (error) {
      throw error instanceof InputError ? new InputError(`Feature ${i + 1}: ${error.reason}`, { file }) : error;
    }
  });
  if (patches.length && patches.every(({ position }) => position[2] < 0.2))
    throw new InputError(
      'No subfault is deeper than 200 m. The third coordinate must be depth in metres, positive down.',
      { file },
    );
  const event = member(member(collection, 'metadata'), 'epicenter');
  const location = member(event, 'location');
  return {
    name: typeof location === 'string' ? location : undefined,
    coordinates: 'geographic',
    patches,
    statedMw: numberIn(member(event, 'mag')),
    statedMomentNm: numberIn(member(event, 'moment')),
    warnings: [],
  };
}

function subfault(feature: unknown): RectanglePatch {
  const rings = member(member(feature, 'geometry'), 'coordinates');
  const ring: unknown[] = Array.isArray(rings) && Array.isArray(rings[0]) ? rings[0] : [];
  const corners = ring.slice(0, 4).map((point): Position => {
    const [lon = NaN, lat = NaN, depthM = NaN] = Array.isArray(point) ? point.map(numberIn) : [];
    return [lon, lat, depthM / 1e3];
  });
  if (ring.length < 4 || ring.length > 5 || corners.flat().some(Number.isNaN))
    throw new InputError('A subfault must be a polygon of four corners, each with longitude, latitude and depth.');
  for (const corner of corners) checkPosition(corner, 'geographic', {});
  const properties = member(feature, 'properties');
  const named = (name: string): number => {
    const value = numberIn(
      Object.entries(isObject(properties) ? properties : {}).find(([key]) => key.toLowerCase() === name)?.[1],
    );
    if (value === undefined) throw new InputError(`The property ${name} is missing or not a number.`);
    return value;
  };

  // The corners were laid out on a sphere, so they are measured on one.
  const [lon0, lat0] = meanLonLat(corners);
  const kmPerDegree = EARTH_RADIUS_KM * RADIANS;
  const [a, b, c, d] = corners.map(([lon, lat, depthKm]): Vec3 => [
    (lat - lat0) * kmPerDegree,
    wrapLongitude(lon - lon0) * kmPerDegree * Math.cos(lat * RADIANS),
    depthKm,
  ]);
  const onward = scaled(0.5, along(difference(b, a), 1, difference(c, d)));
  const down = scaled(0.5, along(difference(d, a), 1, difference(c, b)));
  if (down[2] < 0 || Math.abs(onward[2]) > 0.01 * norm(onward))
    throw new InputError('The first two corners must be the top edge, and level.');
  const strikeDeg = wrapAzimuth(Math.atan2(onward[1], onward[0]) / RADIANS);
  const rightward = dot(down, faultAxes(strikeDeg, 90).normal);
  // Corners are rounded to about 10 m, which may tip a vertical plane over. More than that is a ring drawn against the strike.
  const reversed = rightward < -0.03 && rightward < -0.05 * down[2];
  const patch: RectanglePatch = {
    shape: 'rectangle',
    position: [lon0, lat0, (a[2] + b[2] + c[2] + d[2]) / 4],
    anchor: 'centre',
    lengthKm: norm(onward),
    widthKm: Math.hypot(rightward, down[2]),
    strikeDeg: reversed ? wrapAzimuth(strikeDeg + 180) : strikeDeg,
    dipDeg: Math.atan2(down[2], reversed ? -rightward : rightward) / RADIANS,
    slipM: named('slip'),
    rakeDeg: named('rake'),
    openingM: 0,
  };
  return checked(patch, 'geographic', {});
}
