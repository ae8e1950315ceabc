import { RADIANS } from '../base/angles.ts';
import type { Frame } from '../earth/frame.ts';
import { emptySites, setSite, type Sites, type Station } from './sites.ts';

const NOWHERE: Station = [NaN, NaN, NaN, NaN];

function station(frame: Frame, northKm: number, eastKm: number, lon: number, lat: number): Station {
  const angle = frame.trueNorthDeg(lon, lat) * RADIANS;
  return [northKm, eastKm, Math.cos(angle), Math.sin(angle)];
}

export function stationAt(frame: Frame, lon: number, lat: number): Station {
  if (!Number.isFinite(lon + lat) || (frame.origin && Math.abs(lat) > 90)) return NOWHERE;
  return station(frame, ...frame.toLocal(lon, lat), lon, lat);
}

export const stationAtKm = (frame: Frame, northKm: number, eastKm: number): Station =>
  station(frame, northKm, eastKm, ...frame.toLonLat(northKm, eastKm));

/** From longitude, latitude and a depth in km that is 0 if absent. */
export function sitesAt(frame: Frame, points: readonly (readonly [number, number, number?])[]): Sites {
  const sites = emptySites(points.length);
  points.forEach(([lon, lat, depthKm = 0], i) => setSite(sites, i, stationAt(frame, lon, lat), depthKm));
  return sites;
}
