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

/** Two centimetres near the source. It loosens far away, where the field is flat and projections bend sharply. */
const toleranceKm = ([x, y]: Station): number => 2e-5 * (1 + ((x * x + y * y) / 300 ** 2) ** 2);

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
  const { xyz, north } = sites;
  const fill = (from: number, to: number, start: Station, middle: Station, end: Station): void => {
    const [lowest, highest] = [Math.ceil(from), Math.floor(to)];
    if (to - from < 4) {
      for (let column = lowest; column <= highest; column++) setSite(sites, first + column, stationAt(column), z);
      return;
    }
    const [early, late] = [stationAt(0.75 * from + 0.25 * to), stationAt(0.25 * from + 0.75 * to)];
    const slope = start.map((value, c) => 4 * middle[c] - 3 * value - end[c]);
    const bend = start.map((value, c) => 2 * (value + end[c]) - 4 * middle[c]);
    const on = (c: number, t: number): number => start[c] + t * (slope[c] + t * bend[c]);
    const fits = (exact: Station, t: number): boolean =>
      Math.hypot(on(0, t) - exact[0], on(1, t) - exact[1]) < toleranceKm(exact) &&
      Math.hypot(on(2, t) - exact[2], on(3, t) - exact[3]) < 1e-3 * toleranceKm(exact) + 1e-6;
    const unmapped = to - from < 64 && [start, early, middle, late, end].every(isNowhere);
    if (!unmapped && !(fits(early, 0.25) && fits(late, 0.75))) {
      fill(from, (from + to) / 2, start, early, middle);
      fill((from + to) / 2, to, middle, late, end);
      return;
    }
    for (let column = lowest; column <= highest; column++) {
      const t = (column - from) / (to - from);
      const site = first + column;
      xyz[3 * site] = on(0, t);
      xyz[3 * site + 1] = on(1, t);
      xyz[3 * site + 2] = z;
      north[2 * site] = on(2, t);
      north[2 * site + 1] = on(3, t);
    }
  };
  fill(0, count - 1, stationAt(0), stationAt((count - 1) / 2), stationAt(count - 1));
}
