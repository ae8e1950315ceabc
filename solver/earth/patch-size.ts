/** The size of a patch before it has a frame. A sphere is near enough for that. */
import { RADIANS, wrapLongitude } from '../base/angles.ts';
import { areaVector, norm, type Vec3 } from '../base/vector.ts';
import { EARTH_RADIUS_KM } from './frame.ts';
import type { Patch, Position, SlipModel } from './slip-model.ts';

/** The area of a polygon in km², along its normal in north, east and down. */
export function areaAcross(corners: readonly Position[], coordinates: SlipModel['coordinates']): Vec3 {
  const [[x0, y0]] = corners;
  const km = EARTH_RADIUS_KM * RADIANS;
  const inKm = ([x, y, z]: Position): Vec3 =>
    coordinates === 'local' ? [y, x, z] : [(y - y0) * km, wrapLongitude(x - x0) * km * Math.cos(y0 * RADIANS), z];
  return areaVector(corners.map(inKm));
}

export const areaKm2 = (patch: Patch, coordinates: SlipModel['coordinates']): number =>
  patch.shape === 'rectangle' ? patch.lengthKm * patch.widthKm : norm(areaAcross(patch.vertices, coordinates));
