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
