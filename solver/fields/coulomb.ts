import { RADIANS, wrapAzimuth, wrapLongitude } from '../base/angles.ts';
import type { Orientation } from '../base/field-settings.ts';
import { dot, type Vec3 } from '../base/vector.ts';
import { project, type Tensor } from './tensor.ts';

/** In east, north, up. The normal points into the hanging wall. */
export interface Plane {
  normal: Vec3;
  slip: Vec3;
}

export function planeOf({ strikeDeg, dipDeg, rakeDeg }: Orientation): Plane {
  const [strike, dip, rake] = [strikeDeg * RADIANS, dipDeg * RADIANS, rakeDeg * RADIANS];
  const along = [Math.sin(strike), Math.cos(strike), 0];
  const upDip = [-Math.cos(strike) * Math.cos(dip), Math.sin(strike) * Math.cos(dip), Math.sin(dip)];
  const slip = (i: number): number => Math.cos(rake) * along[i] + Math.sin(rake) * upDip[i];
  return {
    normal: [Math.cos(strike) * Math.sin(dip), -Math.sin(strike) * Math.sin(dip), Math.cos(dip)],
    slip: [slip(0), slip(1), slip(2)],
  };
}

export function orientationOf({ normal, slip }: Plane): Orientation {
  // Reversing both vectors describes the same fault from its other wall.
  const sign = normal[2] < 0 ? -1 : 1;
  const strike = Math.atan2(-sign * normal[1], sign * normal[0]);
  const east = Math.sin(strike);
  const north = Math.cos(strike);
  const cosDip = Math.min(1, sign * normal[2]);
  const sinDip = Math.sqrt(1 - cosDip * cosDip);
  const along = sign * (slip[0] * east + slip[1] * north);
  const upDip = sign * (cosDip * (slip[1] * east - slip[0] * north) + sinDip * slip[2]);
  return {
    strikeDeg: wrapAzimuth(strike / RADIANS),
    dipDeg: Math.acos(cosDip) / RADIANS,
    // Round-off must not make a right-lateral rake flicker between 180 and -180.
    rakeDeg: Math.atan2(Math.abs(upDip) < 1e-12 ? 0 : upDip, along) / RADIANS,
  };
}

/**
 * The change in each angle, from −180 to 180. A plane that tips through the vertical is described from its other wall,
 * as (strike + 180, 180 − dip, −rake). That is undone first, so that a small turn gives small numbers.
 */
export function orientationChange(from: Orientation, to: Orientation): Orientation {
  const tipped = dot(planeOf(from).normal, planeOf(to).normal) < 0;
  const start = tipped ? { strikeDeg: from.strikeDeg + 180, dipDeg: 180 - from.dipDeg, rakeDeg: -from.rakeDeg } : from;
  return {
    strikeDeg: wrapLongitude(to.strikeDeg - start.strikeDeg),
    dipDeg: to.dipDeg - start.dipDeg,
    rakeDeg: wrapLongitude(to.rakeDeg - start.rakeDeg),
  };
}

/** Positive where it drives the slip. */
export const shearStress = (stress: Tensor, { normal, slip }: Plane): number => project(stress, slip, normal);

/** Positive where it unclamps. */
export const normalStress = (stress: Tensor, { normal }: Plane): number => project(stress, normal, normal);

export const coulombStress = (stress: Tensor, plane: Plane, friction: number): number =>
  shearStress(stress, plane) + friction * normalStress(stress, plane);
