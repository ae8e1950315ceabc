// A brick's coefficients, from the stiffnesses of its cells, with the cell's shape and the walls built in:
// nothing outside the box has any stiffness, nor has an edge on which the shear stress is prescribed.
import { clear, copy, get, get4, int, madd, set, set4, setInt, blockAt } from './access';
import { firstCell, isClamped, tileIndex, wallAt } from './brick';
import * as at from './layout';

const NEXT_X = at.COLUMN_WORDS;
const NEXT_Y = 10 * at.COLUMN_WORDS;

/** Adds a column of stiffnesses, times a weight, to one of the brick's. */
export function addProfile(to: i32, from: i32, weight: f32): void {
  for (let n = 0; n < at.COLUMN_WORDS; n += 4) set4(to + n, madd(get4(to + n), f32x4.splat(weight), get4(from + n)));
}

function isShear(array: i32): bool {
  return (array >= 4 && array <= 6) || array >= 9;
}

function draftNormal(cells: i32, i: i32, j: i32, scale: f32, to: i32): void {
  const stiffness = j < 2 ? at.C11 : i == 2 ? at.C33 : at.C13;
  const shear: f32 = i != j && j < 2 ? 2 : 0;
  for (let z = 0; z < 9; z++) {
    for (let y = 0; y < 9; y++) {
      for (let from = cells + y * NEXT_Y + z * at.STIFFNESSES, x = 0; x < 9; x++, from += NEXT_X) {
        set(to++, scale * (get(from + stiffness) - shear * get(from + at.C66)));
      }
    }
  }
}

/** An edge takes the geometric mean of the columns around it, as in the paper. */
function draftShear(cells: i32, i: i32, j: i32, scale: f32, to: i32): void {
  const upright = i + j == 1;
  const back = i + j == 2 ? NEXT_X : NEXT_Y;
  for (let z = 1; z <= 9; z++) {
    for (let y = 1; y <= 9; y++) {
      for (
        let from = cells + NEXT_X + y * NEXT_Y + z * at.STIFFNESSES + (upright ? at.C66 : at.C44), x = 0;
        x < 9;
        x++, from += NEXT_X
      ) {
        const two = sqrt(get(from) * get(from - back));
        set(to++, scale * (upright ? sqrt(two * sqrt(get(from - NEXT_X) * get(from - NEXT_X - back))) : two));
      }
    }
  }
}

/**
 * With a prescribed displacement the wall is half a cell away, which doubles an edge's modulus;
 * and the equation for a face on a wall covers half a cell, which halves it.
 */
function edgeFactor(i: i32, j: i32, onI: i32, onJ: i32): f32 {
  if ((onI && !isClamped(i, onI, j)) || (onJ && !isClamped(j, onJ, i))) return 0;
  return onJ && !onI ? 2 : 1;
}

function applyWalls(brick: i32, i: i32, j: i32, shear: bool, draft: i32): void {
  for (let axis = 0; axis < 3; axis++) {
    const step = axis == 0 ? 1 : axis == 1 ? 9 : 81;
    const last = int(brick + at.TO_WALL + axis) - (shear && (axis == i || axis == j) ? 0 : 1);
    for (let index = 0; index < 9; index++) {
      const site = shear ? index : index - 1;
      const outside = firstCell(brick, axis) + site < 0 || site > last;
      const wall = shear && (axis == i || axis == j) ? wallAt(brick, axis, site) : 0;
      for (let n = 0; (outside || wall) && n < 81; n++) {
        const entry = index * step + (n % step) + (n / step) * 9 * step;
        const onI = wallAt(brick, i, (entry / (i == 0 ? 1 : i == 1 ? 9 : 81)) % 9);
        const onJ = wallAt(brick, j, (entry / (j == 0 ? 1 : j == 1 ? 9 : 81)) % 9);
        // An edge on two walls is met twice, which its factor of 0 or 1 allows.
        set(draft + entry, outside ? 0 : get(draft + entry) * edgeFactor(i, j, onI, onJ));
      }
    }
  }
}

/** Fits a + b x + c (y + 1) + d x (y + 1) to the corners of each plane. False if that misses any value. */
function pack(draft: i32, first: i32, tolerance: f32, out: i32): bool {
  for (let z = 0; z < 9; z++) {
    const plane = draft + 81 * z;
    const origin = get(plane);
    const slope = (get(plane + 8) - origin) / 8;
    const rise = (get(plane + 72) - origin) / 8;
    const twist = (get(plane + 80) - get(plane + 72) - (get(plane + 8) - origin)) / 64;
    for (let y = 0; y < 9; y++) {
      for (let x = 0; x < 9; x++) {
        const value = get(plane + 9 * y + x);
        if (abs(origin + slope * <f32>x + (rise + twist * <f32>x) * <f32>y - value) > tolerance * abs(value))
          return false;
      }
    }
    const b = slope - twist * <f32>(first + 1);
    set4(
      out + 4 * (z + first + 1),
      f32x4(origin - rise * <f32>(first + 1) - <f32>first * b, b, rise - twist * <f32>first, twist),
    );
  }
  return true;
}

function overlay(averaged: i32, scale: f32, draft: i32): void {
  for (let n = 0; n < at.DRAFT_WORDS; n++) if (!isNaN(get(averaged + n))) set(draft + n, scale * get(averaged + n));
}

function draftArray(brick: i32, scratch: i32, array: i32, averaged: bool): void {
  // The pair (i, j) that each array is for, a hexadecimal digit each, from the last array to the first.
  const i = (<i32>(0x221111002000 >> (4 * array))) & 3;
  const j = (<i32>(0x100212212210 >> (4 * array))) & 3;
  const draft = scratch + at.DRAFT + array * at.DRAFT_WORDS;
  const sides = get(at.ASPECT + i) * get(at.ASPECT + j);
  if (max(i, j) >= int(at.DIMENSION)) return clear(draft, at.DRAFT_WORDS);
  if (isShear(array)) draftShear(scratch + at.CELL_MODULI, i, j, 1 / (sides * sides), draft);
  else draftNormal(scratch + at.CELL_MODULI, i, j, 1 / (sides * sides), draft);
  const stiffness = isShear(array) ? 5 + i + j : i == j ? i : 2 + i + j;
  if (averaged) overlay(scratch + at.AVERAGED + stiffness * at.DRAFT_WORDS, 1 / (sides * sides), draft);
  applyWalls(brick, i, j, isShear(array), draft);
}

/** From CELL_MODULI, and with `averaged` from AVERAGED where that has a value. They are stored packed if that is right to within `tolerance`. */
export function setCoefficients(brick: i32, scratch: i32, tolerance: f32, averaged: bool): void {
  setInt(brick + at.GENERAL, <i32>(averaged || int(at.ALWAYS_GENERAL) != 0));
  const count = int(brick + at.GENERAL) ? at.GENERAL_ARRAYS : at.SYMMETRIC_ARRAYS;
  let packed = true;
  clear(scratch + at.STAGE, at.PACKED_WORDS * count);
  for (let array = 0; array < count; array++) {
    draftArray(brick, scratch, array, averaged);
    packed =
      packed &&
      pack(
        scratch + at.DRAFT + array * at.DRAFT_WORDS,
        isShear(array) ? 0 : -1,
        tolerance,
        scratch + at.STAGE + at.PACKED_WORDS * array,
      );
  }
  const block = blockAt(brick + at.COEFFICIENTS, count * (packed ? at.PACKED_WORDS : at.TILE_ARRAY));
  setInt(brick + at.PACKED, <i32>packed);
  if (packed) return copy(block, scratch + at.STAGE, at.PACKED_WORDS * count);
  for (let array = 0, from = scratch + at.DRAFT; array < count; array++) {
    const first = isShear(array) ? 0 : -1;
    for (let z = first; z < first + 9; z++) {
      for (let y = first; y < first + 9; y++) {
        for (let x = first; x < first + 9; x++) set(block + inline.always(tileIndex(array, x, y, z)), get(from++));
      }
    }
  }
}
