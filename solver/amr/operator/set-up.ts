/** A brick's coefficients, from the stiffness that the medium gives its cells. */
import * as at from '../kernels/layout.ts';
import { clamp } from '../../base/extent.ts';
import { requireSolid } from '../medium/shared.ts';
import { moduliAtPoint, placeInTable } from '../medium/table.ts';
import { coordinate, placeOf, type BrickPlace } from '../mesh/brick.ts';
import type { Grid } from '../mesh/grid.ts';
import type { Moduli } from '../problem.ts';
import type { Context } from '../threads/context.ts';
import { averageContrasts } from './average-contrasts.ts';
import { addProfileAt, openProfiles, type ColumnCache } from './profiles.ts';

/** The most memory that setting a brick's moduli and loads can take. Its ghosts with their terms fit in two bricks. */
export function setUpWords({ i32 }: Context, brick: number): number {
  const parent = i32[brick + at.PARENT];
  const polygons = i32[parent ? parent + at.POLYGON_COUNT : at.ALL_POLYGON_COUNT];
  return at.GENERAL_ARRAYS * at.TILE_ARRAY + 4 * at.BRICK_WORDS + at.JUMP_WORDS + polygons;
}

const CELLS = [-1, 0, 1, 2, 3, 4, 5, 6, 7, 8];
const pair = new Float64Array(2);
const inTable = new Float64Array(2);

/** The centres of cells -1 to 8. Beyond a wall the last cell repeats. */
function centresAlong(grid: Grid, place: BrickPlace, axis: number): number[] {
  return CELLS.map((cell) =>
    coordinate(grid, place, axis, clamp(cell, -place.first[axis], place.toWall[axis] - 1) + 0.5),
  );
}

function sampleCentres({ f32, grid, scratch }: Context, place: BrickPlace, moduli: Moduli): void {
  const [xs, ys, zs] = [0, 1, 2].map((axis) => centresAlong(grid, place, axis));
  for (let column = 0; column < 100; column++) {
    const [x, y] = [xs[column % 10], ys[Math.floor(column / 10)]];
    for (let k = 0; k < 10; k++) {
      if (k === 0 || zs[k] !== zs[k - 1]) {
        moduliAtPoint(moduli, x, y, zs[k], pair);
        requireSolid(pair[0], pair[1], () => `(${[x, y, zs[k]].slice(0, grid.dim).join(', ')})`);
      }
      const to = scratch + at.CELL_MODULI + column * at.COLUMN_WORDS + k * at.STIFFNESSES;
      f32[to + at.C11] = f32[to + at.C33] = pair[0] + 2 * pair[1];
      f32[to + at.C13] = pair[0];
      f32[to + at.C66] = pair[1];
      f32[to + at.C44] = k > 0 ? Math.sqrt(pair[1] * f32[to - at.STIFFNESSES + at.C66]) : pair[1];
    }
  }
}

function blendColumns({ f32, grid, scratch }: Context, place: BrickPlace, profiles: ColumnCache): void {
  const [xs, ys] = [0, 1].map((axis) => centresAlong(grid, place, axis));
  const cells = scratch + at.CELL_MODULI;
  f32.fill(0, cells, cells + 100 * at.COLUMN_WORDS);
  for (let column = 0; column < 100; column++) {
    placeInTable(profiles.table, xs[column % 10], ys[(column / 10) | 0], inTable);
    addProfileAt(profiles, inTable[0], inTable[1], cells + column * at.COLUMN_WORDS);
  }
}

export function setBrickModuli(context: Context, brick: number): void {
  const { grid, kernels, moduli, scratch } = context;
  const place = placeOf(context, brick);
  // The tolerances are for packing: a table is known to a few digits at best, and a formula is held to rounding.
  if (moduli!.kind === 'table' && grid.dim === 3) {
    const profiles = openProfiles(context, place.level, place.first[2] - 1, 10);
    blendColumns(context, place, profiles);
    kernels.setCoefficients(brick, scratch, 2e-4, Number(averageContrasts(profiles, place)));
  } else {
    sampleCentres(context, place, moduli!);
    kernels.setCoefficients(brick, scratch, 1e-6, 0);
  }
}

/** Makes a new brick ready to solve, but for the loads that the main thread adds. */
export function setUpBrick(context: Context, brick: number): void {
  setBrickModuli(context, brick);
  context.kernels.startBrick(brick, context.scratch);
}
