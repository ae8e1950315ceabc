/** Folds the dislocations near a new brick into constants, so that the V-cycle need know nothing of them. */
import * as at from '../kernels/layout.ts';
import { take } from '../mesh/arena.ts';
import { placeOf, tileIndex, valueWords, type Place } from '../mesh/brick.ts';
import { vec3 } from '../mesh/grid.ts';
import type { Context } from '../threads/context.ts';
import { jumpFluxes } from './flux-terms.ts';
import { piecesAround } from './pieces.ts';
import { REACH } from './polygons.ts';
import { allPotentials, latticeIndex, makePotentials } from './potential.ts';
import { transferTerms } from './transfer-terms.ts';

const fine = makePotentials();
const coarse = makePotentials();
const interpolationTerms = new Float32Array(3 * at.TILE_ARRAY);

function foldSides(context: Context, brick: number, parent: number): void {
  const { kernels, scratch, i32, grid } = context;
  const corner = vec3((axis) => 4 * (i32[brick + at.POSITION + axis] & 1));
  const coefficients = kernels.coefficients(parent, scratch);
  const cube = { place: placeOf(context, parent), corner, cells: 4, potentials: coarse, coefficients };
  jumpFluxes(context, cube, scratch + at.COARSE_FLUX);
  for (let side = 0; side < 2 * grid.dim; side++) {
    for (let i = 0; i < grid.dim; i++) {
      kernels.sideMismatch(
        brick,
        scratch,
        side,
        i,
        i32[brick + at.JUMPS] + at.SIDE_JUMPS + (3 * side + i) * at.SIDE_WORDS,
      );
    }
  }
}

/**
 * Sets the brick's load, and the terms for its restriction and for the fluxes through its sides.
 * Returns, as a tile, what to add to values interpolated from the parent; nothing if no dislocation is near.
 */
export function foldJumps(context: Context, brick: number, place: Place): Float32Array | undefined {
  const { i32, f32, grid, kernels, scratch } = context;
  if (i32[brick + at.POLYGON_COUNT] === 0) return undefined;
  const pieces = piecesAround(context, brick, place, REACH);
  if (pieces.along.every(({ count }) => count === 0)) return undefined;

  allPotentials(pieces, false, fine);
  const fluxes = scratch + at.FINE_FLUX;
  const coefficients = kernels.coefficients(brick, scratch);
  jumpFluxes(context, { place, corner: [0, 0, 0], cells: 8, potentials: fine, coefficients }, fluxes);
  const load = f32.subarray(fluxes, fluxes + valueWords(grid));
  if (load.some((value) => value !== 0)) f32.set(load, (i32[brick + at.LOAD] = take(context, load.length)));

  const parent = i32[brick + at.PARENT];
  if (!parent) return undefined;
  const jumps = (i32[brick + at.JUMPS] = take(context, at.JUMP_WORDS));
  allPotentials(pieces, true, coarse);
  foldSides(context, brick, parent);
  const [firstZ, lastZ] = grid.dim === 3 ? [-1, 8] : [0, 0];
  if (grid.dim === 2) interpolationTerms.fill(0);
  for (let i = 0; i < grid.dim; i++) {
    const { refined, coarsened } = transferTerms(grid, place, pieces, i, fine, coarse);
    for (let n = 0; n < 4 ** grid.dim; n++)
      f32[jumps + 64 * i + n] = coarsened[latticeIndex(n & 3, (n >> 2) & 3, n >> 4)];
    for (let z = firstZ; z <= lastZ; z++) {
      for (let y = -1; y <= 8; y++) {
        for (let x = -1; x <= 8; x++) interpolationTerms[tileIndex(i, x, y, z)] = refined[latticeIndex(x, y, z)];
      }
    }
  }
  return interpolationTerms;
}
