/** The displacement at the stencil's point, with every offset sharp. */
import { stepToPoint } from '../jumps/shadow.ts';
import { MARGIN, NUDGE, planAxis, sitesOf } from '../jumps/sites.ts';
import { placeOf } from '../mesh/brick.ts';
import type { Context } from '../threads/context.ts';
import { fetchPotential, nearbyPotentials, planeSum } from './nearby-jumps.ts';
import { fetchValues, lineOf, stencil } from './stencil.ts';

const values = new Float64Array(64);
const crossed = new Float64Array(64);
const site = new Float64Array(6);
const point = new Float64Array(3);

/** Takes off each value the slip crossed from the nearest site to it, along z, then y, then x. */
function continueFrom(nearest: number[], potentials: Float64Array[], component: number): void {
  const [i, j, k] = nearest;
  fetchPotential(potentials[3 * component], component, crossed);
  for (let n = 0; n < 64; n++) values[n] -= crossed[n] - crossed[(n & ~3) + i];
  fetchPotential(potentials[3 * component + 1], component, crossed);
  for (let n = 0; n < 64; n++) values[n] -= crossed[(n & ~3) + i] - crossed[(n & ~15) + 4 * j + i];
  fetchPotential(potentials[3 * component + 2], component, crossed);
  for (let n = 0; n < 64; n++) values[n] -= crossed[(n & ~15) + 4 * j + i] - crossed[16 * k + 4 * j + i];
}

/** Makes `values` a smooth field, and returns the step from that field to the point's own side of each fault. */
function removeJumps(context: Context, potentials: Float64Array[], component: number): number {
  const place = placeOf(context, stencil.brick);
  const nearest = [0, 1, 2].map((axis) => {
    const node = axis === component;
    const { first, count } = lineOf(component, axis);
    const n = Math.min(Math.floor(stencil.point[axis] + (node ? 0.5 : 0)) - first, count - 1);
    const { low, high } = sitesOf(planAxis(context, place, axis), node, false);
    site[axis] = low[first + n + MARGIN];
    site[axis + 3] = high[first + n + MARGIN];
    // A point on a fault is moved to one side of it.
    point[axis] = Math.min(stencil.point[axis] + NUDGE[axis] / 100, place.toWall[axis] - NUDGE[axis] / 100);
    return n;
  });
  continueFrom(nearest, potentials, component);
  return stepToPoint(context, stencil.brick, place, component, site, point);
}

export function displacementHere(context: Context, out: Float64Array, to: number): void {
  const { dim, aspect } = context.grid;
  const potentials = nearbyPotentials(context);
  out[to + 2] = 0;
  for (let component = 0; component < dim; component++) {
    fetchValues(context, component, values);
    let sum = potentials ? removeJumps(context, potentials, component) : 0;
    const x = lineOf(component, 0).weights;
    const y = lineOf(component, 1).weights;
    const z = lineOf(component, 2).weights;
    for (let k = 0; k < 4; k++) sum += z[k] * planeSum(values, k, x, y);
    out[to + component] = sum / aspect[component];
  }
}
