/**
 * The stiffnesses of a brick's cells and edges where a table changes sideways faster than the cells can follow.
 *
 * Each is averaged over its own control volume, which is made of four quarters of cells: as layers across x, and those
 * as layers across y. Whether a stiffness is averaged, and its value, depend on its place alone, so neighbouring bricks
 * agree on those that they share and no force is lost between them.
 */
import * as at from '../kernels/layout.ts';
import { clamp } from '../../base/extent.ts';
import { changesWithin, hasNarrowRamp } from '../medium/contrasts.ts';
import { placeInTable } from '../medium/table.ts';
import { coordinate, type BrickPlace } from '../mesh/brick.ts';
import { cellSize } from '../mesh/grid.ts';
import type { ColumnCache } from './profiles.ts';
import {
  averageAlong,
  cutAtRamps,
  endsCrossed,
  Layers,
  makeColumn,
  MOST_PIECES,
  ORTHOTROPIC,
  type Column,
  type TableLine,
} from './upright-layers.ts';

/** Half cells along each side of the brick and its halo. Quarter (a, b) is number SIDE b + a. */
const SIDE = 20;

/** u and v at the corners of the quarters. */
const corners = new Float64Array(2 * (SIDE + 1) ** 2);
const sharp = new Uint8Array(SIDE * SIDE);
const averaged = new Uint8Array(SIDE * SIDE);
const quarters: Column[] = [];
const box = new Float64Array(4);
const line: TableLine = new Float64Array(4);
const [row, whole] = [makeColumn(), makeColumn()];
/** A cell's two quarters and its two halves, and a quarter's rows. */
const [pair, halves, rows] = [new Layers(0), new Layers(1), new Layers(1)];

/** Finds every `step`th corner. Beyond a wall the quarters have no width. */
function placeCorners({ context: { grid }, table }: ColumnCache, place: BrickPlace, step: number): void {
  const along = (axis: number, half: number): number =>
    coordinate(grid, place, axis, clamp(half / 2 - 1, -place.first[axis], place.toWall[axis]));
  for (let b = 0; b <= SIDE; b += step)
    for (let a = 0; a <= SIDE; a += step)
      placeInTable(table, along(0, a), along(1, b), corners, 2 * (b * (SIDE + 1) + a));
}

/** Whether a contrast comes within `margin` of the square of `width` quarters that starts at (a, b). */
function meetsContrast(
  { context, table }: ColumnCache,
  a: number,
  b: number,
  width: number,
  cell: number,
  margin: number,
): boolean {
  const contrasts = context.contrasts!;
  let narrow = false;
  for (let axis = 0; axis < 2; axis++) {
    const near = 2 * (b * (SIDE + 1) + a) + axis;
    const far = near + 2 * width * (SIDE + 1);
    box[axis] = Math.min(corners[near], corners[near + 2 * width], corners[far], corners[far + 2 * width]) - margin;
    box[2 + axis] = Math.max(corners[near], corners[near + 2 * width], corners[far], corners[far + 2 * width]) + margin;
    narrow ||= hasNarrowRamp(contrasts.ramps[axis], box[axis], box[2 + axis], cell);
  }
  return narrow && changesWithin(contrasts, table, box);
}

/** The line through a quarter along an axis, at the share `t` of the way across it. */
function lineThrough(quarter: number, axis: number, t: number): TableLine {
  const first = 2 * (quarter + Math.floor(quarter / SIDE));
  const along = axis ? 2 * (SIDE + 1) : 2;
  const across = axis ? 2 : 2 * (SIDE + 1);
  for (let n = 0; n < 4; n++) {
    const from = first + (n >> 1) * along + (n & 1);
    line[n] = corners[from] + t * (corners[from + across] - corners[from]);
  }
  return line;
}

function columnOf(profiles: ColumnCache, quarter: number): Column {
  const out = (quarters[quarter] ??= makeColumn());
  if (averaged[quarter]) return out;
  averaged[quarter] = 1;
  const contrasts = profiles.context.contrasts!;
  // Where ramps adjoin, each row of columns is the end of two.
  const nx = 1 + endsCrossed(contrasts, lineThrough(quarter, 0, 0.5)) / 2;
  const ny = 1 + endsCrossed(contrasts, lineThrough(quarter, 1, 0.5)) / 2;
  const thinning = Math.ceil(Math.max(Math.sqrt((nx * ny) / MOST_PIECES), Math.max(nx, ny) / MOST_PIECES));
  const stride = thinning > 1 ? 2 * thinning : 1;
  const cuts = cutAtRamps(contrasts, line, stride);
  for (let n = 1; n < cuts.length; n++) {
    if (cuts[n] === cuts[n - 1]) continue;
    const alongX = lineThrough(quarter, 0, (cuts[n - 1] + cuts[n]) / 2);
    averageAlong(profiles, alongX, 0, stride, cuts.length > 2 ? row : out);
    if (cuts.length > 2) rows.add(row, 10, cuts[n] - cuts[n - 1]);
  }
  if (cuts.length > 2) rows.finish(10, out);
  return out;
}

const isSharp = (first: number): boolean =>
  (sharp[first] | sharp[first + 1] | sharp[first + SIDE] | sharp[first + SIDE + 1]) !== 0;

/** The six normal stiffnesses of the cells whose first quarter is given, down one column of the drafts. */
function averageCells(profiles: ColumnCache, first: number, to: number): void {
  for (let start = first; start <= first + SIDE; start += SIDE) {
    pair.add(columnOf(profiles, start), 9, 0.5);
    pair.add(columnOf(profiles, start + 1), 9, 0.5);
    pair.finish(9, whole);
    halves.add(whole, 9, 0.5);
  }
  halves.finish(9, whole);
  const { f32 } = profiles.context;
  for (let z = 0; z < 9; z++)
    for (let n = 0; n < 6; n++) f32[to + n * at.DRAFT_WORDS + 81 * z] = whole[z * ORTHOTROPIC + n];
}

/** One shear modulus of the edges: a harmonic mean across each axis that it shears, and a plain one along the other. */
function averageEdges(profiles: ColumnCache, first: number, modulus: number, to: number): void {
  const { f32 } = profiles.context;
  const [a, d] = [columnOf(profiles, first), columnOf(profiles, first + SIDE + 1)];
  // The pairs (a, b) and (c, d) lie across x, or for G_yz across y.
  const b = columnOf(profiles, first + (modulus === 8 ? SIDE : 1));
  const c = columnOf(profiles, first + (modulus === 8 ? 1 : SIDE));
  for (let z = 0, n = ORTHOTROPIC + modulus; z < 9; z++, n += ORTHOTROPIC) {
    const near = 1 / a[n] + 1 / b[n];
    const far = 1 / c[n] + 1 / d[n];
    f32[to + modulus * at.DRAFT_WORDS + 81 * z] = modulus === 6 ? 4 / (near + far) : 1 / near + 1 / far;
  }
}

/** Fills the scratch's AVERAGED for the brick that `profiles` were opened for. False if it meets no contrast. */
export function averageContrasts(profiles: ColumnCache, place: BrickPlace): boolean {
  const { contrasts, f32, grid, scratch } = profiles.context;
  const cell = Math.max(cellSize(grid, place.level, 0), cellSize(grid, place.level, 1));
  if (!contrasts || contrasts.narrowest >= cell) return false;
  placeCorners(profiles, place, SIDE);
  if (!meetsContrast(profiles, 0, 0, SIDE, cell, 2 * cell)) return false;
  placeCorners(profiles, place, 1);
  for (let n = 0; n < sharp.length; n++)
    sharp[n] = Number(meetsContrast(profiles, n % SIDE, (n / SIDE) | 0, 1, cell, 0));
  if (!sharp.includes(1)) return false;

  averaged.fill(0);
  f32.fill(NaN, scratch + at.AVERAGED, scratch + at.AVERAGED + ORTHOTROPIC * at.DRAFT_WORDS);
  for (let y = 0; y < 9; y++) {
    for (let x = 0; x < 9; x++) {
      // A draft's cells count from -1 and its edges from 0, so an edge's quarters lie half a cell on along the axes that it shears.
      const first = 2 * (y * SIDE + x);
      const to = scratch + at.AVERAGED + 9 * y + x;
      if (isSharp(first)) averageCells(profiles, first, to);
      if (isSharp(first + SIDE + 1)) averageEdges(profiles, first + SIDE + 1, 6, to);
      if (isSharp(first + 2 * SIDE + 1)) averageEdges(profiles, first + 2 * SIDE + 1, 7, to);
      if (isSharp(first + SIDE + 2)) averageEdges(profiles, first + SIDE + 2, 8, to);
    }
  }
  return true;
}
