/**
 * A brick's coefficients, with the cell's shape and the walls built in: nothing outside the box has any stiffness,
 * nor has an edge on which the shear stress is prescribed.
 */
import * as at from '../kernels/layout.ts';
import { take } from '../mesh/arena.ts';
import { tileIndex, wallAt, type Place } from '../mesh/brick.ts';
import { isFixed, type Grid } from '../mesh/grid.ts';
import type { Context } from '../threads/context.ts';
import { cellModuli, NEXT_X, NEXT_Y } from './cell-moduli.ts';
import { C11, C13, C33, C44, C66, STIFFNESSES } from './laminate.ts';

/** Which array holds N(i, j), and which E(i, j). `kernels/stencil.ts` agrees. */
export function normalArray({ general }: Grid, i: number, j: number): number {
  if (i === j) return i === 2 ? 3 : i === 1 && general ? 7 : 0;
  return i + j === 1 ? 1 : i + j === 3 && general ? 8 : 2;
}
export function shearArray({ general }: Grid, i: number, j: number): number {
  return 3 + i + j + (general && i > j ? 5 : 0);
}

/** The pair (i, j) that each array is for, and whether it is a shear modulus. */
const ARRAYS = [
  [0, 0, 0],
  [0, 1, 0],
  [0, 2, 0],
  [2, 2, 0],
  [0, 1, 1],
  [0, 2, 1],
  [1, 2, 1],
  [1, 1, 0],
  [1, 2, 0],
  [1, 0, 1],
  [2, 0, 1],
  [2, 1, 1],
] as const;

/** Each array's 9 × 9 × 9 values that the kernels read: cells from -1, or edges from 0. */
const draft = new Float32Array(at.GENERAL_ARRAYS * 729);
const packed = new Float32Array(at.GENERAL_ARRAYS * 40);

/**
 * What multiplies the modulus at an edge on a wall. With a prescribed displacement the wall is half a cell away, which
 * doubles it; and the equation for a face on a wall covers half a cell, which halves it.
 */
export function wallFactor(grid: Grid, i: number, j: number, onI: number, onJ: number): number {
  if ((onI && !isFixed(grid, i, onI > 0, j)) || (onJ && !isFixed(grid, j, onJ > 0, i))) return 0;
  return onJ && !onI ? 2 : 1;
}

function draftNormal(cells: Float64Array, i: number, j: number, scale: number, to: number): void {
  const stiffness = j < 2 ? C11 : i === 2 ? C33 : C13;
  const shear = i !== j && j < 2 ? 2 : 0;
  for (let z = 0; z < 9; z++) {
    for (let y = 0; y < 9; y++) {
      for (let from = y * NEXT_Y + z * STIFFNESSES, x = 0; x < 9; x++, from += NEXT_X) {
        draft[to++] = scale * (cells[from + stiffness] - shear * cells[from + C66]);
      }
    }
  }
}

/** An edge takes the geometric mean of the columns around it, as in the paper. */
function draftShear(cells: Float64Array, i: number, j: number, scale: number, to: number): void {
  const upright = i + j === 1;
  const back = i + j === 2 ? NEXT_X : NEXT_Y;
  for (let z = 1; z <= 9; z++) {
    for (let y = 1; y <= 9; y++) {
      for (
        let from = NEXT_X + y * NEXT_Y + z * STIFFNESSES + (upright ? C66 : C44), x = 0;
        x < 9;
        x++, from += NEXT_X
      ) {
        const two = cells[from] * cells[from - back];
        draft[to++] =
          scale * Math.sqrt(upright ? Math.sqrt(two * cells[from - NEXT_X] * cells[from - NEXT_X - back]) : two);
      }
    }
  }
}

function applyWalls(grid: Grid, place: Place, i: number, j: number, shear: boolean, start: number): void {
  const first = shear ? 0 : -1;
  const cell = [0, 0, 0];
  for (let n = 0; n < 729; n++) {
    cell[0] = (n % 9) + first;
    cell[1] = (((n / 9) | 0) % 9) + first;
    cell[2] = ((n / 81) | 0) + first;
    let factor = shear ? wallFactor(grid, i, j, wallAt(place, i, cell[i]), wallAt(place, j, cell[j])) : 1;
    for (let axis = 0; axis < 3; axis++) {
      const last = place.toWall[axis] - (shear && (axis === i || axis === j) ? 0 : 1);
      if (place.first[axis] + cell[axis] < 0 || cell[axis] > last) factor = 0;
    }
    if (factor !== 1) draft[start + n] = factor && factor * draft[start + n];
  }
}

/** Fits a + b x + c (y + 1) + d x (y + 1) to the corners of each plane. False if that misses any value. */
function pack(array: number, first: number, tolerance: number): boolean {
  for (let z = 0; z < 9; z++) {
    const plane = 729 * array + 81 * z;
    const origin = draft[plane];
    const slope = (draft[plane + 8] - origin) / 8;
    const rise = (draft[plane + 72] - origin) / 8;
    const twist = (draft[plane + 80] - draft[plane + 72] - draft[plane + 8] + origin) / 64;
    for (let y = 0; y < 9; y++) {
      for (let x = 0; x < 9; x++) {
        const value = draft[plane + 9 * y + x];
        if (Math.abs(origin + slope * x + (rise + twist * x) * y - value) > tolerance * Math.abs(value)) return false;
      }
    }
    const to = 40 * array + 4 * (z + first + 1);
    packed[to + 1] = slope - twist * (first + 1);
    packed[to + 2] = rise - twist * first;
    packed[to + 3] = twist;
    packed[to] = origin - rise * (first + 1) - first * packed[to + 1];
  }
  return true;
}

/** Layers give every brick at one depth the same coefficients, away from the side walls. */
const layeredBricks = new WeakMap<Context, Map<string, Float32Array>>();

function layeredKey({ moduli }: Context, { level, first, toWall }: Place): string | undefined {
  const layered = moduli?.kind === 'table' && moduli.size[0] * moduli.size[1] === 1;
  return layered && first[0] > 0 && first[1] > 0 && toWall[0] > 8 && toWall[1] > 8 ? `${level} ${first[2]}` : undefined;
}

function draftAll({ grid, moduli }: Context, place: Place, count: number): void {
  const cells = cellModuli(grid, place, moduli!);
  const nearWall = place.first.includes(0) || Math.min(...place.toWall) <= 8;
  for (let array = 0; array < count; array++) {
    const [i, j, shear] = ARRAYS[array];
    const scale = 1 / (grid.aspect[i] * grid.aspect[j]) ** 2;
    if (Math.max(i, j) >= grid.dim) draft.fill(0, 729 * array, 729 * (array + 1));
    else (shear ? draftShear : draftNormal)(cells, i, j, scale, 729 * array);
    if (nearWall) applyWalls(grid, place, i, j, shear === 1, 729 * array);
  }
}

export function setCoefficients(context: Context, brick: number, place: Place): void {
  const { i32, f32, grid, moduli } = context;
  const count = grid.general ? at.GENERAL_ARRAYS : at.SYMMETRIC_ARRAYS;
  const firstOf = (array: number): number => ARRAYS[array][2] - 1;
  const key = layeredKey(context, place);
  if (!layeredBricks.has(context)) layeredBricks.set(context, new Map());
  let terms = key === undefined ? undefined : layeredBricks.get(context)!.get(key);
  if (!terms) {
    draftAll(context, place, count);
    // A table is known to a few digits at best; a formula is held to rounding.
    const tolerance = moduli!.kind === 'table' && grid.dim === 3 ? 2e-4 : 1e-6;
    packed.fill(0);
    if (ARRAYS.slice(0, count).every((_, array) => pack(array, firstOf(array), tolerance)))
      terms = packed.slice(0, 40 * count);
    if (terms && key !== undefined) layeredBricks.get(context)!.set(key, terms);
  }
  if (terms) {
    i32[brick + at.PACKED] = 1;
    f32.set(terms, (i32[brick + at.COEFFICIENTS] = take(context, terms.length)));
    return;
  }
  const block = (i32[brick + at.COEFFICIENTS] = take(context, count * at.TILE_ARRAY));
  for (let array = 0, from = 0; array < count; array++) {
    const first = firstOf(array);
    for (let z = first; z < first + 9; z++) {
      for (let y = first; y < first + 9; y++) {
        for (let x = first; x < first + 9; x++) f32[block + tileIndex(array, x, y, z)] = draft[from++];
      }
    }
  }
}
