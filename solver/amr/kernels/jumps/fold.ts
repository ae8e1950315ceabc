// The jumps do not depend on the solution, so all that they do to a brick is worked out once, as constants:
//
//   the load       f_i += Σ_j Δ_j J_ij       J is the flux that the jumps make (`flux-terms.ts`)
//   interpolation  v_fine = I v_coarse + p   p and q make both exact for blocks that slide rigidly (`transfer-terms.ts`)
//   restriction    v_coarse = R v_fine + q
//   matched fluxes at a coarse-fine boundary take J_fine − J_coarse as well (`../correction.ts`)
//
// The V-cycle then need know nothing of dislocations. A brick keeps the memory that these take, for its next loads.
import { clear, copy, get, get4, int, set, setInt, take } from '../access';
import { planes } from '../brick';
import { sideMismatch } from '../correction';
import * as at from '../layout';
import { coefficients } from '../tile';
import { addTile, lacksRegion, prolong } from '../transfer';
import { jumpFluxes } from './flux-terms';
import { listPolygons } from './nearby';
import { potentials } from './potential';
import { transferTerms } from './transfer-terms';

function foldLoad(brick: i32, scratch: i32, work: i32): void {
  const load = scratch + at.FINE_FLUX;
  const words = planes() * at.BRICK_PLANE;
  jumpFluxes(brick, false, scratch + at.LATTICES, coefficients(brick, scratch), work, load);
  let any = f32x4.splat(0);
  for (let word = load; word < load + words; word += 4) any = v128.or(any, f32x4.abs(get4(word)));
  if (!v128.any_true(any)) return;
  if (int(brick + at.LOAD) == at.ZEROS) setInt(brick + at.LOAD, take(words));
  copy(int(brick + at.LOAD), load, words);
}

function foldTransfers(brick: i32, scratch: i32, work: i32): void {
  const jumps = int(brick + at.JUMPS);
  const dimension = int(at.DIMENSION);
  const crossed = scratch + at.LATTICES + at.COARSE_POTENTIALS * at.LATTICE_WORDS;
  jumpFluxes(brick, true, crossed, coefficients(int(brick + at.PARENT), scratch), work, scratch + at.COARSE_FLUX);
  for (let i = 0; i < dimension; i++) {
    for (let side = 0; side < 2 * dimension; side++)
      sideMismatch(brick, scratch, side, i, jumps + at.SIDE_JUMPS + (3 * side + i) * at.SIDE_WORDS);
    transferTerms(brick, scratch, i, jumps);
  }
}

/** In a brick that has JUMPS, each region's ghosts are followed by their terms p. With `grown` it has only just got them. */
function provideGhosts(brick: i32, scratch: i32, grown: bool): void {
  const withTerms = int(brick + at.JUMPS) != 0;
  for (let region = 0; region < at.REGIONS; region++) {
    if (!lacksRegion(brick, region)) continue;
    const list = at.REGION_LISTS + region * at.REGION_WORDS;
    const length = int(list + 1);
    const field = brick + at.GHOST + region;
    if (grown || !int(field)) setInt(field, take(withTerms ? 2 * length : length));
    for (let n = 0; withTerms && n < length; n++)
      set(int(field) + length + n, get(scratch + at.TERMS + int(list + 2 + 2 * n)));
  }
}

/**
 * Replaces a brick's whole load by that of the dislocations, and leaves p in TERMS if it has JUMPS.
 * The brick must have its coefficients, and its parent must be done.
 */
export function foldJumps(brick: i32, scratch: i32): void {
  const work = scratch + at.LATTICES + at.ALL_POTENTIALS * at.LATTICE_WORDS;
  listPolygons(brick, scratch);
  const near =
    int(brick + at.POLYGON_COUNT) > 0 && potentials(brick, scratch, at.REACH, at.ALL_POTENTIALS, scratch + at.LATTICES);
  if (int(brick + at.LOAD) != at.ZEROS) clear(int(brick + at.LOAD), planes() * at.BRICK_PLANE);
  if (near) foldLoad(brick, scratch, work);
  if (!int(brick + at.PARENT)) return;
  const grown = near && !int(brick + at.JUMPS);
  if (grown) setInt(brick + at.JUMPS, take(at.JUMP_WORDS));
  if (int(brick + at.JUMPS)) {
    clear(int(brick + at.JUMPS), at.JUMP_WORDS);
    clear(scratch + at.TERMS, 3 * at.TILE_ARRAY);
  }
  if (near) foldTransfers(brick, scratch, work);
  provideGhosts(brick, scratch, grown);
}

/** Gives a new brick its jumps, and its parent's solution as a first guess. */
export function startBrick(brick: i32, scratch: i32): void {
  setInt(brick + at.SOLUTION, take(planes() * at.BRICK_PLANE));
  foldJumps(brick, scratch);
  if (!int(brick + at.PARENT)) return;
  prolong(brick, scratch, 1);
  for (let i = 0; int(brick + at.JUMPS) && i < int(at.DIMENSION); i++) addTile(brick, scratch + at.TERMS, i, 1);
}
