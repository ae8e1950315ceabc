/**
 * Backus's average for layers that stand upright, across x or y.
 *
 * Across layers normal to axis a, the tractions σ_aa, σ_ab, σ_ac and the strains ε_bb, ε_cc, ε_bc are continuous. Hooke's
 * law is solved for the other six in terms of these, and those coefficients average by thickness:
 *
 *   1 / C_aa     C_ab / C_aa     C_bc − C_ab C_ac / C_aa     1 / G_ab     1 / G_ac     G_bc
 *
 * The result is orthotropic, and exact for fields that are smooth along the layers, however thin they are.
 */
import * as at from '../kernels/layout.ts';
import { countUpTo, type Contrasts } from '../medium/contrasts.ts';
import { addProfileAt, type ColumnCache } from './profiles.ts';

/** An orthotropic stiffness is C_xx, C_yy, C_zz, C_xy, C_xz, C_yz, and then the shear moduli G_xy, G_xz, G_yz. */
export const ORTHOTROPIC = 9;
export const normalAt = (i: number, j: number): number => (i === j ? i : 2 + i + j);
export const shearAt = (i: number, j: number): number => 5 + i + j;

/** One stiffness for each of up to ten cells down a column. G_xz and G_yz are those at the cell's top. */
export type Column = Float64Array;
export const makeColumn = (): Column => new Float64Array(10 * ORTHOTROPIC);

/** Adds `weight` times the exchanged form of `from` to `to`. With a `sign` of 1 the same steps undo the exchange. */
function addExchanged(to: Column, from: Column, cells: number, a: number, weight: number, sign: number): void {
  const b = 1 - a;
  for (let n = 0; n < cells * ORTHOTROPIC; n += ORTHOTROPIC) {
    const soft = 1 / from[n + a];
    const ab = from[n + 3];
    const az = from[n + 4 + a];
    to[n + a] += weight * soft;
    to[n + 3] += weight * ab * soft;
    to[n + 4 + a] += weight * az * soft;
    to[n + b] += weight * (from[n + b] + sign * ab * ab * soft);
    to[n + 2] += weight * (from[n + 2] + sign * az * az * soft);
    to[n + 4 + b] += weight * (from[n + 4 + b] + sign * ab * az * soft);
    to[n + 6] += weight / from[n + 6];
    to[n + 7 + a] += weight / from[n + 7 + a];
    to[n + 7 + b] += weight * from[n + 7 + b];
  }
}

/** A stack of layers normal to x or y, as it is being summed. */
export class Layers {
  private readonly sum = makeColumn();

  constructor(private readonly axis: number) {}

  /** `share` is the layer's part of the stack's thickness. */
  add(layer: Column, cells: number, share: number): void {
    addExchanged(this.sum, layer, cells, this.axis, share, -1);
  }

  /** Writes the stiffness of the stack, and starts a new one. */
  finish(cells: number, out: Column): void {
    addExchanged(out.fill(0), this.sum, cells, this.axis, 1, 1);
    this.sum.fill(0);
  }
}

/** The column at the table's own (u, v). */
export function columnAt(profiles: ColumnCache, u: number, v: number, out: Column): void {
  const { f32, scratch } = profiles.context;
  const profile = scratch + at.STAGE;
  for (let n = 0; n < at.COLUMN_WORDS; n++) f32[profile + n] = 0;
  addProfileAt(profiles, u, v, profile);
  for (let cell = 0; cell < profiles.stack.count; cell++) {
    const from = profile + cell * at.STIFFNESSES;
    const to = cell * ORTHOTROPIC;
    out[to] = out[to + 1] = f32[from + at.C11];
    out[to + 2] = f32[from + at.C33];
    out[to + 3] = f32[from + at.C11] - 2 * f32[from + at.C66];
    out[to + 4] = out[to + 5] = f32[from + at.C13];
    out[to + 6] = f32[from + at.C66];
    out[to + 7] = out[to + 8] = f32[from + at.C44];
  }
}

/** A straight line in the table's own coordinates: u and v at its start, then at its end. */
export type TableLine = Float64Array;

/** An average over more pieces of the table than this takes every so many together. */
export const MOST_PIECES = 36;

/** How many ends of ramps a line crosses. */
export function endsCrossed({ cuts: ramps }: Contrasts, line: TableLine): number {
  const along = (axis: number): number =>
    Math.abs(countUpTo(ramps[axis], line[2 + axis]) - countUpTo(ramps[axis], line[axis]));
  return along(0) + along(1);
}

/** Cuts a line at every `stride`th end of a ramp. Gives the cuts as shares of its length, from 0 to 1. */
export function cutAtRamps({ cuts: ramps }: Contrasts, line: TableLine, stride: number): number[] {
  const cuts = [0, 1];
  for (let axis = 0; axis < 2; axis++) {
    const from = line[axis];
    const to = line[2 + axis];
    const end = countUpTo(ramps[axis], Math.max(from, to));
    for (let n = countUpTo(ramps[axis], Math.min(from, to)) + (stride >> 1); n < end; n += stride)
      cuts.push((ramps[axis][n] - from) / (to - from));
  }
  return cuts.length > 2 ? cuts.sort((a, b) => a - b) : cuts;
}

const layer = makeColumn();
const STACKS = [new Layers(0), new Layers(1)];

/** The column of the layers that a line along x or y passes through. Each is taken at its middle. */
export function averageAlong(profiles: ColumnCache, line: TableLine, axis: number, stride: number, out: Column): void {
  const cuts = cutAtRamps(profiles.context.contrasts!, line, stride);
  const { count } = profiles.stack;
  for (let n = 1; n < cuts.length; n++) {
    if (cuts[n] === cuts[n - 1]) continue;
    const t = (cuts[n - 1] + cuts[n]) / 2;
    const u = line[0] + t * (line[2] - line[0]);
    const v = line[1] + t * (line[3] - line[1]);
    columnAt(profiles, u, v, cuts.length > 2 ? layer : out);
    if (cuts.length > 2) STACKS[axis].add(layer, count, cuts[n] - cuts[n - 1]);
  }
  if (cuts.length > 2) STACKS[axis].finish(count, out);
}
