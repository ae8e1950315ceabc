/** Finds points of the local frame among a medium's own columns, so that no grid has to be resampled. */
import { minIndex } from 'd3-array';
import { clampTo, lastAtMost } from '../amr/index.ts';
import { RADIANS, wrapLongitude } from '../base/angles.ts';
import { InputError } from '../base/input-error.ts';
import { cross2, difference2, dot2, type Vec2 } from '../base/vector.ts';
import { EARTH_RADIUS_KM, type Frame } from './frame.ts';
import type { ColumnGrid } from './medium.ts';

export interface ColumnLocator {
  size: readonly [number, number];
  /** The grid's own coordinates u and v of its columns along i and j: increasing, and roughly in km. */
  axes: readonly [Float64Array, Float64Array];
  /** False if the lines between columns are meridians and parallels. */
  straightSides: boolean;
  /** The grid's column for whole indices. A grid round the globe is turned to put its seam far from the origin. */
  column(i: number, j: number): number;
  /** North and east of a column, in km. */
  position(i: number, j: number): Vec2;
  /**
   * u and v. Outside the grid they run on past its edge, and clamping them gives the nearest point of it.
   * Each search starts from the last, so ask for neighbours in turn.
   */
  locate(northKm: number, eastKm: number): Vec2;
}

type GridAxes = Pick<ColumnLocator, 'axes' | 'straightSides' | 'locate'>;

/** Whether the columns stand on meridians along i and on parallels along j, both increasing. */
function isGraticule({ coordinates, size: [ni, nj], x, y }: ColumnGrid): boolean {
  if (coordinates !== 'geographic' || nj < 2 || !(x[1] > x[0] && y[ni] > y[0])) return false;
  return x.every((lon, c) => lon === x[c % ni] && y[c] === y[c - (c % ni)]);
}

export function circlesGlobe(grid: ColumnGrid): boolean {
  const [ni] = grid.size;
  const span = grid.x[ni - 1] - grid.x[0];
  return ni > 3 && 360 - span < (1.5 * span) / (ni - 1) && isGraticule(grid);
}

function nearestColumn({ coordinates, x, y }: ColumnGrid, frame: Frame): number {
  const [x0, y0] = (coordinates === 'geographic' && frame.origin) || [0, 0];
  const squeeze = Math.cos(y0 * RADIANS);
  return minIndex(x, (along, c) => {
    const dx = coordinates === 'geographic' ? wrapLongitude(along - x0) * squeeze : along;
    return dx * dx + (y[c] - y0) ** 2;
  });
}

const between = (a: Vec2, b: Vec2, t: number): Vec2 => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
const unitNormal = (a: Vec2): Vec2 => [-a[1] / Math.hypot(...a), a[0] / Math.hypot(...a)];

export function columnLocator(grid: ColumnGrid, frame: Frame): ColumnLocator {
  if (grid.coordinates === 'geographic' && !frame.origin)
    throw new InputError(
      'The medium is in longitude and latitude, but the faults have no place on Earth. Give their origin.',
      { setting: 'origin' },
    );
  const [ni] = grid.size;
  const nearest = nearestColumn(grid, frame);
  const turn = circlesGlobe(grid) ? (nearest % ni) + Math.ceil(ni / 2) : 0;
  const column = (i: number, j: number): number => j * ni + ((i + turn) % ni);

  const projected = new Map<number, Vec2>();
  const position = (i: number, j: number): Vec2 => {
    const c = column(i, j);
    if (grid.coordinates === 'local') return [grid.y[c], grid.x[c]];
    let place = projected.get(c);
    if (!place) projected.set(c, (place = frame.toLocal(grid.x[c], grid.y[c])));
    return place;
  };
  const coordinates = isGraticule(grid) ? onGraticule(grid, frame, column) : bySearch(grid.size, position, nearest);
  return { size: grid.size, column, position, ...coordinates };
}

/** The fractional index of a value: linear between those of an increasing axis, and on past its ends. */
export function indexOn(axis: Float64Array, value: number): number {
  if (axis.length === 1) return value - axis[0];
  const k = Math.min(lastAtMost(axis, value), axis.length - 2);
  return k + ((value - axis[k]) / (axis[k + 1] - axis[k]) || 0);
}

function onGraticule({ size: [ni, nj], x, y }: ColumnGrid, frame: Frame, column: ColumnLocator['column']): GridAxes {
  const west = x[column(0, 0)];
  const lons = new Float64Array(ni).map((_, i) => x[column(i, 0)] + (x[column(i, 0)] < west ? 360 : 0));
  const middle = (west + lons[ni - 1]) / 2;
  const perLat = EARTH_RADIUS_KM * RADIANS;
  const perLon = perLat * Math.max(Math.cos(frame.origin![1] * RADIANS), 0.01);
  return {
    axes: [lons.map((lon) => lon * perLon), new Float64Array(nj).map((_, j) => y[j * ni] * perLat)],
    straightSides: false,
    locate(northKm, eastKm) {
      const [lon, lat] = frame.toLonLat(northKm, eastKm);
      return [wrapLongitude(lon, middle) * perLon, lat * perLat];
    },
  };
}

/** The distance along a line of columns, from the first. */
function distancesAlong(count: number, at: (index: number) => Vec2): Float64Array {
  const distances = new Float64Array(count);
  for (let n = 1; n < count; n++) distances[n] = distances[n - 1] + Math.hypot(...difference2(at(n), at(n - 1)));
  return distances;
}

/** Rounded positions give a narrow cell no true direction, so directions are taken over at least this far either way. */
const CHORD_KM = 2;
/** The search ends at a step this short, and a step may lose this much to the positions' rounding. */
const [LEAST_STEP_KM, ROUNDING_KM] = [1e-5, 2e-3];

function bySearch([ni, nj]: ColumnGrid['size'], position: ColumnLocator['position'], start: number): GridAxes {
  const [i0, j0] = [start % ni, Math.floor(start / ni)];
  const us = distancesAlong(ni, (i) => position(i, j0));
  const vs = distancesAlong(nj, (j) => position(i0, j));
  const pointAt = (u: number, v: number): Vec2 => {
    const [i, j] = [indexOn(us, u), indexOn(vs, v)];
    const [a, b] = [Math.min(Math.floor(i), ni - 2), Math.min(Math.floor(j), Math.max(nj - 2, 0))];
    const row = (n: number): Vec2 => between(position(a, n), position(a + 1, n), i - a);
    return nj > 1 ? between(row(b), row(b + 1), j - b) : row(0);
  };
  const tangent = (axis: Float64Array, at: number, point: (along: number) => Vec2): Vec2 => {
    const [from, to] = [clampTo(axis, at - CHORD_KM), clampTo(axis, at + CHORD_KM)];
    const [north, east] = difference2(point(to), point(from));
    return [north / (to - from), east / (to - from)];
  };
  const atEnd = (axis: Float64Array, at: number): boolean => at === axis[0] || at === axis.at(-1);
  /** The coordinate `at`, carried on to `free` if that is past the end at which it stands. */
  const pastEnd = (axis: Float64Array, at: number, free: number): number =>
    Number.isFinite(free) && Math.abs(clampTo(axis, free) - at) < 10 * LEAST_STEP_KM ? free : at;

  let [u, v] = [us[i0], vs[j0]];
  // Gauss-Newton on the distance, kept inside the grid, with steps halved until they bring the point closer.
  const locate: ColumnLocator['locate'] = (northKm, eastKm) => {
    const target: Vec2 = [northKm, eastKm];
    let miss = difference2(target, pointAt(u, v));
    for (let round = 0; ; round++) {
      const alongU = tangent(us, u, (along) => pointAt(along, v));
      const alongV = nj > 1 ? tangent(vs, v, (along) => pointAt(u, along)) : unitNormal(alongU);
      const determinant = cross2(alongU, alongV);
      const freeU = u + (cross2(miss, alongV) / determinant || 0);
      const freeV = v + (cross2(alongU, miss) / determinant || 0);
      let [toU, toV] = [clampTo(us, freeU), clampTo(vs, freeV)];
      const skew = dot2(alongU, alongV);
      if (toU !== freeU) toV = clampTo(vs, v + ((dot2(miss, alongV) - (toU - u) * skew) / dot2(alongV, alongV) || 0));
      if (atEnd(vs, toV)) toU = clampTo(us, u + ((dot2(miss, alongU) - (toV - v) * skew) / dot2(alongU, alongU) || 0));

      const allowed = Math.hypot(...miss) + (round < 4 ? ROUNDING_KM : 0);
      let closer = false;
      while (!closer && round < 60 && Math.abs(toU - u) + Math.abs(toV - v) > LEAST_STEP_KM) {
        const there = difference2(target, pointAt(toU, toV));
        closer = Math.hypot(...there) < allowed;
        if (closer) [u, v, miss] = [toU, toV, there];
        else [toU, toV] = [(u + toU) / 2, (v + toV) / 2];
      }
      if (!closer) return [pastEnd(us, u, freeU), pastEnd(vs, v, freeV)];
    }
  };
  return { axes: [us, vs], straightSides: true, locate };
}
