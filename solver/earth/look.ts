import type { Vec3 } from '../base/vector.ts';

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
  const azimuth = ((look.headingDeg + (look.side === 'left' ? 90 : -90)) * Math.PI) / 180;
  const incidence = (look.incidenceDeg * Math.PI) / 180;
  return [Math.sin(incidence) * Math.sin(azimuth), Math.sin(incidence) * Math.cos(azimuth), Math.cos(incidence)];
}
