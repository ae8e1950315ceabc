/** The points at which to query CVM-H or another community model for a study. */
import { RADIANS, wrapLongitude } from '../base/angles.ts';
import { InputError } from '../base/input-error.ts';
import { withCommas } from '../base/number-text.ts';
import { EARTH_RADIUS_KM } from './frame.ts';

export interface QueryRegion {
  /** West, south, east, north in degrees. East may pass 180. */
  extent: readonly [number, number, number, number];
  /** 60 km if absent. */
  maxDepthKm?: number;
  /** Between columns. If absent, about 150 of them span the region. */
  spacingKm?: number;
}

export const QUERY_DEPTH_KM = 60;
/** Of 10 million points, vx_lite's output is 2 GB. */
const MOST_POINTS = 10_000_000;
/** ucvm_query prints four decimals, so every position is a whole number of these. */
const STEP_DEG = 1e-4;

/** 100 m apart at the surface, where basins are; 1 km apart through the crust; a tenth of the depth apart below it. */
function queryDepthsM(maxDepthKm: number): number[] {
  const depths = [0];
  for (let depth = 0; depth < maxDepthKm * 1e3; depths.push(depth))
    depth += 100 * Math.max(1, Math.round(depth < 40e3 ? Math.min(depth / 400, 10) : depth / 1e3));
  return depths;
}

/** Lines of longitude, latitude and depth in metres: the input of `vx_lite -z dep` and of `ucvm_query -c gd`. */
export function queryPoints({
  extent: [west, south, east, north],
  maxDepthKm = QUERY_DEPTH_KM,
  spacingKm,
}: QueryRegion): string {
  if (!(east > west && east - west <= 360 && north > south && south >= -90 && north <= 90))
    throw new InputError(
      'The extent must be west, south, east, north in degrees, with east above west and north above south.',
    );
  if (!(maxDepthKm > 0 && maxDepthKm <= EARTH_RADIUS_KM))
    throw new InputError('The depth must be between 0 and 6371 km.');
  if (spacingKm !== undefined && !(spacingKm > 0)) throw new InputError('The spacing must be above 0 km.');

  const squeeze = Math.cos(((south + north) / 2) * RADIANS);
  const latStep = spacingKm
    ? spacingKm / (EARTH_RADIUS_KM * RADIANS)
    : Math.max((east - west) * squeeze, north - south) / 150;
  const [lons, lats] = [
    [west, east, latStep / squeeze],
    [south, north, latStep],
  ].map(([from, to, step]) => {
    const [first, stride] = [Math.floor(from / STEP_DEG), Math.max(1, Math.round(step / STEP_DEG))];
    return {
      count: Math.ceil((to / STEP_DEG - first) / stride) + 1,
      at: (n: number) => (first + n * stride) * STEP_DEG,
    };
  });
  const depths = queryDepthsM(maxDepthKm);
  const count = lons.count * lats.count * depths.length;
  if (count > MOST_POINTS)
    throw new InputError(`That makes ${withCommas(count)} points, and the limit is 10 million. Widen the spacing.`);

  const columns: string[] = [];
  for (let j = 0; j < lats.count && lats.at(j) <= 90; j++)
    for (let i = 0; i < lons.count; i++) {
      const place = `${wrapLongitude(lons.at(i)).toFixed(4)} ${lats.at(j).toFixed(4)}`;
      columns.push(depths.map((depth) => `${place} ${depth}\n`).join(''));
    }
  return columns.join('');
}
