// Folds the dislocations near a new brick into constants, so that the V-cycle need know nothing of them,
// and starts the brick from its parent's solution.
import { clear, copy, get, get4, int, planes, set, setInt, take } from '../access';
import { sideMismatch } from '../correction';
import {
  BRICK_PLANE,
  COARSE_FLUX,
  DIMENSION,
  FINE_FLUX,
  GHOST,
  JUMP_WORDS,
  JUMPS,
  LATTICE_WORDS,
  LATTICES,
  LOAD,
  PARENT,
  POLYGON_COUNT,
  REACH,
  REGION_LISTS,
  REGION_WORDS,
  REGIONS,
  SIDE_JUMPS,
  SIDE_WORDS,
  SOLUTION,
  TERMS,
  TILE_ARRAY,
} from '../layout';
import { coefficients } from '../tile';
import { addTile, lacksRegion, prolong } from '../transfer';
import { jumpFluxes } from './flux-terms';
import { listPolygons } from './nearby';
import { ALL_LATTICES, COARSE, potentials } from './potential';
import { transferTerms } from './transfer-terms';

function foldLoad(brick: i32, scratch: i32, work: i32): void {
  const load = scratch + FINE_FLUX;
  const words = planes() * BRICK_PLANE;
  jumpFluxes(brick, false, scratch + LATTICES, coefficients(brick, scratch), work, load);
  let any = f32x4.splat(0);
  for (let at = load; at < load + words; at += 4) any = v128.or(any, f32x4.abs(get4(at)));
  if (!v128.any_true(any)) return;
  setInt(brick + LOAD, take(words));
  copy(int(brick + LOAD), load, words);
}

function foldTransfers(brick: i32, scratch: i32, work: i32): void {
  const jumps = take(JUMP_WORDS);
  const dimension = int(DIMENSION);
  setInt(brick + JUMPS, jumps);
  const moduli = coefficients(int(brick + PARENT), scratch);
  jumpFluxes(brick, true, scratch + LATTICES + COARSE * LATTICE_WORDS, moduli, work, scratch + COARSE_FLUX);
  clear(scratch + TERMS, 3 * TILE_ARRAY);
  for (let i = 0; i < dimension; i++) {
    for (let side = 0; side < 2 * dimension; side++)
      sideMismatch(brick, scratch, side, i, jumps + SIDE_JUMPS + (3 * side + i) * SIDE_WORDS);
    transferTerms(brick, scratch, i, jumps);
  }
}

function provideGhosts(brick: i32, scratch: i32, withTerms: bool): void {
  for (let region = 0; region < REGIONS; region++) {
    if (!lacksRegion(brick, region)) continue;
    const list = REGION_LISTS + region * REGION_WORDS;
    const length = int(list + 1);
    const ghosts = take(withTerms ? 2 * length : length);
    setInt(brick + GHOST + region, ghosts);
    for (let n = 0; withTerms && n < length; n++)
      set(ghosts + length + n, get(scratch + TERMS + int(list + 2 + 2 * n)));
  }
}

/** The brick and its parent must have their coefficients. */
export function setUp(brick: i32, scratch: i32): void {
  const work = scratch + LATTICES + ALL_LATTICES * LATTICE_WORDS;
  setInt(brick + SOLUTION, take(planes() * BRICK_PLANE));
  listPolygons(brick, scratch);
  const near = int(brick + POLYGON_COUNT) > 0 && potentials(brick, scratch, REACH, ALL_LATTICES, scratch + LATTICES);
  if (near) foldLoad(brick, scratch, work);
  if (!int(brick + PARENT)) return;
  if (near) foldTransfers(brick, scratch, work);
  provideGhosts(brick, scratch, near);
  prolong(brick, scratch, 1);
  for (let i = 0; near && i < int(DIMENSION); i++) addTile(brick, scratch + TERMS, i, 1);
}
