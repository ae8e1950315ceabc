// Ghost exchange: a brick and its halo are gathered into a tile, worked on there, and written back.
import { bytes, get, int, madd, set, splat } from './access';
import { brickRow, planes, tileOffset } from './brick';
import * as at from './layout';

const FIRST_ROW = at.TILE_PLANE + at.TILE_ROW;

function copyRow(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
}

/** Eight rows. The steps are in words. */
function copyRows(to: i32, toStep: i32, from: i32, fromStep: i32): void {
  let target = bytes(to);
  let source = bytes(from);
  for (let pair = 0; pair < 4; pair++) {
    inline.always(copyRow(target, source));
    inline.always(copyRow(target + bytes(toStep), source + bytes(fromStep)));
    target += bytes(2 * toStep);
    source += bytes(2 * fromStep);
  }
}

/** One value from each of eight rows, to the same slot of eight tile rows. */
function copyColumn(to: usize, from: usize, step: usize): void {
  store<u32>(to, load<u32>(from));
  store<u32>(to, load<u32>((from += step)), 4 * at.TILE_ROW);
  store<u32>(to, load<u32>((from += step)), 8 * at.TILE_ROW);
  store<u32>(to, load<u32>((from += step)), 12 * at.TILE_ROW);
  store<u32>(to, load<u32>((from += step)), 16 * at.TILE_ROW);
  store<u32>(to, load<u32>((from += step)), 20 * at.TILE_ROW);
  store<u32>(to, load<u32>((from += step)), 24 * at.TILE_ROW);
  store<u32>(to, load<u32>(from + step), 28 * at.TILE_ROW);
}

function valuesOf(other: i32): i32 {
  return other == at.OUTSIDE ? at.ZEROS : int(other + at.SOLUTION);
}

/** A face comes from the neighbour, or where there is none from the ghosts interpolated for it. */
function gatherFace(brick: i32, tile: i32, face: i32): void {
  const other = int(brick + at.NEIGHBOUR + int(at.REGION_LISTS + face * at.REGION_WORDS));
  const ghost = other == at.MISSING;
  const upper = face & 1;
  const from = ghost ? int(brick + at.GHOST + face) : valuesOf(other);
  const depth = planes();
  for (let component = 0; component < 3; component++) {
    const to = tile + component * at.TILE_ARRAY;
    if (face >= 4) {
      const plane = from + component * at.BRICK_COMPONENT + (ghost || upper ? 0 : 7 * at.BRICK_PLANE);
      inline.always(copyRows(to + upper * 9 * at.TILE_PLANE + at.TILE_ROW + 1, at.TILE_ROW, plane, at.BRICK_ROW));
      continue;
    }
    const start = from + (ghost ? component * 8 : component * at.BRICK_COMPONENT);
    const step = ghost ? 24 : at.BRICK_PLANE;
    if (face >= 2) {
      const row = start + (ghost || upper ? 0 : 7 * at.BRICK_ROW);
      const target = to + at.TILE_PLANE + upper * 9 * at.TILE_ROW + 1;
      for (let z = 0; z < depth; z++) inline.always(copyRow(bytes(target + z * at.TILE_PLANE), bytes(row + z * step)));
    } else {
      const slot = start + (ghost ? 0 : 3 + upper);
      const target = to + FIRST_ROW + upper * 9;
      const down = bytes(ghost ? 1 : at.BRICK_ROW);
      for (let z = 0; z < depth; z++)
        inline.always(copyColumn(bytes(target + z * at.TILE_PLANE), bytes(slot + z * step), down));
    }
  }
}

function gatherEdge(brick: i32, tile: i32, region: i32): void {
  const list = at.REGION_LISTS + region * at.REGION_WORDS;
  const other = int(brick + at.NEIGHBOUR + int(list));
  const from = other == at.MISSING ? int(brick + at.GHOST + region) : valuesOf(other);
  for (let n = 0, length = int(list + 1); n < length; n++) {
    set(tile + int(list + 2 + 2 * n), get(from + (other == at.MISSING ? n : int(list + 3 + 2 * n))));
  }
}

/**
 * Where a tangential displacement is prescribed, the wall lies half a cell from the unknown. The edge's modulus is
 * doubled for that, and the ghost takes back half of the other term of the strain. The wall's own value is in the load.
 */
function clampWall(brick: i32, tile: i32, axis: i32, upper: i32, along: i32): void {
  const wall = upper ? int(brick + at.TO_WALL + axis) : 0;
  if (upper ? wall > 8 : int(brick + at.POSITION + axis) > 0) return;
  const third = 3 - axis - along;
  const ghost = tile + along * at.TILE_ARRAY + tileOffset(axis, upper ? wall : -1);
  const normal = tile + axis * at.TILE_ARRAY + tileOffset(axis, wall);
  for (let a = 0; a <= 8; a++) {
    const atCorner = a == int(brick + at.TO_WALL + along) || (a == 0 && int(brick + at.POSITION + along) == 0);
    const weight: f32 = atCorner ? 0 : upper ? -0.5 : 0.5;
    for (let b = 0; b < 8; b++) {
      const here = tileOffset(along, a) + tileOffset(third, b);
      const before = tileOffset(along, a - 1) + tileOffset(third, b);
      set(ghost + here, weight * (get(normal + here) - get(normal + before)));
    }
  }
}

export function clampWalls(brick: i32, scratch: i32): void {
  const clamped = int(at.CLAMPED);
  for (let bit = 0; clamped >> bit; bit++) {
    if ((clamped >> bit) & 1) clampWall(brick, scratch + at.TILE, bit / 6, (bit / 3) & 1, bit % 3);
  }
}

export function gather(brick: i32, scratch: i32): void {
  const tile = scratch + at.TILE;
  const values = int(brick + at.SOLUTION);
  for (let z = 0, depth = planes(); z < depth; z++) {
    for (let component = 0; component < 3; component++) {
      const to = tile + component * at.TILE_ARRAY + z * at.TILE_PLANE + FIRST_ROW + 1;
      inline.always(copyRows(to, at.TILE_ROW, values + brickRow(component, 0, z), at.BRICK_ROW));
    }
  }
  for (let face = 0, faces = 2 * int(at.DIMENSION); face < faces; face++) gatherFace(brick, tile, face);
  for (let region = 6; region < at.REGIONS; region++) gatherEdge(brick, tile, region);
  clampWalls(brick, scratch);
}

export function scatter(brick: i32, scratch: i32): void {
  const values = int(brick + at.SOLUTION);
  for (let z = 0, depth = planes(); z < depth; z++) {
    for (let component = 0; component < 3; component++) {
      const from = scratch + at.TILE + component * at.TILE_ARRAY + z * at.TILE_PLANE + FIRST_ROW + 1;
      inline.always(copyRows(values + brickRow(component, 0, z), at.BRICK_ROW, from, at.TILE_ROW));
    }
  }
}

/** The address of a brick's coefficients. Packed ones, a + b x + c y + d x y on each plane, are expanded first. */
export function coefficients(brick: i32, scratch: i32): i32 {
  const stored = int(brick + at.COEFFICIENTS);
  if (!int(brick + at.PACKED)) return stored;
  const count = 10 * (int(brick + at.GENERAL) ? at.GENERAL_ARRAYS : at.SYMMETRIC_ARRAYS);
  const left = f32x4(-1, 1, 3, 5);
  const middle = f32x4(7, 0, 2, 4);
  const right = f32x4(6, 8, 0, 0);
  for (let plane = 0; plane < count; plane++) {
    const terms = stored + 4 * plane;
    const slope = splat(terms + 1);
    const rise = splat(terms + 2);
    const twist = splat(terms + 3);
    let a = madd(splat(terms), slope, left);
    let b = madd(splat(terms), slope, middle);
    let c = madd(splat(terms), slope, right);
    const da = madd(rise, twist, left);
    const db = madd(rise, twist, middle);
    const dc = madd(rise, twist, right);
    let row = bytes(scratch + at.EXPANDED + plane * at.TILE_PLANE);
    for (const end = row + 4 * at.TILE_PLANE; row < end; row += 4 * at.TILE_ROW) {
      v128.store(row, a);
      v128.store(row, b, 16);
      v128.store64_lane(row, c, 0, 32);
      a = f32x4.add(a, da);
      b = f32x4.add(b, db);
      c = f32x4.add(c, dc);
    }
  }
  return scratch + at.EXPANDED;
}
