/**
 * The dislocations around a brick, cut so finely that every weight in the method is linear on each piece.
 * A piece then acts exactly like a point source at its centroid.
 */
import type { Place } from '../mesh/brick.ts';
import { AXES } from '../mesh/grid.ts';
import type { Context } from '../threads/context.ts';
import { areaAndCentroid, clipToSlab, polygonBuffer } from './clip.ts';
import { localPolygon, polygonsOf } from './polygons.ts';
import { planAxis, type AxisPlan, type Intervals } from './sites.ts';

/** The pieces that a line along one axis can cross. */
export interface Crossings {
  count: number;
  /** 2 each: the strips along the next two axes, in cyclic order. */
  strips: Int32Array;
  /** 4 each: the centroid along the axis, then the jump times the area seen along it. */
  values: Float64Array;
}

export interface Pieces {
  plans: AxisPlan[];
  along: Crossings[];
}

const along: Crossings[] = AXES.map(() => ({
  count: 0,
  strips: new Int32Array(8192),
  values: new Float64Array(16384),
}));
const buffers = [polygonBuffer(), polygonBuffer(), polygonBuffer(), polygonBuffer()];
const strip = new Int32Array(3);
const shape = new Float64Array(6);
const jump = new Float64Array(3);

function record(axis: number): void {
  const list = along[axis];
  if (2 * list.count === list.strips.length) {
    const { strips, values } = list;
    (list.strips = new Int32Array(2 * strips.length)).set(strips);
    (list.values = new Float64Array(2 * values.length)).set(values);
  }
  const n = list.count++;
  list.strips[2 * n] = strip[(axis + 1) % 3];
  list.strips[2 * n + 1] = strip[(axis + 2) % 3];
  list.values[4 * n] = shape[3 + axis];
  for (let i = 0; i < 3; i++) list.values[4 * n + 1 + i] = jump[i] * shape[axis];
}

/** Cuts buffers[axis] along that axis and the later ones. `open` has a bit for each axis not yet cut thin. */
function cut(plans: AxisPlan[], axis: number, count: number, open: number): void {
  const polygon = buffers[axis];
  if (axis === 3) {
    areaAndCentroid(polygon, count, shape, 0);
    for (let n = 0; n < 3; n++) if ((open >> n) & 1 && shape[n] !== 0) record(n);
    return;
  }
  let low = Infinity;
  let high = -Infinity;
  for (let n = axis; n < 3 * count; n += 3) {
    low = Math.min(low, polygon[n]);
    high = Math.max(high, polygon[n]);
  }
  const { tiling, thin } = plans[axis];
  cutStrips(plans, axis, count, open, tiling, 0, low, high);
  if (open !== 1 << axis) cutStrips(plans, axis, count, open & ~(1 << axis), thin, tiling.low.length, low, high);
}

function cutStrips(
  plans: AxisPlan[],
  axis: number,
  count: number,
  open: number,
  strips: Intervals,
  numbered: number,
  low: number,
  high: number,
): void {
  const from = buffers[axis];
  const to = buffers[axis + 1];
  // A strip holds its lower end and not its upper one, so a polygon that lies in a cutting plane is counted once.
  for (let n = 0; n < strips.low.length && strips.low[n] <= high; n++) {
    if (strips.high[n] <= low) continue;
    let kept = count;
    if (low >= strips.low[n] && high <= strips.high[n]) for (let m = 0; m < 3 * count; m++) to[m] = from[m];
    else kept = clipToSlab(from, count, axis, strips.low[n], strips.high[n], to);
    strip[axis] = numbered + n;
    if (kept >= 3) cut(plans, axis + 1, kept, open);
  }
}

/** The pieces within `reach` cells of a brick. They are overwritten by the next call. */
export function piecesAround(context: Context, brick: number, place: Place, reach: number): Pieces {
  const plans = AXES.map((axis) => planAxis(context, place, axis));
  for (const list of along) list.count = 0;
  for (const polygon of polygonsOf(context, brick)) {
    let count = localPolygon(context, place, polygon, buffers[0]);
    for (let axis = 0; axis < 3; axis++) {
      count = clipToSlab(buffers[0], count, axis, -reach, 8 + reach, buffers[0]);
      jump[axis] = context.polygons.jumps[3 * polygon + axis];
    }
    if (count >= 3) cut(plans, 0, count, 7);
  }
  return { plans, along };
}
