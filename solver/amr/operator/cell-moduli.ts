/** The stiffnesses of a brick's cells and their ghosts, -1 to 8 on each axis. Beyond a wall the last cell repeats. */
import { InputError } from '../../input-error.ts';
import { coordinate, type Place } from '../mesh/brick.ts';
import { cellCount, cellSize, type Grid } from '../mesh/grid.ts';
import { columnsAt, moduliAt } from '../moduli-table.ts';
import type { Moduli, ModuliTable } from '../problem.ts';
import { C11, C13, C33, C44, C66, laminate, STIFFNESSES } from './laminate.ts';

/** Cell (x, y, z) starts at (x + 1) NEXT_X + (y + 1) NEXT_Y + (z + 1) STIFFNESSES. */
export const NEXT_X = 10 * STIFFNESSES;
export const NEXT_Y = 10 * NEXT_X;

const cells = new Float64Array(10 * NEXT_Y);
const columns = new Int32Array(4);
const weights = new Float64Array(4);
const pair = new Float64Array(2);

function centre(grid: Grid, place: Place, axis: number, cell: number, within = 0.5): number {
  return coordinate(grid, place, axis, Math.min(Math.max(cell, -place.first[axis]), place.toWall[axis] - 1) + within);
}

/** Writes λ and μ at a point to `out[0]` and `out[1]`. */
export function moduliAtPoint(moduli: Moduli, x: number, y: number, z: number, out: Float64Array): void {
  if (moduli.kind === 'table') return moduliAt(moduli, x, y, z, out);
  out[0] = moduli.lambda(x, y, z);
  out[1] = moduli.mu(x, y, z);
}

function sampleCentres(grid: Grid, place: Place, moduli: Moduli): void {
  for (let j = 0; j < 10; j++) {
    for (let i = 0; i < 10; i++) {
      for (let k = grid.dim === 3 ? 0 : 1; k < 10 && (grid.dim === 3 || k === 1); k++) {
        const [x, y, z] = [centre(grid, place, 0, i - 1), centre(grid, place, 1, j - 1), centre(grid, place, 2, k - 1)];
        moduliAtPoint(moduli, x, y, z, pair);
        const [lambda, mu] = pair;
        if (!(mu > 0 && 3 * lambda + 2 * mu > 0 && lambda + mu < Infinity)) {
          const where = [x, y, z].slice(0, grid.dim).join(', ');
          throw new InputError(
            `λ = ${lambda} and μ = ${mu} at (${where}) are not those of a solid, which needs μ > 0 and 3λ + 2μ > 0.`,
          );
        }
        const to = i * NEXT_X + j * NEXT_Y + k * STIFFNESSES;
        cells[to + C11] = cells[to + C33] = lambda + 2 * mu;
        cells[to + C13] = lambda;
        cells[to + C66] = mu;
        cells[to + C44] = k > 0 && grid.dim === 3 ? Math.sqrt(mu * cells[to - STIFFNESSES + C66]) : mu;
      }
    }
  }
}

/** Roughly how far apart a table's columns stand. */
function spacingOf({ lookup, size }: ModuliTable): number {
  const span = Math.max(lookup.x[lookup.x.length - 1] - lookup.x[0], lookup.y[lookup.y.length - 1] - lookup.y[0]);
  return size[0] * size[1] > 1 ? span / Math.max(...size) : Infinity;
}

function blendColumns(grid: Grid, place: Place, table: ModuliTable): void {
  const { level } = place;
  const stack = {
    top: grid.lower[2],
    height: cellSize(grid, level, 2),
    total: cellCount(grid, level, 2),
    first: place.first[2] - 1,
    count: 10,
  };
  const profiles = new Map<number, Float64Array>();
  // One sample of a cell that spans many columns would let a small basin stand for all of it.
  const samples = cellSize(grid, level, 0) > spacingOf(table) ? 2 : 1;
  cells.fill(0);
  for (let j = 0; j < 10; j++) {
    for (let i = 0; i < 10; i++) {
      const to = i * NEXT_X + j * NEXT_Y;
      for (let sample = 0; sample < samples * samples; sample++) {
        const x = centre(grid, place, 0, i - 1, ((sample % samples) + 0.5) / samples);
        const y = centre(grid, place, 1, j - 1, (Math.floor(sample / samples) + 0.5) / samples);
        columnsAt(table, x, y, columns, weights);
        for (let corner = 0; corner < 4; corner++) {
          const weight = weights[corner] / (samples * samples);
          if (weight === 0) continue;
          let profile = profiles.get(columns[corner]);
          if (!profile)
            profiles.set(
              columns[corner],
              (profile = laminate(table, columns[corner], stack, new Float64Array(NEXT_X))),
            );
          for (let n = 0; n < NEXT_X; n++) cells[to + n] += weight * profile[n];
        }
      }
    }
  }
}

/** The next call overwrites the result. */
export function cellModuli(grid: Grid, place: Place, moduli: Moduli): Float64Array {
  if (moduli.kind === 'table' && grid.dim === 3) blendColumns(grid, place, moduli);
  else sampleCentres(grid, place, moduli);
  return cells;
}
