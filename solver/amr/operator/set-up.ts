/** Makes a new brick ready to solve: the stiffnesses of its cells from the medium, and from those all the rest. */
import { InputError } from '../../input-error.ts';
import * as at from '../kernels/layout.ts';
import { coordinate, placeOf, type Place } from '../mesh/brick.ts';
import { cellCount, cellSize, type Grid } from '../mesh/grid.ts';
import { columnsAt, moduliAtPoint } from '../moduli-table.ts';
import type { Moduli, ModuliTable } from '../problem.ts';
import type { Context } from '../threads/context.ts';
import { laminate } from './laminate.ts';

/** The most that `setUpBrick` takes, beside its list of polygons. */
export const SET_UP_WORDS = at.GENERAL_ARRAYS * at.TILE_ARRAY + 2 * at.BRICK_WORDS + at.JUMP_WORDS + 3072;

const columns = new Int32Array(4);
const weights = new Float64Array(4);
const pair = new Float64Array(2);
const profiles = new Map<number, number>();
const ROOM_FOR_PROFILES = Math.floor((30 * at.LATTICE_WORDS) / at.COLUMN_WORDS);

export function requireSolid(lambda: number, mu: number, where: () => string): void {
  if (mu > 0 && 3 * lambda + 2 * mu > 0 && lambda + mu < Infinity) return;
  throw new InputError(
    `λ = ${lambda} and μ = ${mu} at ${where()} are not those of a solid, which needs μ > 0 and 3λ + 2μ > 0.`,
  );
}

/** `samples` points across each of cells -1 to 8. Beyond a wall the last cell repeats. */
function pointsAlong(grid: Grid, place: Place, axis: number, samples: number): number[] {
  const points: number[] = [];
  for (let n = 0; n < 10 * samples; n++) {
    const cell = Math.min(Math.max(Math.floor(n / samples) - 1, -place.first[axis]), place.toWall[axis] - 1);
    points.push(coordinate(grid, place, axis, cell + ((n % samples) + 0.5) / samples));
  }
  return points;
}

function sampleCentres({ f32, grid, scratch }: Context, place: Place, moduli: Moduli): void {
  const [xs, ys, zs] = [0, 1, 2].map((axis) => pointsAlong(grid, place, axis, 1));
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

/** Roughly how far apart a table's columns stand. */
function spacingOf({ lookup, size }: ModuliTable): number {
  const span = Math.max(lookup.x[lookup.x.length - 1] - lookup.x[0], lookup.y[lookup.y.length - 1] - lookup.y[0]);
  return size[0] * size[1] > 1 ? span / Math.max(...size) : Infinity;
}

function blendColumns({ f32, grid, kernels, scratch }: Context, place: Place, table: ModuliTable): void {
  const { level } = place;
  const stack = {
    top: grid.lower[2],
    height: cellSize(grid, level, 2),
    total: cellCount(grid, level, 2),
    first: place.first[2] - 1,
    count: 10,
  };
  // One sample of a cell that spans many columns would let a small basin stand for all of it.
  const samples = cellSize(grid, level, 0) > spacingOf(table) ? 2 : 1;
  const [xs, ys] = [0, 1].map((axis) => pointsAlong(grid, place, axis, samples));
  const cells = scratch + at.CELL_MODULI;
  f32.fill(0, cells, cells + 100 * at.COLUMN_WORDS);
  profiles.clear();
  for (let j = 0; j < ys.length; j++) {
    for (let i = 0; i < xs.length; i++) {
      const to = cells + (((i / samples) | 0) + 10 * ((j / samples) | 0)) * at.COLUMN_WORDS;
      columnsAt(table, xs[i], ys[j], columns, weights);
      for (let corner = 0; corner < 4; corner++) {
        if (weights[corner] === 0) continue;
        let profile = profiles.get(columns[corner]);
        if (profile === undefined) {
          if (profiles.size === ROOM_FOR_PROFILES) profiles.clear();
          profile = scratch + at.LATTICES + profiles.size * at.COLUMN_WORDS;
          profiles.set(columns[corner], profile);
          laminate(table, columns[corner], stack, f32, profile);
        }
        kernels.addProfile(to, profile, weights[corner] / (samples * samples));
      }
    }
  }
}

export function setUpBrick(context: Context, brick: number): void {
  const { grid, kernels, moduli, scratch } = context;
  const place = placeOf(context, brick);
  const laminated = moduli!.kind === 'table' && grid.dim === 3;
  if (laminated) blendColumns(context, place, moduli as ModuliTable);
  else sampleCentres(context, place, moduli!);
  // A table is known to a few digits at best; a formula is held to rounding.
  kernels.setCoefficients(brick, scratch, laminated ? 2e-4 : 1e-6);
  kernels.setUp(brick, scratch);
}
