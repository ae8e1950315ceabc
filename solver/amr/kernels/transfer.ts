// Moving the solution between a brick and its parent, one axis at a time, with weights that the host works out.
import { get, get4, int, madd, set, set4, splat, sumLanes } from './access';
import { brickOffset, brickRow, corner, endUnknown, firstUnknown, neighbour, planes, unknownLanes } from './brick';
import * as at from './layout';

export function weights(brick: i32, component: i32, axis: i32): i32 {
  return int(brick + at.AXIS_TABLES + axis) + (axis == component ? at.WEIGHT_WORDS : 0);
}

function valuesNear(parent: i32, step: i32): i32 {
  const other = neighbour(parent, step);
  return other == at.OUTSIDE ? at.ZEROS : int(other + at.SOLUTION);
}

/** The parent's cells -2 to 5 around the brick, with x in natural order. Nesting guarantees that they exist. */
function gatherWindow(brick: i32, component: i32, window: i32): void {
  const parent = int(brick + at.PARENT);
  const upperHalf = corner(brick, 0) > 0;
  const flat = int(at.DIMENSION) == 2;
  for (let k = flat ? 2 : 0, end = flat ? 3 : 8; k < end; k++) {
    const z = corner(brick, 2) + k - 2;
    for (let j = 0; j < 8; j++) {
      const y = corner(brick, 1) + j - 2;
      const step = 3 * (y >> 3) + 9 * (z >> 3);
      const row = brickRow(component, y & 7, z & 7);
      const own = valuesNear(parent, step) + row;
      const beside = valuesNear(parent, step + (upperHalf ? 1 : -1)) + row;
      const low = v128.shuffle<f32>(get4(own), get4(own + 4), 4, 0, 5, 1);
      const high = v128.shuffle<f32>(get4(own), get4(own + 4), 6, 2, 7, 3);
      const middle = v128.shuffle<f32>(low, high, 2, 3, 4, 5);
      const to = window + 64 * k + 8 * j;
      if (upperHalf) {
        set4(to, middle);
        set4(
          to + 4,
          v128.shuffle<f32>(high, v128.shuffle<f32>(get4(beside), get4(beside + 4), 4, 0, 5, 1), 2, 3, 4, 5),
        );
      } else {
        set4(to, v128.shuffle<f32>(v128.shuffle<f32>(get4(beside), get4(beside + 4), 6, 2, 7, 3), low, 2, 3, 4, 5));
        set4(to + 4, middle);
      }
    }
  }
}

export function applyTap(tap: i32, from: i32, step: i32): v128 {
  const first = from + int(tap) * step;
  const sum = madd(f32x4.mul(splat(tap + 1), get4(first)), splat(tap + 2), get4(first + step));
  return madd(madd(sum, splat(tap + 3), get4(first + 2 * step)), splat(tap + 4), get4(first + 3 * step));
}

/** The parent's solution at the brick's faces, into the tile; with `halo`, at its ghosts too. */
function interpolate(brick: i32, scratch: i32, component: i32, halo: bool): void {
  const stage = scratch + at.STAGE;
  const lanes = weights(brick, component, 0) + at.REFINE_LANES;
  const tapsY = weights(brick, component, 1) + at.REFINE_TAPS;
  const tapsZ = weights(brick, component, 2) + at.REFINE_TAPS;
  const margin = halo ? 1 : 0;
  const depth = planes();
  const marginZ = depth > 1 ? margin : 0;
  gatherWindow(brick, component, scratch + at.WINDOW);
  for (let k = 1 - marginZ; k <= depth + marginZ; k++) {
    for (let index = 0; index < 64; index += 4)
      set4(stage + index, inline.always(applyTap(tapsZ + k * at.TAP, scratch + at.WINDOW + index, 64)));
    for (let j = 1 - margin; j <= 8 + margin; j++) {
      const low = inline.always(applyTap(tapsY + j * at.TAP, stage, 8));
      const high = inline.always(applyTap(tapsY + j * at.TAP, stage + 4, 8));
      const s1 = v128.shuffle<f32>(low, high, 1, 2, 3, 4);
      const s2 = v128.shuffle<f32>(low, high, 2, 3, 4, 5);
      const s3 = v128.shuffle<f32>(low, high, 3, 4, 5, 6);
      const row = scratch + at.TILE + component * at.TILE_ARRAY + k * at.TILE_PLANE + j * at.TILE_ROW;
      for (let half = 0; half < 8; half += 4) {
        const w = lanes + half;
        const sum = madd(madd(f32x4.mul(get4(w), low), get4(w + 8), s1), get4(w + 16), s2);
        set4(row + 1 + half, madd(madd(sum, get4(w + 24), s3), get4(w + 32), high));
      }
      if (halo) {
        set(row, sumLanes(f32x4.mul(get4(lanes + 40), low)));
        set(row + 9, sumLanes(f32x4.mul(get4(lanes + 44), high)));
      }
    }
  }
}

export function addTile(brick: i32, tile: i32, component: i32, factor: f32): void {
  const values = int(brick + at.SOLUTION);
  const odd = v128.and(unknownLanes(brick, component, 1), f32x4.splat(factor));
  const even = v128.and(unknownLanes(brick, component, 0), f32x4.splat(factor));
  const firstY = firstUnknown(brick, component, 1);
  const endY = endUnknown(brick, component, 1);
  for (let z = firstUnknown(brick, component, 2), endZ = endUnknown(brick, component, 2); z < endZ; z++) {
    for (let y = firstY; y < endY; y++) {
      const to = values + brickRow(component, y, z);
      const from = tile + component * at.TILE_ARRAY + (z + 1) * at.TILE_PLANE + (y + 1) * at.TILE_ROW + 1;
      set4(to, madd(get4(to), odd, get4(from)));
      set4(to + 4, madd(get4(to + 4), even, get4(from + 4)));
    }
  }
}

export function lacksRegion(brick: i32, region: i32): bool {
  return int(brick + at.NEIGHBOUR + int(at.REGION_LISTS + region * at.REGION_WORDS)) == at.MISSING;
}

/**
 * Keeps the tile's values where there is no neighbour. Near a dislocation their jump terms follow them in memory.
 * Faces on a coarse-fine boundary belong to the coarse level, so those on the brick's lower sides are set here too.
 */
function keepGhosts(brick: i32, scratch: i32, region: i32): void {
  const list = at.REGION_LISTS + region * at.REGION_WORDS;
  const length = int(list + 1);
  const ghosts = int(brick + at.GHOST + region);
  const jumps = int(brick + at.JUMPS) ? ghosts + length : at.ZEROS;
  const values = int(brick + at.SOLUTION);
  for (let n = 0; n < length; n++) {
    const value = get(scratch + at.TILE + int(list + 2 + 2 * n)) + get(jumps + n);
    const own = int(list + 3 + 2 * n);
    set(ghosts + n, value);
    if (region < 6 && own >= 0) set(values + own, value);
  }
}

/** Adds `factor` times the parent's solution to the unknowns. Unless it is negative, the ghosts are renewed as well. */
export function prolong(brick: i32, scratch: i32, factor: f32): void {
  let halo = false;
  for (let region = 0; region < at.REGIONS; region++) halo = halo || (factor >= 0 && lacksRegion(brick, region));
  if (factor == 0 && !halo) return;
  for (let component = 0, count = int(at.DIMENSION); component < count; component++) {
    interpolate(brick, scratch, component, halo);
    if (factor != 0) addTile(brick, scratch + at.TILE, component, factor);
  }
  for (let region = 0; halo && region < at.REGIONS; region++) {
    if (lacksRegion(brick, region)) keepGhosts(brick, scratch, region);
  }
}

/** One row of four coarse values. */
function coarseRow(brick: i32, component: i32, y: i32, z: i32, stage: i32): v128 {
  const tapY = weights(brick, component, 1) + at.COARSEN_TAPS + y * at.TAP;
  const tapZ = weights(brick, component, 2) + at.COARSEN_TAPS + z * at.TAP;
  let odd = f32x4.splat(0);
  let even = odd;
  for (let k = 0; k < 4; k++) {
    if (get(tapZ + 1 + k) == 0) continue;
    const plane = int(brick + at.SOLUTION) + brickRow(component, 0, int(tapZ) + k);
    odd = madd(odd, splat(tapZ + 1 + k), inline.always(applyTap(tapY, plane, 8)));
    even = madd(even, splat(tapZ + 1 + k), inline.always(applyTap(tapY, plane + 4, 8)));
  }
  set4(stage, odd);
  set4(stage + 4, even);
  const lanes = weights(brick, component, 0) + at.COARSEN_LANES;
  let row = f32x4.splat(0);
  for (let slot = 0; slot < 8; slot++) row = madd(row, splat(stage + slot), get4(lanes + 4 * slot));
  return row;
}

/** Replaces the parent's solution under the brick's unknowns. */
export function restrict(brick: i32, scratch: i32): void {
  const to = int(int(brick + at.PARENT) + at.SOLUTION);
  const jumps = int(brick + at.JUMPS) ? int(brick + at.JUMPS) : at.ZEROS;
  const stage = scratch + at.STAGE;
  for (let i = 0, count = int(at.DIMENSION); i < count; i++) {
    const firstX = firstUnknown(brick, i, 0);
    const endX = endUnknown(brick, i, 0);
    for (let z = firstUnknown(brick, i, 2); 2 * z < endUnknown(brick, i, 2); z++) {
      for (let y = firstUnknown(brick, i, 1); 2 * y < endUnknown(brick, i, 1); y++) {
        set4(stage + 8, f32x4.add(coarseRow(brick, i, y, z, stage), get4(jumps + 64 * i + 16 * z + 4 * y)));
        const row = to + brickRow(i, corner(brick, 1) + y, corner(brick, 2) + z);
        for (let x = firstX; 2 * x < endX; x++) set(row + brickOffset(0, corner(brick, 0) + x), get(stage + 8 + x));
      }
    }
  }
}
