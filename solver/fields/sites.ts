/** Points at which fields are sampled. */
export interface Sites {
  /** x, y, z in the solver's frame. */
  xyz: Float64Array;
  /** The unit vector toward true north at each point: x, y. */
  north: Float64Array;
}

/** One horizontal position in the solver's frame, and true north there: x, y, northX, northY. */
export type Station = readonly [number, number, number, number];

export const emptySites = (count: number): Sites => ({
  xyz: new Float64Array(3 * count),
  north: new Float64Array(2 * count),
});

export function setSite({ xyz, north }: Sites, index: number, station: Station, z: number): void {
  xyz[3 * index] = station[0];
  xyz[3 * index + 1] = station[1];
  xyz[3 * index + 2] = z;
  north[2 * index] = station[2];
  north[2 * index + 1] = station[3];
}

export const someSites = ({ xyz, north }: Sites, start: number, end: number): Sites => ({
  xyz: xyz.subarray(3 * start, 3 * end),
  north: north.subarray(2 * start, 2 * end),
});

const isNowhere = ([x]: Station): boolean => Number.isNaN(x);

/** Five centimetres near the source. It loosens far away, where the field is flat and projections bend sharply. */
const toleranceKm = (at: Station): number => 5e-5 * (1 + ((at[0] ** 2 + at[1] ** 2) / 300 ** 2) ** 2);

/** Through three evenly spaced values, as t goes from 0 to 1. */
const parabola = (start: number, middle: number, end: number, t: number): number =>
  start + t * (4 * middle - 3 * start - end + t * (2 * (start + end) - 4 * middle));

/** Writes one number of every site from `from` to `to`, which need not be whole. */
function writeParabola(
  values: Float64Array,
  width: number,
  offset: number,
  from: number,
  to: number,
  start: number,
  middle: number,
  end: number,
): void {
  const step = 1 / (to - from);
  for (let site = Math.ceil(from); site <= to; site++) {
    values[width * site + offset] = parabola(start, middle, end, (site - from) * step);
  }
}

function liesOn(start: Station, middle: Station, end: Station, t: number, exact: Station): boolean {
  const miss = (c: number): number => Math.abs(parabola(start[c], middle[c], end[c], t) - exact[c]);
  const tolerance = toleranceKm(exact);
  return miss(0) + miss(1) < tolerance && miss(2) + miss(3) < 1e-3 * tolerance + 1e-6;
}

/**
 * Fills `count` sites from `first` on with points along a smooth curve. Projecting each one would cost more than
 * sampling it, so the curve is cut into parabolas, each checked against the projection at its quarter points.
 */
export function setRow(
  sites: Sites,
  first: number,
  count: number,
  z: number,
  stationAt: (column: number) => Station,
): void {
  const at = (site: number): Station => stationAt(site - first);
  const fill = (from: number, to: number, start: Station, middle: Station, end: Station): void => {
    if (to - from < 4) {
      for (let site = Math.ceil(from); site <= to; site++) setSite(sites, site, at(site), z);
      return;
    }
    const early = at(0.75 * from + 0.25 * to);
    const late = at(0.25 * from + 0.75 * to);
    const fits = liesOn(start, middle, end, 0.25, early) && liesOn(start, middle, end, 0.75, late);
    if (fits || (to - from < 64 && [start, early, middle, late, end].every(isNowhere))) {
      for (let c = 0; c < 2; c++) {
        writeParabola(sites.xyz, 3, c, from, to, start[c], middle[c], end[c]);
        writeParabola(sites.north, 2, c, from, to, start[2 + c], middle[2 + c], end[2 + c]);
      }
      for (let site = Math.ceil(from); site <= to; site++) sites.xyz[3 * site + 2] = z;
    } else {
      fill(from, (from + to) / 2, start, early, middle);
      fill((from + to) / 2, to, middle, late, end);
    }
  };
  const last = first + count - 1;
  fill(first, last, at(first), at((first + last) / 2), at(last));
}
