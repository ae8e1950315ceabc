import proj4 from 'proj4';
import { RADIANS, wrapLongitude } from '../base/angles.ts';
import { crsFromDefinition, type LonLat } from './crs.ts';

export const EARTH_RADIUS_KM = 6371;

/**
 * The solver's axes on the Earth: x north, y east, z down, in km. A frame with no origin has no place on Earth,
 * and its "longitude" and "latitude" are east and north in km, as in a local model's positions.
 */
export interface Frame {
  readonly origin?: LonLat;
  /** Names the projection. Two frames with the same description are the same frame. */
  readonly description: string;
  toLocal(lon: number, lat: number): [northKm: number, eastKm: number];
  /** Longitudes stay within 180 degrees of the origin's, so a map across the antimeridian is in one piece. */
  toLonLat(northKm: number, eastKm: number): [lon: number, lat: number];
  /** Meridian convergence: the angle from the x axis clockwise to true north. Add it to a strike going in. */
  trueNorthDeg(lon: number, lat: number): number;
}

/** For a local model with no origin. */
export const UNPLACED_FRAME: Frame = {
  description: 'local axes',
  toLocal: (eastKm, northKm) => [northKm, eastKm],
  toLonLat: (northKm, eastKm) => [eastKm, northKm],
  trueNorthDeg: () => 0,
};

/**
 * The oblique stereographic projection, which of all conformal ones distorts a disc least, and holds at the poles.
 * Its scale grows as 1 + r²/4R², and is made true at `trueAtKm` from the origin.
 */
export function geographicFrame([lon0, lat0]: LonLat, trueAtKm = 0): Frame {
  const scale = 1 / (1 + (trueAtKm / (2 * EARTH_RADIUS_KM)) ** 2);
  const origin: LonLat = [wrapLongitude(lon0), lat0];
  // The projection is called directly, at a tenth of the cost of a general transform.
  const method = Math.abs(lat0) > 90 - 1e-9 ? 'stere' : 'sterea';
  const projection = new proj4.Proj(`+proj=${method} +lat_0=${lat0} +lon_0=0 +k=${scale} +x_0=0 +y_0=0 +ellps=WGS84`);
  return frameOf(
    origin,
    `stereographic on WGS 84 about ${origin.join(', ')}, scale ${scale}`,
    (lon, lat) => {
      const { x, y } = projection.forward({ x: wrapLongitude(lon - lon0) * RADIANS, y: lat * RADIANS });
      return [y / 1e3, x / 1e3];
    },
    (northKm, eastKm) => {
      const point = projection.inverse({ x: eastKm * 1e3, y: northKm * 1e3 });
      return point ? [origin[0] + point.x / RADIANS, point.y / RADIANS] : [NaN, NaN];
    },
  );
}

/** Offsets from an origin along the axes of a map grid, such as a UTM zone. */
export function gridFrame([lon0, lat0]: LonLat, crsDefinition: string): Frame {
  const crs = crsFromDefinition(crsDefinition);
  const origin: LonLat = [wrapLongitude(lon0), lat0];
  const [x0, y0] = crs.fromLonLat(...origin);
  const km = crs.metresPerUnit / 1e3;
  return frameOf(
    origin,
    `${crsDefinition} from ${origin.join(', ')}`,
    (lon, lat) => {
      const [x, y] = crs.fromLonLat(wrapLongitude(lon), lat);
      return [(y - y0) * km, (x - x0) * km];
    },
    (northKm, eastKm) => {
      const [lon, lat] = crs.toLonLat(x0 + eastKm / km, y0 + northKm / km);
      return [wrapLongitude(lon, origin[0]), lat];
    },
  );
}

function frameOf(origin: LonLat, description: string, toLocal: Frame['toLocal'], toLonLat: Frame['toLonLat']): Frame {
  const trueNorthDeg = (lon: number, lat: number): number => {
    const [south, north] = [toLocal(lon, Math.max(lat - 1e-4, -90)), toLocal(lon, Math.min(lat + 1e-4, 90))];
    return Math.atan2(north[1] - south[1], north[0] - south[0]) / RADIANS;
  };
  return { origin, description, toLocal, toLonLat, trueNorthDeg };
}

/** The weighted mean of points on the globe, taken in three dimensions so that 180 and the poles are nothing special. */
export function meanLonLat(points: readonly (readonly number[])[], weights?: readonly number[]): LonLat {
  let [x, y, z] = [0, 0, 0];
  points.forEach(([lon, lat], i) => {
    const weight = weights?.[i] ?? 1;
    x += weight * Math.cos(lat * RADIANS) * Math.cos(lon * RADIANS);
    y += weight * Math.cos(lat * RADIANS) * Math.sin(lon * RADIANS);
    z += weight * Math.sin(lat * RADIANS);
  });
  return [Math.atan2(y, x) / RADIANS, Math.atan2(z, Math.hypot(x, y)) / RADIANS];
}

/** The frame centred on these points whose scale is true on average over them. */
export function frameAround(points: readonly (readonly number[])[], weights?: readonly number[]): Frame {
  const centre = meanLonLat(points, weights);
  const trial = geographicFrame(centre);
  let [sum, total] = [0, 0];
  points.forEach(([lon, lat], i) => {
    sum += (weights?.[i] ?? 1) * Math.hypot(...trial.toLocal(lon, lat)) ** 2;
    total += weights?.[i] ?? 1;
  });
  return geographicFrame(centre, total > 0 ? Math.sqrt(sum / total) : 0);
}

/** A vector of the solver (x, y, z, from `at` on) as true east, north and up. */
export function vectorToEnu(v: ArrayLike<number>, trueNorthDeg: number, at = 0): [number, number, number] {
  const [c, s] = [Math.cos(trueNorthDeg * RADIANS), Math.sin(trueNorthDeg * RADIANS)];
  return [c * v[at + 1] - s * v[at], c * v[at] + s * v[at + 1], -v[at + 2]];
}

/** True east, north and up as a vector of the solver. */
export function vectorFromEnu([east, north, up]: readonly number[], trueNorthDeg: number): [number, number, number] {
  const [c, s] = [Math.cos(trueNorthDeg * RADIANS), Math.sin(trueNorthDeg * RADIANS)];
  return [c * north - s * east, s * north + c * east, -up];
}

/** A symmetric tensor of the solver (xx, yy, zz, xy, xz, yz, from `at` on) as ee, nn, uu, en, eu, nu. */
export function tensorToEnu(
  t: ArrayLike<number>,
  trueNorthDeg: number,
  at = 0,
): [number, number, number, number, number, number] {
  const [c, s] = [Math.cos(trueNorthDeg * RADIANS), Math.sin(trueNorthDeg * RADIANS)];
  const [xx, yy, zz, xy, xz, yz] = [t[at], t[at + 1], t[at + 2], t[at + 3], t[at + 4], t[at + 5]];
  return [
    s * s * xx + c * c * yy - 2 * c * s * xy,
    c * c * xx + s * s * yy + 2 * c * s * xy,
    zz,
    c * s * (yy - xx) + (c * c - s * s) * xy,
    s * xz - c * yz,
    -c * xz - s * yz,
  ];
}
