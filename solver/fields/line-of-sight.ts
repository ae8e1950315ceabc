import type { Vec3 } from '../amr/problem.ts';

/**
 * Where the satellite is, seen from the ground. The heading is its direction of flight, clockwise from north, and the
 * incidence is from the vertical; it looks to its right unless told otherwise. A vector points to the satellite.
 */
export type Look =
  { headingDeg: number; incidenceDeg: number; side?: 'right' | 'left' } | { east: number; north: number; up: number };

const LIGHT_M_PER_S = 299_792_458;

/** From each radar's centre frequency. */
export const satelliteWavelengthsM: Readonly<Record<string, number>> = {
  'sentinel-1': LIGHT_M_PER_S / 5.405e9,
  'alos-2': LIGHT_M_PER_S / 1.2365e9,
  nisar: LIGHT_M_PER_S / 1.2575e9,
};

/** The unit vector from the ground to the satellite: east, north, up. */
export function lookVector(look: Look): Vec3 {
  if ('east' in look) {
    const length = Math.hypot(look.east, look.north, look.up);
    return [look.east / length, look.north / length, look.up / length];
  }
  const azimuth = ((look.headingDeg + (look.side === 'left' ? 90 : -90)) * Math.PI) / 180;
  const incidence = (look.incidenceDeg * Math.PI) / 180;
  return [Math.sin(incidence) * Math.sin(azimuth), Math.sin(incidence) * Math.cos(azimuth), Math.cos(incidence)];
}

/** 4π los / λ in [−π, π): one fringe for each half wavelength of motion toward the satellite. */
export function wrappedPhaseRad(losM: number, wavelengthM: number): number {
  const cycles = (2 * losM) / wavelengthM;
  return 2 * Math.PI * (cycles - Math.round(cycles));
}
