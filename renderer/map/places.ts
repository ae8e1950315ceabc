/**
 * Where places are drawn. A model with no place on Earth is laid flat on the Web Mercator plane about 0°, 0°, a
 * kilometre to a kilometre, so that the same map shows it without distortion.
 */
import { RADIANS, wrapLongitude } from '../../solver/base/angles.ts';
import { extentOf, type Extent, type Place } from '../../solver/base/extent.ts';

const EQUATOR_RADIUS_KM = 6378.137;

export type LngLat = [lng: number, lat: number];

/** Web Mercator's y, in radians of the equator. */
export const mercatorY = (latDeg: number): number => Math.asinh(Math.tan(latDeg * RADIANS));
export const mercatorLat = (y: number): number => Math.atan(Math.sinh(y)) / RADIANS;

export function placeToMap([x, y]: readonly number[], local: boolean): LngLat {
  return local ? [x / EQUATOR_RADIUS_KM / RADIANS, mercatorLat(y / EQUATOR_RADIUS_KM)] : [x, y];
}

export function mapToPlace([lng, lat]: readonly number[], local: boolean): [number, number] {
  return local ? [lng * RADIANS * EQUATOR_RADIUS_KM, mercatorY(lat) * EQUATOR_RADIUS_KM] : [lng, lat];
}

/** Kilometres to a unit of a place, eastward and northward. */
export function kmPerUnit([, lat]: Place, local: boolean): [number, number] {
  if (local) return [1, 1];
  // The radii of curvature of WGS 84.
  const w2 = 1 - 0.00669438 * Math.sin(lat * RADIANS) ** 2;
  const primeKm = (EQUATOR_RADIUS_KM * RADIANS) / Math.sqrt(w2);
  return [primeKm * Math.cos(lat * RADIANS), (primeKm * (1 - 0.00669438)) / w2];
}

/** East and north in km from one place to another nearby. */
export function offsetKm(from: Place, to: Place, local: boolean): [number, number] {
  const [east, north] = kmPerUnit([0, (from[1] + to[1]) / 2], local);
  return [((local ? to[0] : wrapLongitude(to[0], from[0])) - from[0]) * east, (to[1] - from[1]) * north];
}

export function lengthKm(line: readonly Place[], local: boolean): number {
  return line.slice(1).reduce((sum, place, i) => sum + Math.hypot(...offsetKm(line[i], place, local)), 0);
}

/** The extent of some places, in one piece across 180. */
export function mapExtentOf(places: readonly (readonly number[])[], local: boolean): Extent {
  return extentOf(local ? places : places.map(([lon, lat]) => [wrapLongitude(lon, places[0][0]), lat]));
}
