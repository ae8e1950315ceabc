// Where a brick lies, and where its cells are in its arrays.
import { int } from './access';
import * as at from './layout';

export function planes(): i32 {
  return int(at.DIMENSION) == 3 ? 8 : 1;
}

/** The offset in a brick, or in a tile, of an index along one axis. The three axes' offsets add. */
export function brickOffset(axis: i32, index: i32): i32 {
  return axis == 0 ? (index >> 1) + (index & 1 ? 0 : 4) : index * (axis == 1 ? at.BRICK_ROW : at.BRICK_PLANE);
}
export function tileOffset(axis: i32, index: i32): i32 {
  return axis == 0 ? ((index + 1) >> 1) + (index & 1 ? 0 : 5) : (index + 1) * (axis == 1 ? at.TILE_ROW : at.TILE_PLANE);
}
export function brickRow(component: i32, y: i32, z: i32): i32 {
  return z * at.BRICK_PLANE + component * at.BRICK_COMPONENT + y * at.BRICK_ROW;
}

export function tileIndex(array: i32, x: i32, y: i32, z: i32): i32 {
  return array * at.TILE_ARRAY + tileOffset(0, x) + (y + 1) * at.TILE_ROW + (z + 1) * at.TILE_PLANE;
}
export function latticeStep(axis: i32): i32 {
  return axis == 0 ? 1 : axis == 1 ? 12 : 144;
}
export function latticeIndex(x: i32, y: i32, z: i32): i32 {
  return at.LATTICE_ORIGIN + x + 12 * y + 144 * z;
}

/** Cells of the brick's level in one cell of the coarsest. */
export function divisions(brick: i32, axis: i32): f64 {
  return axis < int(at.DIMENSION) ? <f64>(1 << int(brick + at.LEVEL)) : 1;
}
export function firstCell(brick: i32, axis: i32): i32 {
  return 8 * int(brick + at.POSITION + axis);
}
/** -1 or 1 if the node at `index` is on the lower or the upper wall, else 0. */
export function wallAt(brick: i32, axis: i32, index: i32): i32 {
  return index == int(brick + at.TO_WALL + axis) ? 1 : firstCell(brick, axis) + index == 0 ? -1 : 0;
}

/** Whether a tangential displacement is prescribed on the lower (-1) or the upper (1) wall of an axis. */
export function isClamped(axis: i32, wall: i32, component: i32): bool {
  return ((int(at.CLAMPED) >> (6 * axis + (wall > 0 ? 3 : 0) + component)) & 1) == 1;
}

/** Which coefficient array holds N(i, j), and which E(i, j). */
export function normalArray(brick: i32, i: i32, j: i32): i32 {
  if (i == j) return i == 2 ? 3 : i == 1 && int(brick + at.GENERAL) ? 7 : 0;
  return i + j == 1 ? 1 : i + j == 3 && int(brick + at.GENERAL) ? 8 : 2;
}
export function shearArray(brick: i32, i: i32, j: i32): i32 {
  return 3 + i + j + (int(brick + at.GENERAL) && i > j ? 5 : 0);
}

export function directionStep(axis: i32): i32 {
  return axis == 0 ? 1 : axis == 1 ? 3 : 9;
}
export function neighbour(brick: i32, step: i32): i32 {
  return int(brick + at.NEIGHBOUR + at.SELF + step);
}
/** Where a brick starts in its parent along an axis, in the parent's cells. */
export function corner(brick: i32, axis: i32): i32 {
  return (int(brick + at.POSITION + axis) & 1) << 2;
}

/** The range along `axis` in which `component` is an unknown. */
export function firstUnknown(brick: i32, component: i32, axis: i32): i32 {
  return axis == component ? int(brick + at.FIRST + axis) : 0;
}
export function endUnknown(brick: i32, component: i32, axis: i32): i32 {
  return axis == component ? int(brick + at.END + axis) : min(int(brick + at.TO_WALL + axis), 8);
}
/** All bits set in the lanes of a row's odd or even half that are unknowns. */
export function unknownLanes(brick: i32, component: i32, odd: i32): v128 {
  const x = i32x4.add(i32x4(0, 2, 4, 6), i32x4.splat(odd));
  const first = i32x4.splat(firstUnknown(brick, component, 0));
  return v128.and(i32x4.ge_s(x, first), i32x4.lt_s(x, i32x4.splat(endUnknown(brick, component, 0))));
}
