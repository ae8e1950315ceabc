/**
 * What an unknown stands for near a dislocation. With averaged jumps it is the mean over one cell centred on it,
 * which conserves the moment and centroid of every patch on every grid. On a wall there is no cell to centre, and it
 * is the value on the wall. With the paper's crossing test it is the value at a point. Either way it is a mean over a
 * box, so one piece of code serves both.
 */
import type { Place } from '../mesh/brick.ts';
import type { Context } from '../threads/context.ts';
import { REACH } from './polygons.ts';

/** The width of "a point", in cells. */
const THIN = 1e-6;
/** Points lie this far from their nominal place, so that a fault on a grid plane or diagonal falls to one side. */
export const NUDGE = [1e-4, 0.7549e-4, 0.5698e-4] as const;

/** Site n of a list is index n - 2 of the brick, or of the parent counted from the brick's corner. */
export const MARGIN = 2;

/** Intervals of one axis, in the brick's cells. */
export interface Intervals {
  low: Float64Array;
  high: Float64Array;
}

export interface Sites extends Intervals {
  /** The sites in use. */
  first: number;
  end: number;
  /** Site n is nominally the interval from origin + n spacing on. */
  origin: number;
  spacing: number;
  /** For each strip, the site that it lies in, or -1; and its width's share of that site is 1 / `density`. */
  ofStrip: Int8Array;
  density: Float64Array;
}

/** How one axis around a brick is cut up. */
export interface AxisPlan {
  /** Strips that tile the axis. */
  tiling: Intervals;
  /** Strips of no width, numbered after the tiling. */
  thin: Intervals;
  /** Fine centres, fine nodes, coarse centres, coarse nodes. */
  sites: Sites[];
}

function intervals(pairs: number[][]): Intervals {
  return { low: Float64Array.from(pairs, ([low]) => low), high: Float64Array.from(pairs, ([, high]) => high) };
}

function makeSites(strips: number[][], tiled: number, spacing: number, origin: number, extents: number[][]): Sites {
  const ofStrip = Int8Array.from(strips, ([from, to], strip) =>
    extents.findIndex(([low, high]) => from >= low && to <= high && strip >= tiled === high - low < 0.25),
  );
  const density = Float64Array.from(extents, ([low, high]) => 1 / (high - low));
  return { ...intervals(extents), first: 0, end: extents.length, origin, spacing, ofStrip, density };
}

function makePlan(axis: number, averaged: boolean, atLowerWall: boolean, toWall: number): AxisPlan {
  const onWall = (x: number): boolean => x === toWall || (x === 0 && atLowerWall);
  const point = (x: number): number[] => {
    const low = x === toWall ? x - NUDGE[axis] - THIN : x + NUDGE[axis];
    return [low, low + THIN];
  };
  const halves = Array.from({ length: 2 * (8 + 2 * REACH) + 1 }, (_, n) => n / 2 - REACH);
  const tiling = averaged ? halves.slice(1).map((x) => [x - 0.5, x]) : [[-REACH, 8 + REACH]];
  const thin = halves.filter((x) => !averaged || onWall(x)).map(point);
  const sites = [1, 2].flatMap((spacing) =>
    [0.5, 0].map((offset) => {
      const extents = Array.from({ length: 8 / spacing + 2 * MARGIN }, (_, n) => {
        const x = (n - MARGIN + offset) * spacing;
        return averaged && !onWall(x) ? [x - spacing / 2, x + spacing / 2] : point(x);
      });
      return makeSites([...tiling, ...thin], tiling.length, spacing, (offset - MARGIN - 0.5) * spacing, extents);
    }),
  );
  return { tiling: intervals(tiling), thin: intervals(thin), sites };
}

/** Along z in 2-D: one strip, and one site that fills it. */
function makeFlatPlan(): AxisPlan {
  const extents = [
    [-2, -1],
    [-1, 0],
    [0, 1],
  ];
  const only = { ...makeSites([[0, 1]], 1, 1, -MARGIN, extents), first: MARGIN };
  return { tiling: intervals([[0, 1]]), thin: intervals([]), sites: [only, only, only, only] };
}

const plans = new Map<number, AxisPlan>();

export function planAxis({ grid, scheme }: Context, place: Place, axis: number): AxisPlan {
  const averaged = scheme === 'averaged';
  const atLowerWall = place.first[axis] === 0;
  const key = axis >= grid.dim ? -1 : 16 * place.toWall[axis] + 4 * axis + 2 * Number(averaged) + Number(atLowerWall);
  if (!plans.has(key))
    plans.set(key, key < 0 ? makeFlatPlan() : makePlan(axis, averaged, atLowerWall, place.toWall[axis]));
  return plans.get(key)!;
}

export function sitesOf(plan: AxisPlan, node: boolean, coarse: boolean): Sites {
  return plan.sites[(coarse ? 2 : 0) + (node ? 1 : 0)];
}
