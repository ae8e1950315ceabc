// The displacement at a point, with every offset sharp, and the elastic part of its gradient.
import { add, clear, double, get, get4, int, madd, set, set4, setDouble, setInt, splat, sumLanes } from '../access';
import { divisions, firstCell } from '../brick';
import { mayTouch, setBox } from '../jumps/nearby';
import { potentials } from '../jumps/potential';
import { stepToPoint } from '../jumps/shadow';
import * as at from '../layout';
import { fetchValues, lineOf, locate } from './stencil';

function touchesStencil(brick: i32, scratch: i32): bool {
  if (!int(brick + at.POLYGON_COUNT)) return false;
  for (let axis = 0; axis < 3; axis++) {
    const centre = <f64>int(lineOf(scratch, -1, axis) + at.LINE_FIRST);
    const node = <f64>int(lineOf(scratch, axis, axis) + at.LINE_FIRST) - 0.5;
    setBox(brick, scratch, axis, min(centre, node), max(centre, node) + 4);
  }
  for (let entry = int(brick + at.POLYGONS), end = entry + int(brick + at.POLYGON_COUNT); entry < end; entry++) {
    if (mayTouch(int(entry), scratch)) return true;
  }
  return false;
}

/** The brick's potentials, or 0 if no dislocation comes into the stencil. Those of the latest bricks are cached. */
function nearbyPotentials(brick: i32, scratch: i32): i32 {
  if (!touchesStencil(brick, scratch)) return 0;
  const bricks = scratch + at.CACHED_BRICKS;
  let slot = 0;
  while (slot < at.CACHED && int(bricks + slot) != brick) slot++;
  const known = slot < at.CACHED;
  if (!known) {
    slot = int(bricks + at.CACHED);
    setInt(bricks + at.CACHED, (slot + 1) % at.CACHED);
    setInt(bricks + slot, brick);
  }
  const lattices = scratch + at.CACHED_LATTICES + slot * at.COARSE_POTENTIALS * at.LATTICE_WORDS;
  if (!known) potentials(brick, scratch, 2, at.COARSE_POTENTIALS, lattices);
  return lattices;
}

/** Σ a_i b_j values[i, j] over one plane of 16, before the lanes are added. */
function planeSum(values: i32, a: i32, b: i32): v128 {
  const near = madd(f32x4.mul(splat(b), get4(values)), splat(b + 1), get4(values + 4));
  return f32x4.mul(get4(a), madd(madd(near, splat(b + 2), get4(values + 8)), splat(b + 3), get4(values + 12)));
}

/** Sets one axis of SITE_BOX and POINT, and returns the lattice offset of the site nearest the point. */
function nearestSite(brick: i32, scratch: i32, component: i32, axis: i32): i32 {
  const line = lineOf(scratch, component, axis);
  const t = double(scratch + at.STENCIL_POINT, axis);
  const n = min(<i32>floor(axis == component ? t + 0.5 : t) - int(line + at.LINE_FIRST), int(line + at.LINE_COUNT) - 1);
  const sites = int(brick + at.AXIS_TABLES + axis) + at.SITES + (axis == component ? at.SITE_WORDS : 0);
  const site = int(line + at.LINE_FIRST) + n + 2;
  setDouble(scratch + at.SITE_BOX, axis, double(sites, 2 + 3 * site));
  setDouble(scratch + at.SITE_BOX, axis + 3, double(sites, 3 + 3 * site));
  // A point on a fault is moved to one side of it, in no simple direction.
  const nudge = axis == 0 ? 1e-6 : axis == 1 ? 0.7549e-6 : 0.5698e-6;
  setDouble(scratch + at.POINT, axis, min(t + nudge, int(brick + at.TO_WALL + axis) - nudge));
  return int(line + at.LINE_SITES + n);
}

/**
 * Takes off each value the slip crossed from the nearest site to it, along z, then y, then x, which leaves a smooth
 * field. Returns the step from that field to the point's own side of each fault.
 */
function removeJumps(brick: i32, scratch: i32, component: i32, lattices: i32): f64 {
  const x0 = nearestSite(brick, scratch, component, 0);
  const y0 = nearestSite(brick, scratch, component, 1);
  const z0 = nearestSite(brick, scratch, component, 2);
  const alongX = lattices + 3 * component * at.LATTICE_WORDS;
  const alongY = alongX + at.LATTICE_WORDS + x0;
  const alongZ = alongY + at.LATTICE_WORDS + y0;
  for (let row = 0; row < 16; row++) {
    const y = int(lineOf(scratch, component, 1) + at.LINE_SITES + (row & 3));
    const z = int(lineOf(scratch, component, 2) + at.LINE_SITES + (row >> 2));
    const toRow =
      get(alongZ + z) - get(alongZ + z0) + get(alongY + y + z) - get(alongY + y0 + z) - get(alongX + x0 + y + z);
    for (let n = 0; n < 4; n++)
      add(
        scratch + at.VALUES + 4 * row + n,
        -toRow - get(alongX + int(lineOf(scratch, component, 0) + at.LINE_SITES + n) + y + z),
      );
  }
  return stepToPoint(brick, scratch, component);
}

/**
 * Horizontal components start half a cell below a free surface, and extrapolating from four of them would reach deep
 * and magnify their errors. The surface gives ∂v_i/∂z = −∂v_z/∂x_i, so the cubic goes through that slope and three sites.
 * Replaces the weights along z, and returns the slope's.
 */
function useSurfaceSlope(brick: i32, scratch: i32): f32 {
  const line = lineOf(scratch, 0, 2);
  const z = <f32>double(scratch + at.STENCIL_POINT, 2);
  if (!int(at.FREE_SURFACE) || firstCell(brick, 2) > 0 || z >= 1.5 || int(line + at.LINE_COUNT) < 3) return 0;
  const a = z - 0.5;
  const b = z - 1.5;
  const c = z - 2.5;
  const slope = (a * b * c) / 5.75;
  set4(line + at.LINE_WEIGHTS, f32x4(0.5 * b * c + 2 * slope, -a * c - 3 * slope, 0.5 * a * b + slope, 0));
  return slope;
}

function displacementAt(brick: i32, scratch: i32, sharp: bool, out: i32): void {
  const values = scratch + at.VALUES;
  const lattices = sharp ? nearbyPotentials(brick, scratch) : 0;
  const slope = useSurfaceSlope(brick, scratch);
  let tiltX: f32 = 0;
  let tiltY: f32 = 0;
  setDouble(out, 2, 0);
  for (let i = int(at.DIMENSION) - 1; i >= 0; i--) {
    fetchValues(scratch, i, values);
    const step = lattices ? removeJumps(brick, scratch, i, lattices) : 0;
    const x = lineOf(scratch, i, 0);
    const y = lineOf(scratch, i, 1);
    const z = lineOf(scratch, i, 2) + at.LINE_WEIGHTS;
    let sum = f32x4.splat(0);
    for (let k = 0; k < 4; k++)
      sum = madd(sum, splat(z + k), inline.always(planeSum(values + 16 * k, x + at.LINE_WEIGHTS, y + at.LINE_WEIGHTS)));
    setDouble(out, i, (step + sumLanes(sum) - slope * (i == 0 ? tiltX : tiltY)) / get(at.ASPECT + i));
    if (i < 2) continue;
    tiltX = sumLanes(planeSum(values, x + at.LINE_SLOPES, y + at.LINE_WEIGHTS));
    tiltY = sumLanes(planeSum(values, x + at.LINE_WEIGHTS, y + at.LINE_SLOPES));
  }
}

/** Points and results are doubles, three each. Without `sharp`, offsets stay smeared over a cell, which is quicker. */
export function sampleDisplacement(scratch: i32, points: i32, results: i32, count: i32, sharp: bool): void {
  for (let n = 0; n < 3 * count; n += 3) {
    const brick = locate(scratch, double(points, n), double(points, n + 1), double(points, n + 2));
    if (brick) displacementAt(brick, scratch, sharp, results + 2 * n);
    else for (let i = 0; i < 3; i++) setDouble(results, n + i, NaN);
  }
}

/**
 * Fills PLANE_SUMS for each of the stencil's four planes across `axis`, at 12 i + 4 j + plane: ∂v_i/∂x_j for the two
 * other j, and for j = axis the value whose differences between planes are that derivative.
 * Returns the brick, or 0 if the point is outside.
 */
export function differentiate(scratch: i32, px: f64, py: f64, pz: f64, axis: i32): i32 {
  const brick = locate(scratch, px, py, pz);
  if (!brick) return 0;
  const lattices = nearbyPotentials(brick, scratch);
  const values = scratch + at.VALUES;
  const elastic = lattices || axis != 2 ? values + 64 : values;
  const first = axis == 0 ? 1 : 0;
  const second = axis == 2 ? 1 : 2;
  clear(scratch + at.PLANE_SUMS, 36);
  for (let i = 0; i < int(at.DIMENSION); i++) {
    fetchValues(scratch, i, values);
    const a = lineOf(scratch, i, first);
    const b = lineOf(scratch, i, second);
    const across = lineOf(scratch, i, axis);
    for (let j = 0; j < int(at.DIMENSION); j++) {
      // The values in the order of the planes, less the slip crossed along j.
      for (let n = 0; elastic != values && n < 64; n++) {
        const p = n & 3;
        const q = (n >> 2) & 3;
        const site = int(a + at.LINE_SITES + p) + int(b + at.LINE_SITES + q) + int(across + at.LINE_SITES + (n >> 4));
        const value = get(values + (p << (2 * first)) + (q << (2 * second)) + ((n >> 4) << (2 * axis)));
        set(elastic + n, lattices ? value - get(lattices + (3 * i + j) * at.LATTICE_WORDS + site) : value);
      }
      const scale = <f32>(divisions(brick, j) / double(at.GRID_SIZE, j)) / get(at.ASPECT + i);
      for (let k = 0; k < 4; k++) {
        const sum = planeSum(
          elastic + 16 * k,
          a + (j == first ? at.LINE_SLOPES : at.LINE_WEIGHTS),
          b + (j == second ? at.LINE_SLOPES : at.LINE_WEIGHTS),
        );
        set(scratch + at.PLANE_SUMS + 12 * i + 4 * j + k, scale * sumLanes(sum));
      }
    }
  }
  return brick;
}
