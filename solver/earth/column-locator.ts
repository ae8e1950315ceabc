/** Finds points of the local frame among a medium's own columns, so that no grid has to be resampled. */
import { lastAtMost } from '../amr/moduli-table.ts';
import { InputError } from '../input-error.ts';
import { wrapLongitude } from './crs.ts';
import { type Frame, RADIANS } from './frame.ts';
import type { ColumnGrid } from './medium.ts';

type Pair = [number, number];

export interface ColumnLocator {
  size: readonly [number, number];
  /** The grid's column for whole indices. A grid round the globe is turned to put its seam far from the origin. */
  column(i: number, j: number): number;
  /** North and east of a column, in km. */
  position(i: number, j: number): Pair;
  /**
   * Fractional indices. Outside the grid they run on past its edge, and clamping them gives the nearest point of it.
   * Across a single row of columns, j is in km. Each search starts from the last, so ask for neighbours in turn.
   */
  locate(northKm: number, eastKm: number): Pair;
}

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
const clamp = (value: number, most: number): number => Math.min(Math.max(value, 0), most);

/** The index `at`, carried on to `free` if that is past the end at which it stands. */
const beyond = (at: number, free: number, last: number): number =>
  Number.isFinite(free) && ((at < 0.01 && free < 0) || (at > last - 0.01 && free > last)) ? free : at;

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
  const locate = isGraticule(grid) ? onGraticule(grid, frame, column) : bySearch(grid.size, position, nearest);
  return { size: grid.size, column, position, locate };
}

/** Linear between the values of an increasing axis, and on past its ends. */
function indexOn(axis: Float64Array, value: number): number {
  const k = Math.min(lastAtMost(axis, value), axis.length - 2);
  return k + ((value - axis[k]) / (axis[k + 1] - axis[k]) || 0);
}

function onGraticule(
  { size: [ni, nj], x, y }: ColumnGrid,
  frame: Frame,
  column: ColumnLocator['column'],
): ColumnLocator['locate'] {
  const west = x[column(0, 0)];
  const lons = new Float64Array(ni).map((_, i) => x[column(i, 0)] + (x[column(i, 0)] < west ? 360 : 0));
  const lats = new Float64Array(nj).map((_, j) => y[j * ni]);
  const middle = (west + lons[ni - 1]) / 2;
  return (northKm, eastKm) => {
    const [lon, lat] = frame.toLonLat(northKm, eastKm);
    return [indexOn(lons, wrapLongitude(lon, middle)), indexOn(lats, lat)];
  };
}

function bySearch(
  [ni, nj]: ColumnGrid['size'],
  position: ColumnLocator['position'],
  start: number,
): ColumnLocator['locate'] {
  /** The miss from the bilinear point (i, j) to the target, and the point's derivatives. */
  const linearise = (i: number, j: number, target: Pair): { miss: Pair; alongI: Pair; alongJ: Pair } => {
    const a = clamp(Math.floor(i), ni - 2);
    const b = clamp(Math.floor(j), Math.max(nj - 2, 0));
    const above = Math.min(b + 1, nj - 1);
    const left = between(position(a, b), position(a, above), j - b);
    const right = between(position(a + 1, b), position(a + 1, above), j - b);
    const alongI = minus(right, left);
    const near = between(position(a, b), position(a + 1, b), i - a);
    const far = between(position(a, above), position(a + 1, above), i - a);
    return {
      miss: minus(target, between(left, right, i - a)),
      alongI,
      alongJ: nj > 1 ? minus(far, near) : unitNormal(alongI),
    };
  };

  let i = start % ni;
  let j = Math.floor(start / ni);
  // Gauss-Newton on the distance, kept inside the grid, with steps halved until they bring the point closer.
  return (northKm, eastKm) => {
    const target: Pair = [northKm, eastKm];
    let here = linearise(i, j, target);
    for (let round = 0; ; round++) {
      const { miss, alongI, alongJ } = here;
      const determinant = alongI[0] * alongJ[1] - alongI[1] * alongJ[0];
      const freeI = i + ((miss[0] * alongJ[1] - miss[1] * alongJ[0]) / determinant || 0);
      const freeJ = j + ((miss[1] * alongI[0] - miss[0] * alongI[1]) / determinant || 0);
      let toI = clamp(freeI, ni - 1);
      let toJ = clamp(freeJ, nj - 1);
      const skew = dot(alongI, alongJ);
      if (toI !== freeI) toJ = clamp(j + ((dot(miss, alongJ) - (toI - i) * skew) / dot(alongJ, alongJ) || 0), nj - 1);
      if (toJ === 0 || toJ === nj - 1)
        toI = clamp(i + ((dot(miss, alongI) - (toJ - j) * skew) / dot(alongI, alongI) || 0), ni - 1);

      let closer = false;
      while (!closer && round < 60 && Math.abs(toI - i) + Math.abs(toJ - j) > 1e-3) {
        const there = linearise(toI, toJ, target);
        closer = dot(there.miss, there.miss) < dot(miss, miss);
        if (closer) [i, j, here] = [toI, toJ, there];
        else [toI, toJ] = [(i + toI) / 2, (j + toJ) / 2];
      }
      if (closer) continue;
      return [beyond(i, freeI, ni - 1), beyond(j, freeJ, nj - 1)];
    }
  };
}
