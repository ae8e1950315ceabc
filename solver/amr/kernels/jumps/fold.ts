// Folds the dislocations near a new brick into constants, so that the V-cycle need know nothing of them,
// and starts the brick from its parent's solution.
import { clear, copy, get, get4, int, planes, set, setInt, take } from '../access';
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
  for (let index = load; index < load + words; index += 4) any = v128.or(any, f32x4.abs(get4(index)));
  if (!v128.any_true(any)) return;
  setInt(brick + at.LOAD, take(words));
  copy(int(brick + at.LOAD), load, words);
}

function foldTransfers(brick: i32, scratch: i32, work: i32): void {
  const jumps = take(at.JUMP_WORDS);
  const dimension = int(at.DIMENSION);
  setInt(brick + at.JUMPS, jumps);
  const moduli = coefficients(int(brick + at.PARENT), scratch);
  jumpFluxes(
    brick,
    true,
    scratch + at.LATTICES + at.COARSE_POTENTIALS * at.LATTICE_WORDS,
    moduli,
    work,
    scratch + at.COARSE_FLUX,
  );
  clear(scratch + at.TERMS, 3 * at.TILE_ARRAY);
  for (let i = 0; i < dimension; i++) {
    for (let side = 0; side < 2 * dimension; side++)
      sideMismatch(brick, scratch, side, i, jumps + at.SIDE_JUMPS + (3 * side + i) * at.SIDE_WORDS);
    transferTerms(brick, scratch, i, jumps);
  }
}

function provideGhosts(brick: i32, scratch: i32, withTerms: bool): void {
  for (let region = 0; region < at.REGIONS; region++) {
    if (!lacksRegion(brick, region)) continue;
    const list = at.REGION_LISTS + region * at.REGION_WORDS;
    const length = int(list + 1);
    const ghosts = take(withTerms ? 2 * length : length);
    setInt(brick + at.GHOST + region, ghosts);
    for (let n = 0; withTerms && n < length; n++)
      set(ghosts + length + n, get(scratch + at.TERMS + int(list + 2 + 2 * n)));
  }
}

/** The brick and its parent must have their coefficients. */
export function setUp(brick: i32, scratch: i32): void {
  const work = scratch + at.LATTICES + at.ALL_POTENTIALS * at.LATTICE_WORDS;
  setInt(brick + at.SOLUTION, take(planes() * at.BRICK_PLANE));
  listPolygons(brick, scratch);
  const near =
    int(brick + at.POLYGON_COUNT) > 0 && potentials(brick, scratch, at.REACH, at.ALL_POTENTIALS, scratch + at.LATTICES);
  if (near) foldLoad(brick, scratch, work);
  if (!int(brick + at.PARENT)) return;
  if (near) foldTransfers(brick, scratch, work);
  provideGhosts(brick, scratch, near);
  prolong(brick, scratch, 1);
  for (let i = 0; near && i < int(at.DIMENSION); i++) addTile(brick, scratch + at.TERMS, i, 1);
}
