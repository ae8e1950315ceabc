/** Makes a new brick ready to solve, and starts it from its parent's solution. */
import { foldJumps } from '../jumps/fold.ts';
import { listPolygons } from '../jumps/polygons.ts';
import * as at from '../kernels/layout.ts';
import { take } from '../mesh/arena.ts';
import { brickIndex, placeOf, tileIndex, unknownRange } from '../mesh/brick.ts';
import type { Context } from '../threads/context.ts';
import { setCoefficients } from './coefficients.ts';

/** The most that `setUpBrick` takes, beside its list of polygons. */
export const SET_UP_WORDS = at.GENERAL_ARRAYS * at.TILE_ARRAY + at.BRICK_WORDS + at.JUMP_WORDS + 3072;

function provideGhosts(context: Context, brick: number, terms: Float32Array | undefined): void {
  const { i32, f32 } = context;
  for (let region = 0; region < at.REGIONS; region++) {
    const list = at.REGION_LISTS + region * at.REGION_WORDS;
    if (i32[brick + at.NEIGHBOUR + i32[list]] !== at.MISSING) continue;
    const length = i32[list + 1];
    const ghosts = (i32[brick + at.GHOST + region] = take(context, terms ? 2 * length : length));
    for (let n = 0; terms && n < length; n++) f32[ghosts + length + n] = terms[i32[list + 2 + 2 * n]];
  }
}

function addToUnknowns(context: Context, brick: number, terms: Float32Array): void {
  const { i32, f32, grid } = context;
  const values = i32[brick + at.SOLUTION];
  for (let i = 0; i < grid.dim; i++) {
    const [x0, y0, z0, x1, y1, z1] = unknownRange(context, brick, i);
    for (let z = z0; z < z1; z++) {
      for (let y = y0; y < y1; y++) {
        for (let x = x0; x < x1; x++) f32[values + brickIndex(i, x, y, z)] += terms[tileIndex(i, x, y, z)];
      }
    }
  }
}

export function setUpBrick(context: Context, brick: number): void {
  const place = placeOf(context, brick);
  listPolygons(context, brick, place);
  setCoefficients(context, brick, place);
  const terms = foldJumps(context, brick, place);
  if (!context.i32[brick + at.PARENT]) return;
  provideGhosts(context, brick, terms);
  context.kernels.prolong(brick, context.scratch, 1);
  if (terms) addToUnknowns(context, brick, terms);
}
