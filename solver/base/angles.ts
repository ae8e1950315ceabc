/** Angles in degrees, as users give them. */

/** Radians in a degree. */
export const RADIANS = Math.PI / 180;

/** The same direction, from 0 up to but not including 360. */
export const wrapAzimuth = (degrees: number): number => ((degrees % 360) + 360) % 360;

/** The same meridian or angle, from 180 below `centre` up to but not including 180 above it. */
export const wrapLongitude = (lon: number, centre = 0): number => lon - 360 * Math.floor((lon - centre + 180) / 360);

/** Whether two numbers can be a longitude, in either convention, and a latitude. */
export const isLonLat = (lon: number, lat: number): boolean => Math.abs(lon) <= 360 && Math.abs(lat) <= 90;

/** Exact at multiples of 90 degrees, so that a fault given on a grid plane stays on it. */
export function cosSin(angleDeg: number): [number, number] {
  const angle = wrapAzimuth(angleDeg);
  const [c, s] = [Math.cos(angle * RADIANS), Math.sin(angle * RADIANS)];
  return angle % 90 === 0 ? [Math.round(c) + 0, Math.round(s) + 0] : [c, s];
}
