/**
 * What the cubic through the stencil misses beside a sideways step in the medium, where the displacement has a kink.
 *
 * The traction across a step and the derivatives along it are smooth. Held at the point's own values, they give the
 * slope across the step in each rock, and its integral is a kinked field. What the cubic makes of that field is the
 * cubic's error.
 */
import * as at from '../kernels/layout.ts';
import { changesWithin, hasNarrowRamp } from '../medium/contrasts.ts';
import { placeInTable } from '../medium/table.ts';
import { levelOf } from '../mesh/brick.ts';
import { cellSize } from '../mesh/grid.ts';
import { openProfiles, type ColumnCache } from '../operator/profiles.ts';
import {
  averageAlong,
  columnAt,
  endsCrossed,
  makeColumn,
  MOST_PIECES,
  ORTHOTROPIC,
} from '../operator/upright-layers.ts';
import type { ModuliTable } from '../problem.ts';
import type { Context } from '../threads/context.ts';
import { makeLinks, slopeAcross, smoothGradient, stencilLine, stencilPoint, tractionAcross } from './tractions.ts';

/** The stencil reaches this many cells from its point. */
const REACH = 2;

const places = new Float64Array(6);
const box = new Float64Array(4);
const line = new Float64Array(4);
const links = makeLinks();
const rock = makeColumn();
const gradient = new Float64Array(9);
const traction = new Float64Array(3);

/** Bit 0 is set if a step faces mostly along x within `reach` of the point and is narrower than that, and bit 1 if one faces mostly along y. */
function stepsNear({ contrasts, moduli }: Context, x: number, y: number, reach: number): number {
  placeInTable(moduli as ModuliTable, x, y, places);
  placeInTable(moduli as ModuliTable, x + reach, y, places, 2);
  placeInTable(moduli as ModuliTable, x, y + reach, places, 4);
  let axes = 0;
  for (let n = 0; n < 2; n++) {
    const [alongX, alongY] = [Math.abs(places[2 + n] - places[n]), Math.abs(places[4 + n] - places[n])];
    const span = Math.max(alongX, alongY);
    box[n] = places[n] - span;
    box[2 + n] = places[n] + span;
    if (hasNarrowRamp(contrasts!.steps[n], box[n], box[2 + n], reach)) axes |= alongX >= alongY ? 1 : 2;
  }
  return axes && changesWithin(contrasts!, moduli as ModuliTable, box) ? axes : 0;
}

/** Leaves in `rock` the stiffness between two places along an axis, which are counted from the point. */
function averageBetween(profiles: ColumnCache, x: number, y: number, axis: number, from: number, to: number): void {
  placeInTable(profiles.table, axis ? x : x + from, axis ? y + from : y, line);
  placeInTable(profiles.table, axis ? x : x + to, axis ? y + to : y, line, 2);
  const stride = Math.max(1, Math.floor(endsCrossed(profiles.context.contrasts!, line) / MOST_PIECES));
  averageAlong(profiles, line, axis, stride, rock);
}

/** As `stepsNear`, within the reach of any stencil that the point may get. */
function stepsInReach(context: Context, x: number, y: number, z: number): number {
  const { contrasts, grid, kernels, scratch } = context;
  const leaf = contrasts?.hasSteps ? kernels.findLeaf(scratch, x, y, z) : 0;
  if (!leaf) return 0;
  // Beside a coarse-fine boundary the stencil is on the next coarser level.
  const level = levelOf(context, leaf);
  return stepsNear(context, x, y, REACH * 2 * Math.max(cellSize(grid, level, 0), cellSize(grid, level, 1)));
}

/** How far the first of the stencil's centres, or of its nodes, lies from the point. */
const firstSite = (context: Context, axis: number, nodes: boolean, cell: number): number =>
  cell *
  (context.i32[stencilLine(context, axis, nodes) + at.LINE_FIRST] + (nodes ? 0 : 0.5) - stencilPoint(context, axis));

/** If a step crosses the stencil along an axis, fills `links`, `gradient` and `traction`, and returns the rock around it. */
function crossStep(
  context: Context,
  x: number,
  y: number,
  z: number,
  axis: number,
): { profiles: ColumnCache; cell: number } | undefined {
  const { grid, i32, kernels, scratch } = context;
  const brick = kernels.differentiate(scratch, x, y, z, axis);
  const level = levelOf(context, brick);
  const cell = cellSize(grid, level, axis);
  const whole = i32[stencilLine(context, axis, false) + at.LINE_COUNT] === 4;
  if (!whole || !((stepsNear(context, x, y, REACH * cell) >> axis) & 1)) return undefined;
  const depth = 8 * i32[brick + at.POSITION + 2] + Math.floor(stencilPoint(context, 2));
  const profiles = openProfiles(context, level, depth, 1);
  for (let link = 0; link < 6; link++) {
    const from = firstSite(context, axis, link >= 3, cell) + (link % 3) * cell;
    averageBetween(profiles, x, y, axis, from, from + cell);
    links.set(rock.subarray(0, ORTHOTROPIC), link * ORTHOTROPIC);
  }
  smoothGradient(context, axis, gradient, 0);
  tractionAcross(context, axis, links, false, traction);
  return { profiles, cell };
}

/** Corrects the displacement at `out[to]`. */
export function addKinks(context: Context, x: number, y: number, z: number, out: Float64Array, to: number): void {
  for (let axis = 0, axes = stepsInReach(context, x, y, z); axis < 2; axis++) {
    const step = (axes >> axis) & 1 && crossStep(context, x, y, z, axis);
    for (let i = 0; step && i < 3; i++) {
      const first = firstSite(context, axis, i === axis, step.cell);
      averageBetween(step.profiles, x, y, axis, 0, first);
      // The kinked field is zero at the point.
      let value = first * slopeAcross(axis, i, traction, rock, 0, gradient);
      for (let site = 0; site < 4; site++) {
        out[to + i] -= context.f32[stencilLine(context, axis, i === axis) + at.LINE_WEIGHTS + site] * value;
        const link = ((i === axis ? 3 : 0) + site) * ORTHOTROPIC;
        if (site < 3) value += step.cell * slopeAcross(axis, i, traction, links, link, gradient);
      }
    }
  }
}

/** Corrects the gradient at `out[to]`. */
export function addStrainJumps(context: Context, x: number, y: number, z: number, out: Float64Array, to: number): void {
  for (let axis = 0, axes = stepsInReach(context, x, y, z); axis < 2; axis++) {
    const step = (axes >> axis) & 1 && crossStep(context, x, y, z, axis);
    if (!step) continue;
    columnAt(step.profiles, places[0], places[1], rock);
    for (let i = 0; i < 3; i++)
      out[to + 3 * i + axis] += slopeAcross(axis, i, traction, rock, 0, gradient) - gradient[3 * i + axis];
  }
}
