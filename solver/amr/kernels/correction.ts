// What finer bricks add to the right-hand side of a coarse level (the full approximation scheme).
//
// A level's equation is g + Σ_j Δ_j F_ij(v) = 0, as in `stencil.ts`, and g is its load f where nothing is finer. With r the
// residual, c coarse, and v_c the restriction of the fine solution:
//
//   under a fine brick    g_c = f_c + R r_fine − r_c(v_c)        so that the coarse residual is the restricted fine one
//   beside a fine brick   g_c = f_c ± (Σ F_fine − F_c(v_c))      so that the coarse flux through the shared side is
//                                                                replaced by the fine ones, and no force is made or lost
//
// R has weights ¼, ½, ¼ along a component's own axis and sums across it. Near a dislocation the fluxes' difference has a
// constant part too, which `jumps/fold.ts` stores.
//
// A parent's correction reaches one cell into its neighbours. So that no two threads write to one brick, `correct` leaves
// that part in the parent's own "spill", and `collect` then adds the neighbours' spills to each brick.
import { add, clear, copy, get, get4, int, madd, set, set4 } from './access';
import { brickOffset, brickRow, corner, directionStep, firstCell, isClamped, neighbour, planes } from './brick';
import * as at from './layout';
import { fluxes } from './stencil';
import { coefficients, gather } from './tile';

export function rightHandSide(brick: i32): i32 {
  return int(brick + at.RHS) ? int(brick + at.RHS) : int(brick + at.LOAD);
}

function stride(axis: i32): i32 {
  return axis == 0 ? 1 : axis == 1 ? at.TILE_ROW : at.TILE_PLANE;
}

/** Where the child's first coarse face of a component lies in the correction. */
function origin(child: i32, scratch: i32, component: i32): i32 {
  const inTile = corner(child, 0) + 1 + (corner(child, 1) + 1) * at.TILE_ROW + (corner(child, 2) + 1) * at.TILE_PLANE;
  return scratch + at.CORRECTION + component * at.TILE_ARRAY + inTile;
}

function addScaled(to: i32, weight: f32, value: v128): void {
  set4(to, madd(get4(to), f32x4.splat(weight), value));
}

/** Weights 1/4, 1/2, 1/4 along the component's own axis and a sum across it, since the cell's area grows fourfold. */
function restrictResidual(child: i32, scratch: i32, i: i32): void {
  const base = origin(child, scratch, i);
  const flat = int(at.DIMENSION) == 2;
  const nextPlane = flat ? 0 : at.BRICK_PLANE;
  const stepY = i == 1 ? 1 : 2;
  const stepZ = i == 2 ? 1 : 2;
  for (let z = 0, depth = planes(); z < depth; z += stepZ) {
    for (let y = 0; y < 8; y += stepY) {
      const row = scratch + at.FINE_FLUX + brickRow(i, y, z);
      const second = row + (i == 1 ? nextPlane : 8);
      let odd = f32x4.add(get4(row), get4(second));
      let even = f32x4.add(get4(row + 4), get4(second + 4));
      const to = base + (y >> 1) * at.TILE_ROW + (z >> 1) * at.TILE_PLANE;
      if (i == 0) {
        odd = f32x4.add(odd, f32x4.add(get4(row + nextPlane), get4(second + nextPlane)));
        even = f32x4.add(even, f32x4.add(get4(row + nextPlane + 4), get4(second + nextPlane + 4)));
        const before = v128.shuffle<f32>(f32x4.splat(0), odd, 3, 4, 5, 6);
        addScaled(to, 0.25, f32x4.add(f32x4.add(even, even), f32x4.add(odd, before)));
        add(to + 4, 0.25 * f32x4.extract_lane(odd, 3));
      } else if ((i == 1 ? y : z) & 1) {
        addScaled(to, 0.25, f32x4.add(odd, even));
        addScaled(to + stride(i), 0.25, f32x4.add(odd, even));
      } else {
        addScaled(to, 0.5, f32x4.add(odd, even));
      }
    }
  }
}

function removeCoarseResidual(child: i32, scratch: i32, i: i32): void {
  const base = origin(child, scratch, i);
  const first = int(child + at.FIRST + i);
  const half = corner(child, 0) > 0;
  const mask = i32x4(i == 0 && first ? 0 : -1, -1, -1, -1);
  for (let z = i == 2 ? first : 0, depth = (planes() + 1) >> 1; z < depth; z++) {
    for (let y = i == 1 ? first : 0; y < 4; y++) {
      const row = scratch + at.COARSE_FLUX + brickRow(i, corner(child, 1) + y, corner(child, 2) + z);
      const odd = get4(row);
      const even = get4(row + 4);
      const values = half ? v128.shuffle<f32>(odd, even, 6, 2, 7, 3) : v128.shuffle<f32>(odd, even, 4, 0, 5, 1);
      addScaled(base + y * at.TILE_ROW + z * at.TILE_PLANE, -1, v128.and(values, mask));
    }
  }
}

/** In 2-D a brick has one plane, which stands for both of a pair. */
function fineOffset(axis: i32, index: i32): i32 {
  return axis == 2 && int(at.DIMENSION) == 2 ? 0 : brickOffset(axis, index);
}

function coarseCount(axis: i32): i32 {
  return axis == 2 && int(at.DIMENSION) == 2 ? 1 : 4;
}

/**
 * Fine flux less coarse flux of component i through one side of a child, as out[5 b + a], from the two sets of fluxes
 * in the scratch. For a shear flux, a runs along i, and faces 0 and 4 get only this brick's share.
 * For the normal flux it is that of the outermost coarse cells, and a and b run along the next two axes.
 */
export function sideMismatch(child: i32, scratch: i32, side: i32, i: i32, out: i32): void {
  const j = side >> 1;
  const upper = side & 1;
  const along = i == j ? (i + 1) % 3 : i;
  const across = 3 - j - along;
  const array = i == j ? at.NORMAL_FLUX : at.SHEAR_FLUX + (j == (i + 1) % 3 ? 0 : 2) + upper;
  const start = scratch + array * at.BRICK_WORDS + i * at.BRICK_COMPONENT;
  const fine = start + at.FINE_FLUX + brickOffset(j, upper ? 7 : 0);
  const inner = start + at.FINE_FLUX + brickOffset(j, upper ? 6 : 1);
  const coarse = start + at.COARSE_FLUX + brickOffset(j, corner(child, j) + (upper ? 3 : 0));
  for (let b = 0; b < coarseCount(across); b++) {
    const b0 = fineOffset(across, 2 * b);
    const b1 = fineOffset(across, 2 * b + 1);
    let carried: f32 = 0;
    for (let a = 0; a < coarseCount(along); a++) {
      const a0 = fineOffset(along, 2 * a);
      const a1 = fineOffset(along, 2 * a + 1);
      const even = get(fine + a0 + b0) + get(fine + a0 + b1);
      const odd = get(fine + a1 + b0) + get(fine + a1 + b1);
      const rest =
        i == j
          ? get(inner + a0 + b0) + get(inner + a0 + b1) + get(inner + a1 + b0) + get(inner + a1 + b1)
          : even + carried;
      const own = get(
        coarse + brickOffset(along, corner(child, along) + a) + brickOffset(across, corner(child, across) + b),
      );
      set(out + 5 * b + a, 0.25 * (even + odd + rest) - own);
      carried = odd;
    }
    set(out + 5 * b + 4, 0.25 * carried);
  }
}

function exists(child: i32, step: i32): bool {
  return neighbour(child, step) != at.MISSING;
}

/** Bit a is set if coarse face a of component i is under fine unknowns and the next face across `step` is not. */
function exposedFaces(child: i32, i: i32, step: i32): i32 {
  const own = directionStep(i);
  const open = !exists(child, step);
  const lower = exists(child, -own) && (open || !exists(child, step - own));
  const upper = exists(child, own) && (open || !exists(child, step + own));
  return (lower ? 1 : 0) | (open ? 14 : 0) | (upper ? 16 : 0);
}

/** The faces on walls along which displacement j is prescribed. Part of their flux is in the load, so it is left alone. */
function facesOnClampedWalls(child: i32, i: i32, j: i32): i32 {
  const lower = isClamped(i, -1, j) && firstCell(child, i) == 0 ? 1 : 0;
  return lower | (isClamped(i, 1, j) ? 1 << (int(child + at.TO_WALL + i) >> 1) : 0);
}

function matchFluxes(child: i32, scratch: i32, side: i32, i: i32): void {
  const j = side >> 1;
  const upper = side & 1;
  const step = upper ? directionStep(j) : -directionStep(j);
  const faces =
    i != j ? exposedFaces(child, i, step) & ~facesOnClampedWalls(child, i, j) : exists(child, step) ? 0 : 15;
  if (!faces) return;
  sideMismatch(child, scratch, side, i, scratch + at.SIDE);
  const along = i == j ? (i + 1) % 3 : i;
  const across = 3 - j - along;
  const jumps = int(child + at.JUMPS)
    ? int(child + at.JUMPS) + at.SIDE_JUMPS + (3 * side + i) * at.SIDE_WORDS
    : at.ZEROS;
  const to = origin(child, scratch, i) + stride(j) * (upper ? 4 : i == j ? 0 : -1);
  for (let b = 0; b < coarseCount(across); b++) {
    for (let a = 0, end = coarseCount(along) == 1 ? 1 : 5; a < end; a++) {
      const mismatch = get(scratch + at.SIDE + 5 * b + a) + get(jumps + 5 * b + a);
      if ((faces >> a) & 1) add(to + a * stride(along) + b * stride(across), upper ? -mismatch : mismatch);
    }
  }
}

/** Sets the right-hand side of a brick that has children, and leaves its neighbours' share in its spill. */
export function correct(parent: i32, scratch: i32): void {
  const dimension = int(at.DIMENSION);
  const correction = scratch + at.CORRECTION;
  clear(correction, 3 * at.TILE_ARRAY);
  gather(parent, scratch);
  fluxes(parent, scratch, coefficients(parent, scratch), int(parent + at.LOAD), scratch + at.COARSE_FLUX);
  for (let octant = 0; octant < 8; octant++) {
    const child = int(parent + at.CHILD + octant);
    if (!child) continue;
    gather(child, scratch);
    fluxes(child, scratch, coefficients(child, scratch), rightHandSide(child), scratch + at.FINE_FLUX);
    for (let i = 0; i < dimension; i++) {
      restrictResidual(child, scratch, i);
      removeCoarseResidual(child, scratch, i);
      for (let side = 0; side < 2 * dimension; side++) matchFluxes(child, scratch, side, i);
    }
  }
  const load = int(parent + at.LOAD);
  const rhs = int(parent + at.RHS);
  for (let z = 0, depth = planes(); z < depth; z++) {
    for (let i = 0; i < dimension; i++) {
      for (let y = 0; y < 8; y++) {
        const row = brickRow(i, y, z);
        const from = correction + i * at.TILE_ARRAY + (z + 1) * at.TILE_PLANE + (y + 1) * at.TILE_ROW + 1;
        set4(rhs + row, f32x4.add(get4(load + row), v128.shuffle<f32>(get4(from), get4(from + 4), 1, 3, 5, 7)));
        set4(rhs + row + 4, f32x4.add(get4(load + row + 4), v128.shuffle<f32>(get4(from), get4(from + 4), 0, 2, 4, 6)));
      }
    }
  }
  const spill = int(parent + at.SPILL);
  for (let n = 0, count = int(at.SPILL_STARTS + 27); n < count; n++) {
    set(spill + n, get(correction + int(at.SPILL_LIST + 2 * n)));
  }
}

/** Completes a right-hand side with the neighbours' spills, in a fixed order. */
export function collect(brick: i32): void {
  const rhs = int(brick + at.RHS);
  if (!int(brick + at.SPILL)) copy(rhs, int(brick + at.LOAD), planes() * at.BRICK_PLANE);
  for (let direction = 0; direction < 27; direction++) {
    const other = int(brick + at.NEIGHBOUR + 26 - direction);
    const spill = other > 0 ? int(other + at.SPILL) : 0;
    if (!spill) continue;
    for (let n = int(at.SPILL_STARTS + direction), end = int(at.SPILL_STARTS + direction + 1); n < end; n++) {
      add(rhs + int(at.SPILL_LIST + 2 * n + 1), get(spill + n));
    }
  }
}
