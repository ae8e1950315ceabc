// How much of the difference between two neighbouring unknowns is slip, and not strain.
//
// On a line along axis j, the slip of component i that has been crossed on the way to a point x is
//
//   P_ij(x) = Σ_polygons s_i ∫ n_j H(x_j − ξ_j) δ(x_a − ξ_a) δ(x_b − ξ_b) dA(ξ)
//
// with s the jump, n the normal, H the unit step, and a and b the other two axes. An unknown is a mean over a box, its
// "site" (`mesh/sites.ts`), and the "potential" is the mean of P_ij over the same box. The elastic part of a difference
// along j is then Δ_j v_i − Δ_j P_ij, and every stencil that meets a dislocation is corrected in that way.
//
// Averaging turns each δ into 1 / width inside the site and 0 outside, and H into a ramp across the site. Polygons are
// cut into strips on which those weights are linear, so a piece acts exactly as its area vector placed at its centroid.
// Each piece adds to the two increments of P_ij that it falls between, and running sums along j give the potentials.
import { bytes, clear, double, get, get4, int, set, set4, setInt } from '../access';
import * as at from '../layout';
import { areaAndCentroid, buffer, clipToSlab, coordinate, split, VERTEX } from './clip';
import { localPolygon, mayTouch, setBox } from './nearby';

/** The byte offset of the site at `t`, and in the high half, the share of that site that lies beyond `t`. */
function siteAlong(sites: i32, t: f64, step: i32): u64 {
  const site = min(max(<i32>floor((t - double(sites)) * double(sites, 1)), 0), 11);
  const part = (double(sites, 3 + 3 * site) - t) * double(sites, 4 + 3 * site);
  return (<u64>(site * step)) | ((<u64>reinterpret<u32>(part >= 1 ? <f32>1 : part > 0 ? <f32>part : <f32>0)) << 32);
}

function addTo(lattice: usize, along: u64, step: i32, a: usize, b: usize, jump: f32): void {
  const whole = jump * load<f32>(a, 4) * load<f32>(b, 4);
  const passed = whole * reinterpret<f32>(<u32>(along >> 32));
  const to = lattice + <u32>along + load<u32>(a) + load<u32>(b);
  store<f32>(to, load<f32>(to) + passed);
  if (<i32>along < 11 * step) store<f32>(to + step, load<f32>(to + step) + whole - passed);
}

/**
 * Adds the piece in SHAPE to the increments of every potential along axis j.
 * A strip's entry for a set of sites is at byte 8 (2 coarse + node).
 */
function deposit(scratch: i32, j: i32): void {
  const area = <f32>double(scratch + at.SHAPE, j);
  if (area == 0) return;
  setInt(scratch + at.CUT_FOUND, 1);
  const step = j == 0 ? 4 : j == 1 ? 48 : 576;
  const t = double(scratch + at.SHAPE, 3 + j);
  const axisA = j == 0 ? 1 : 0;
  const axisB = j == 2 ? 1 : 2;
  const stripA = bytes(
    int(scratch + at.CUT_TABLES + axisA) + at.STRIP_SITES + 8 * int(scratch + at.CUT_STRIPS + axisA),
  );
  const stripB = bytes(
    int(scratch + at.CUT_TABLES + axisB) + at.STRIP_SITES + 8 * int(scratch + at.CUT_STRIPS + axisB),
  );
  const size = bytes(at.LATTICE_WORDS);
  const out = bytes(int(scratch + at.CUT_OUT));
  for (let i = 0; i < 3; i++) {
    const jump = area * get(scratch + at.CUT_JUMP + i);
    if (jump == 0) continue;
    const sites = int(scratch + at.CUT_TABLES + j) + at.SITES + (i == j ? at.SITE_WORDS : 0);
    const a = stripA + (i == axisA ? 8 : 0);
    const b = stripB + (i == axisB ? 8 : 0);
    const fine = inline.always(siteAlong(sites, t, step));
    inline.always(addTo(out + size * (3 * i + j), fine, step, a, b, jump));
    if (int(scratch + at.CUT_WANTED) == at.COARSE_POTENTIALS) continue;
    const coarse = inline.always(siteAlong(sites + 2 * at.SITE_WORDS, t, step));
    const mixed = out + size * (at.MIXED_POTENTIALS + 4 * i);
    inline.always(addTo(out + size * (at.COARSE_POTENTIALS + 3 * i + j), coarse, step, a + 16, b + 16, jump));
    if (j == 0) inline.always(addTo(mixed, coarse, step, a, b, jump));
    if (j == 1) inline.always(addTo(mixed + size, fine, step, a + 16, b, jump));
    if (j == 1) inline.always(addTo(mixed + 2 * size, coarse, step, a + 16, b, jump));
    if (j == 2) inline.always(addTo(mixed + 3 * size, fine, step, a + 16, b + 16, jump));
  }
}

/** Cuts along this axis and the later ones. `open` has a bit for each axis along which the piece is not thin. */
function cut(scratch: i32, axis: i32, polygon: usize, count: i32, open: i32): void {
  if (count < 3) return;
  if (axis == 3) {
    areaAndCentroid(polygon, count, bytes(scratch + at.SHAPE));
    if (open & 1) inline.always(deposit(scratch, 0));
    if (open & 2) inline.always(deposit(scratch, 1));
    if (open & 4 && int(at.DIMENSION) == 3) inline.always(deposit(scratch, 2));
    return;
  }
  let low = coordinate(polygon, axis);
  let high = low;
  for (let n = 1; n < count; n++) {
    const value = coordinate(polygon + VERTEX * n, axis);
    if (value < low) low = value;
    if (value > high) high = value;
  }
  const table = int(scratch + at.CUT_TABLES + axis);
  const strip = scratch + at.CUT_STRIPS + axis;
  const piece = buffer(scratch, 1 + 3 * axis);
  const tiled = int(table + at.TILING_COUNT);
  for (let n = 0, thin = open == 1 << axis ? 0 : int(table + at.THIN_COUNT); n < thin; n++) {
    const from = double(table + at.THIN_STRIPS, 2 * n);
    const to = double(table + at.THIN_STRIPS, 2 * n + 1);
    if (from > high || to <= low) continue;
    setInt(strip, tiled + n);
    cut(scratch, axis + 1, piece, clipToSlab(scratch, polygon, count, axis, from, to, piece), open & ~(1 << axis));
  }
  // A strip holds its lower end and not its upper one, so a polygon that lies in a cutting plane is counted once.
  const start = double(table + at.TILING);
  const width = double(table + at.TILING, 1);
  for (let n = min(max(<i32>floor((low - start) / width), 0), tiled - 1); ; n++) {
    const end = start + (n + 1) * width;
    setInt(strip, n);
    if (high <= end || n == tiled - 1) return cut(scratch, axis + 1, polygon, count, open);
    const rest = buffer(scratch, 2 + 3 * axis + (n & 1));
    const counts = split(polygon, count, axis, end, piece, rest);
    cut(scratch, axis + 1, piece, counts & 255, open);
    polygon = rest;
    count = counts >> 8;
  }
}

/** Turns increments into running sums. */
function accumulate(lattice: i32, axis: i32): void {
  const end = lattice + at.LATTICE_WORDS;
  if (axis == 2) {
    for (let index = lattice + 144; index < end; index += 4) set4(index, f32x4.add(get4(index), get4(index - 144)));
  } else if (axis == 1) {
    for (let plane = lattice; plane < end; plane += 144) {
      for (let index = plane + 12; index < plane + 144; index += 4)
        set4(index, f32x4.add(get4(index), get4(index - 12)));
    }
  } else {
    const zero = f32x4.splat(0);
    for (let row = lattice; row < end; row += 12) {
      let sums = zero;
      for (let index = row; index < row + 12; index += 4) {
        const pairs = f32x4.add(get4(index), v128.shuffle<f32>(zero, get4(index), 3, 4, 5, 6));
        sums = f32x4.add(
          v128.shuffle<f32>(sums, sums, 3, 3, 3, 3),
          f32x4.add(pairs, v128.shuffle<f32>(zero, pairs, 2, 3, 4, 5)),
        );
        set4(index, sums);
      }
    }
  }
}

/**
 * Fills the first `wanted` lattices at `out`, nine or ALL_POTENTIALS of them, from the polygons within `reach` cells
 * of the brick. False if there are none, and the lattices are then zero.
 */
export function potentials(brick: i32, scratch: i32, reach: f64, wanted: i32, out: i32): bool {
  clear(out, wanted * at.LATTICE_WORDS);
  setInt(scratch + at.CUT_OUT, out);
  setInt(scratch + at.CUT_WANTED, wanted);
  setInt(scratch + at.CUT_FOUND, 0);
  for (let axis = 0; axis < 3; axis++) {
    setInt(scratch + at.CUT_TABLES + axis, int(brick + at.AXIS_TABLES + axis));
    setBox(brick, scratch, axis, -reach, 8 + reach);
  }
  const whole = buffer(scratch, 0);
  for (let entry = int(brick + at.POLYGONS), end = entry + int(brick + at.POLYGON_COUNT); entry < end; entry++) {
    if (!mayTouch(int(entry), scratch)) continue;
    let count = localPolygon(brick, int(entry), whole);
    for (let axis = 0; axis < 3; axis++) {
      count = clipToSlab(scratch, whole, count, axis, -reach, 8 + reach, whole);
      set(scratch + at.CUT_JUMP + axis, <f32>double(int(entry) + at.JUMP, axis));
    }
    cut(scratch, 0, whole, count, 7);
  }
  if (!int(scratch + at.CUT_FOUND)) return false;
  for (let n = 0; n < wanted; n++)
    accumulate(
      out + n * at.LATTICE_WORDS,
      n < at.MIXED_POTENTIALS ? n % 3 : (((n - at.MIXED_POTENTIALS) & 3) + 1) >> 1,
    );
  return true;
}
