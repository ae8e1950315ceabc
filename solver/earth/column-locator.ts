/** Finds points of the local frame among a medium's own columns, so that no grid has to be resampled. */
import { clampTo, lastAtMost } from '../amr/index.ts';
import { RADIANS, wrapLongitude } from '../base/angles.ts';
import { InputError } from '../base/input-error.ts';
import { EARTH_RADIUS_KM, type Frame } from './frame.ts';
import type { ColumnGrid } from './medium.ts';

type Pair = [number, number];

export interface ColumnLocator {
  size: readonly [number, number];
  /** The grid's own coordinates u and v of its columns along i and j: increasing, and roughly in km. */
  axes: readonly [Float64Array, Float64Array];
  /** False if the lines between columns are meridians and parallels. */
  straightSides: boolean;
  /** The grid's column for whole indices. A grid round the globe is turned to put its seam far from the origin. */
  column(i: number, j: number): number;
  /** North and east of a column, in km. */
  position(i: number, j: number): Pair;
  /**
   * u and v. Outside the grid they run on past its edge, and clamping them gives the nearest point of it.
   * Each search starts from the last, so ask for neighbours in turn.
   */
  locate(northKm: number, eastKm: number): Pair;
}

type Coordinates = Pick<ColumnLocator, 'axes' | 'straightSides' | 'locate'>;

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
  let [nearest, least] = [0, Infinity];
  for (let c = 0; c < x.length; c++) {
    const dx = coordinates === 'geographic' ? wrapLongitude(x[c] - x0) * squeeze : x[c];
    const distance = dx * dx + (y[c] - y0) ** 2;
    if (distance < least) [nearest, least] = [c, distance];
  }
  return nearest;
}

const dot = (a: Pair, b: Pair): number => a[0] * b[0] + a[1] * b[1];
const minus = (a: Pair, b: Pair): Pair => [a[0] - b[0], a[1] - b[1]];
const between = (a: Pair, b: Pair, t: number): Pair => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];
const unitNormal = (a: Pair): Pair => [-a[1] / Math.hypot(...a), a[0] / Math.hypot(...a)];

export function columnLocator(grid: ColumnGrid, frame: Frame): ColumnLocator {
  if (grid.coordinates === 'geographic' && !frame.origin)
    throw new InputError(
      'The medium is in longitude and latitude, but the faults have no place on Earth. Give their origin (--origin LON,LAT).',
    );
  const [ni] = grid.size;
  const nearest = nearestColumn(grid, frame);
  const turn = circlesGlobe(grid) ? (nearest % ni) + Math.ceil(ni / 2) : 0;
  const column = (i: number, j: number): number => j * ni + ((i + turn) % ni);

  const projected = new Map<number, Pair>();
  const position = (i: number, j: number): Pair => {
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

function onGraticule({ size: [ni, nj], x, y }: ColumnGrid, frame: Frame, column: ColumnLocator['column']): Coordinates {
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
function distancesAlong(count: number, at: (index: number) => Pair): Float64Array {
  const distances = new Float64Array(count);
  for (let n = 1; n < count; n++) distances[n] = distances[n - 1] + Math.hypot(...minus(at(n), at(n - 1)));
  return distances;
}

/** Rounded positions give a narrow cell no true direction, so directions are taken over at least this far either way. */
const CHORD_KM = 2;
/** The search ends at a step this short, and a step may lose this much to the positions' rounding. */
const [LEAST_STEP_KM, ROUNDING_KM] = [1e-5, 2e-3];

function bySearch([ni, nj]: ColumnGrid['size'], position: ColumnLocator['position'], start: number): Coordinates {
  const [i0, j0] = [start % ni, Math.floor(start / ni)];
  const us = distancesAlong(ni, (i) => position(i, j0));
  const vs = distancesAlong(nj, (j) => position(i0, j));
  const pointAt = (u: number, v: number): Pair => {
    const [i, j] = [indexOn(us, u), indexOn(vs, v)];
    const [a, b] = [Math.min(Math.floor(i), ni - 2), Math.min(Math.floor(j), Math.max(nj - 2, 0))];
    const row = (n: number): Pair => between(position(a, n), position(a + 1, n), i - a);
    return nj > 1 ? between(row(b), row(b + 1), j - b) : row(0);
  };
  const tangent = (axis: Float64Array, at: number, point: (along: number) => Pair): Pair => {
    const [from, to] = [clampTo(axis, at - CHORD_KM), clampTo(axis, at + CHORD_KM)];
    const [north, east] = minus(point(to), point(from));
    return [north / (to - from), east / (to - from)];
  };
  const atEnd = (axis: Float64Array, at: number): boolean => at === axis[0] || at === axis.at(-1);
  /** The coordinate `at`, carried on to `free` if that is past the end at which it stands. */
  const beyond = (axis: Float64Array, at: number, free: number): number =>
    Number.isFinite(free) && Math.abs(clampTo(axis, free) - at) < 10 * LEAST_STEP_KM ? free : at;

  let [u, v] = [us[i0], vs[j0]];
  // Gauss-Newton on the distance, kept inside the grid, with steps halved until they bring the point closer.
  const locate: ColumnLocator['locate'] = (northKm, eastKm) => {
    const target: Pair = [northKm, eastKm];
    let miss = minus(target, pointAt(u, v));
    for (let round = 0; ; round++) {
      const alongU = tangent(us, u, (along) => pointAt(along, v));
      const alongV = nj > 1 ? tangent(vs, v, (along) => pointAt(u, along)) : unitNormal(alongU);
      const determinant = alongU[0] * alongV[1] - alongU[1] * alongV[0];
      const freeU = u + ((miss[0] * alongV[1] - miss[1] * alongV[0]) / determinant || 0);
      const freeV = v + ((miss[1] * alongU[0] - miss[0] * alongU[1]) / determinant || 0);
      let [toU, toV] = [clampTo(us, freeU), clampTo(vs, freeV)];
      const skew = dot(alongU, alongV);
      if (toU !== freeU) toV = clampTo(vs, v + ((dot(miss, alongV) - (toU - u) * skew) / dot(alongV, alongV) || 0));
      if (atEnd(vs, toV)) toU = clampTo(us, u + ((dot(miss, alongU) - (toV - v) * skew) / dot(alongU, alongU) || 0));

      const allowed = Math.hypot(...miss) + (round < 4 ? ROUNDING_KM : 0);
      let closer = false;
      while (!closer && round < 60 && Math.abs(toU - u) + Math.abs(toV - v) > LEAST_STEP_KM) {
        const there = minus(target, pointAt(toU, toV));
        closer = Math.hypot(...there) < allowed;
        if (closer) [u, v, miss] = [toU, toV, there];
        else [toU, toV] = [(u + toU) / 2, (v + toV) / 2];
      }
      if (!closer) return [beyond(us, u, freeU), beyond(vs, v, freeV)];
    }
  };
  return { axes: [us, vs], straightSides: true, locate };
}
