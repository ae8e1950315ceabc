// Reading and writing the shared memory by word address.
import * as at from './layout';

export function bytes(word: i32): usize {
  return (<usize>word) << 2;
}
export function int(word: i32): i32 {
  return load<i32>(bytes(word));
}
export function get(word: i32): f32 {
  return load<f32>(bytes(word));
}
export function set(word: i32, value: f32): void {
  store<f32>(bytes(word), value);
}
export function add(word: i32, value: f32): void {
  set(word, get(word) + value);
}
export function setInt(word: i32, value: i32): void {
  store<i32>(bytes(word), value);
}
/** Double number `index` from `word` on. */
export function double(word: i32, index: i32 = 0): f64 {
  return load<f64>(bytes(word + 2 * index));
}
export function setDouble(word: i32, index: i32, value: f64): void {
  store<f64>(bytes(word + 2 * index), value);
}
export function clear(word: i32, words: i32): void {
  memory.fill(bytes(word), 0, bytes(words));
}
export function copy(to: i32, from: i32, words: i32): void {
  memory.copy(bytes(to), bytes(from), bytes(words));
}
/** Takes room that the host has reserved. */
export function take(words: i32): i32 {
  return atomic.add<i32>(bytes(at.TOP), (words + 15) & ~15);
}
/** The block whose address is kept at `field`, and its size in the next word. One that is too small is replaced. */
export function blockAt(field: i32, words: i32): i32 {
  if (int(field + 1) < words) {
    setInt(field, take(words));
    setInt(field + 1, words);
  }
  return int(field);
}
export function get4(word: i32): v128 {
  return v128.load(bytes(word));
}
export function set4(word: i32, value: v128): void {
  v128.store(bytes(word), value);
}
export function splat(word: i32): v128 {
  return v128.load32_splat(bytes(word));
}
/** sum + a b */
export function madd(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

export function sumLanes(v: v128): f32 {
  const pairs = f32x4.add(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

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
