/** What some fields need besides the solution. */
import { RADIANS } from './angles.ts';
import type { Vec3 } from './vector.ts';

/**
 * Where the satellite is, seen from the ground. The heading is its direction of flight, clockwise from north, and the
 * incidence is from the vertical; it looks to its right unless told otherwise. A vector points to the satellite.
 */
export type Look =
  { headingDeg: number; incidenceDeg: number; side?: 'right' | 'left' } | { east: number; north: number; up: number };

/** The unit vector from the ground to the satellite: east, north, up. */
export function lookVector(look: Look): Vec3 {
  if ('east' in look) {
    const length = Math.hypot(look.east, look.north, look.up);
    return [look.east / length, look.north / length, look.up / length];
  }
  const azimuth = (look.headingDeg + (look.side === 'left' ? 90 : -90)) * RADIANS;
  const incidence = look.incidenceDeg * RADIANS;
  return [Math.sin(incidence) * Math.sin(azimuth), Math.sin(incidence) * Math.cos(azimuth), Math.cos(incidence)];
}

/** A fault plane and the direction in which its hanging wall would slip, after Aki and Richards. */
export interface Orientation {
  strikeDeg: number;
  dipDeg: number;
  rakeDeg: number;
}

/** A principal stress, tension positive: `stressMPa` at the surface, changing by `gradientMPaPerKm` with depth. */
export interface PrincipalStress {
  azimuthDeg: number;
  /** Below the horizontal. */
  plungeDeg: number;
  stressMPa: number;
  gradientMPaPerKm?: number;
}

export interface RegionalStress {
  /** One to three, at right angles to each other. The stress along an axis that is left out is zero. */
  axes: PrincipalStress[];
  /** The faults among which the best oriented is chosen; `any` if absent. */
  planes?: 'any' | 'strike-slip' | 'thrust' | 'normal';
}

export interface FieldSettings {
  /** For `los` and `fringes`. */
  look?: Look;
  /** For `fringes`. */
  wavelengthM?: number;
  /** For `coulomb`, `shear` and `normal`. */
  receiver?: Orientation;
  /** For `coulomb` and the optimal planes. */
  friction?: number;
  /** For the optimal planes. */
  regionalStress?: RegionalStress;
}

const LIGHT_M_PER_S = 299_792_458;

/** From each radar's centre frequency. */
export const satelliteWavelengthsM: Readonly<Record<string, number>> = {
  'sentinel-1': LIGHT_M_PER_S / 5.405e9,
  'alos-2': LIGHT_M_PER_S / 1.2365e9,
  nisar: LIGHT_M_PER_S / 1.2575e9,
};
