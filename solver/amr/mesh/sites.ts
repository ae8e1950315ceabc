/**
 * What an unknown stands for near a dislocation. With averaged jumps it is the mean over one cell centred on it,
 * which conserves the moment and centroid of every patch on every grid. On a wall there is no cell to centre, and it
 * is the value on the wall. With the paper's crossing test it is the value at a point. Either way it is a mean over a
 * box, so one piece of code serves both.
 */
import * as at from '../kernels/layout.ts';
import type { Interval } from '../../base/extent.ts';
import type { Context } from '../threads/context.ts';
import type { Walls } from './weights.ts';

/** The width of "a point", in cells. */
const THIN = 1e-6;
/** Points lie this far from their nominal place, so that a fault on a grid plane or diagonal falls to one side. */
const NUDGE = [1e-4, 0.7549e-4, 0.5698e-4];
const SITE_COUNT = 12;
const MARGIN = 2;

export function writeSites(
  { i32, f32, f64, scheme }: Context,
  table: number,
  axis: number,
  { flat, atLowerWall, toWall }: Walls,
): void {
  const averaged = flat || scheme === 'averaged';
  const isPoint = (x: number): boolean => !flat && (!averaged || x === toWall || (x === 0 && atLowerWall));
  const point = (x: number): Interval => {
    const low = x === toWall ? x - NUDGE[axis] - THIN : x + NUDGE[axis];
    return [low, low + THIN];
  };
  // Half cells, because the ends of every site's interval lie on them.
  const span = 8 + 2 * at.REACH;
  const [start, width, count] = flat ? [0, 1, 1] : averaged ? [-at.REACH, 0.5, 2 * span] : [-at.REACH, span, 1];
  const tiling = Array.from({ length: count }, (_, n): Interval => [start + n * width, start + (n + 1) * width]);
  const thin = Array.from({ length: 2 * span + 1 }, (_, n) => n / 2 - at.REACH)
    .filter(isPoint)
    .map(point);
  f64.set([start, width], (table + at.TILING) / 2);
  i32.set([count, thin.length], table + at.TILING_COUNT);
  f64.set(thin.flat(), (table + at.THIN_STRIPS) / 2);

  for (let set = 0; set < 4; set++) {
    const spacing = set >= 2 && !flat ? 2 : 1;
    const offset = set % 2 === 0 || flat ? 0.5 : 0;
    const sites = Array.from({ length: SITE_COUNT }, (_, n): Interval => {
      const x = (n - MARGIN + offset) * spacing;
      return isPoint(x) ? point(x) : [x - spacing / 2, x + spacing / 2];
    });
    const entries = sites.flatMap(([low, high]) => [low, high, 1 / (high - low)]);
    f64.set([(offset - MARGIN - 0.5) * spacing, 1 / spacing, ...entries], (table + at.SITES + set * at.SITE_WORDS) / 2);
    [...tiling, ...thin].forEach(([from, to], strip) => {
      const site = sites.findIndex(
        ([low, high]) => from >= low && to <= high && (strip < count || high - low < 2 * THIN),
      );
      if (site < 0) return;
      i32[table + at.STRIP_SITES + 8 * strip + 2 * set] = 4 * site * SITE_COUNT ** axis;
      f32[table + at.STRIP_SITES + 8 * strip + 2 * set + 1] = entries[3 * site + 2];
    });
  }
}

/** The interval of the brick's site at `x`, a whole or half number of its cells. */
export function siteExtent({ i32, f64 }: Context, brick: number, axis: number, x: number): Interval {
  const sites = i32[brick + at.AXIS_TABLES + axis] + at.SITES + (Number.isInteger(x) ? at.SITE_WORDS : 0);
  const entry = sites / 2 + 2 + 3 * (Math.floor(x) + MARGIN);
  return [f64[entry], f64[entry + 1]];
}
