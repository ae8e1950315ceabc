/** The part of each flux that the jumps make: minus the moduli times the slip crossed on its links. */
import * as at from '../kernels/layout.ts';
import { brickIndex, tileIndex, wallAt, type Place } from '../mesh/brick.ts';
import { vec3 } from '../mesh/grid.ts';
import { normalArray, shearArray } from '../operator/coefficients.ts';
import type { Context } from '../threads/context.ts';
import { LATTICE_STEP, latticeIndex } from './potential.ts';

/** One array of fluxes, for cells -1 to 7 or edges 0 to 8, indexed like a lattice. */
const flux = new Float64Array(12 * 144);

/** A cube of cells in a brick, and the potentials whose site 0 is that cube's corner. */
export interface Cube {
  place: Place;
  corner: readonly number[];
  cells: number;
  potentials: Float64Array[];
  coefficients: number;
}

function normalFlux({ f32, grid }: Context, cube: Cube, i: number, end: number[]): void {
  const { corner, potentials, coefficients } = cube;
  const [sx, sy, sz] = [potentials[0], potentials[4], potentials[8]];
  const [nx, ny, nz] = vec3((j) => coefficients + normalArray(grid, i, j) * at.TILE_ARRAY);
  for (let z = i === 2 ? -1 : 0; z < end[2]; z++) {
    for (let y = i === 1 ? -1 : 0; y < end[1]; y++) {
      for (let x = i === 0 ? -1 : 0; x < end[0]; x++) {
        const p = latticeIndex(x, y, z);
        const c = tileIndex(0, corner[0] + x, corner[1] + y, corner[2] + z);
        flux[p] =
          f32[nx + c] * (sx[p] - sx[p + 1]) + f32[ny + c] * (sy[p] - sy[p + 12]) + f32[nz + c] * (sz[p] - sz[p + 144]);
      }
    }
  }
}

function shearFlux({ f32, grid }: Context, cube: Cube, i: number, j: number, end: number[]): void {
  const { place, corner, potentials, coefficients } = cube;
  const [ij, ji] = [potentials[3 * i + j], potentials[3 * j + i]];
  const [stepI, stepJ] = [LATTICE_STEP[i], LATTICE_STEP[j]];
  const moduli = coefficients + shearArray(grid, i, j) * at.TILE_ARRAY;
  for (let z = 0; z < end[2] + Number(j === 2); z++) {
    for (let y = 0; y < end[1] + Number(j === 1); y++) {
      for (let x = 0; x < end[0] + Number(j === 0); x++) {
        const p = latticeIndex(x, y, z);
        let alongJ = ij[p - stepJ] - ij[p];
        let alongI = ji[p - stepI] - ji[p];
        if (grid.clamped) {
          // On a wall the modulus is doubled for the half link to it, so the link along the wall counts half.
          const onI = wallAt(place, i, corner[i] + [x, y, z][i]);
          const onJ = wallAt(place, j, corner[j] + [x, y, z][j]);
          if (onI && !onJ) alongJ /= 2;
          if (onJ && !onI) alongI /= 2;
        }
        flux[p] = f32[moduli + tileIndex(0, corner[0] + x, corner[1] + y, corner[2] + z)] * (alongI + alongJ);
      }
    }
  }
}

/** Fills a cube's part of a set of fluxes as the kernels lay it out, with their divergence as the residual. */
export function jumpFluxes(context: Context, cube: Cube, out: number): void {
  const { f32, grid } = context;
  const { corner } = cube;
  const end = vec3((axis) => (axis < grid.dim ? cube.cells : 1));
  f32.fill(0, out, out + at.BRICK_WORDS);
  for (let i = 0; i < grid.dim; i++) {
    for (let turn = 0; turn < 3; turn++) {
      const j = (i + turn) % 3;
      if (j >= grid.dim) continue;
      if (turn === 0) normalFlux(context, cube, i, end);
      else shearFlux(context, cube, i, j, end);
      const below = turn === 0 ? -LATTICE_STEP[j] : 0;
      const upperArray = (turn === 0 ? at.NORMAL_FLUX : at.SHEAR_FLUX + 2 * turn - 1) * at.BRICK_WORDS;
      for (let z = 0; z < end[2]; z++) {
        for (let y = 0; y < end[1]; y++) {
          for (let x = 0; x < end[0]; x++) {
            const p = latticeIndex(x, y, z) + below;
            const to = out + brickIndex(i, corner[0] + x, corner[1] + y, corner[2] + z);
            const upper = flux[p + LATTICE_STEP[j]];
            f32[to] += upper - flux[p];
            f32[to + upperArray] = upper;
            if (turn > 0) f32[to + upperArray - at.BRICK_WORDS] = flux[p];
          }
        }
      }
    }
  }
}
