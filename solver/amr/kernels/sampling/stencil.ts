// Where a point lies in the mesh, and the cubic weights that interpolate to it.
import { bytes, double, int, set4, setDouble, setInt } from '../access';
import { brickOffset, directionStep, divisions, firstCell, latticeStep } from '../brick';
import * as at from '../layout';

/** Leaves the coordinate in POINT, in cells of the coarsest grid, and returns it in units of 2⁻³⁰ of a brick; -1 if outside. */
function toCoarsest(scratch: i32, axis: i32, value: f64): i64 {
  const cells = <f64>int(at.GRID_CELLS + axis);
  const x = axis < int(at.DIMENSION) ? (value - double(at.GRID_LOWER, axis)) / double(at.GRID_SIZE, axis) : 0.5;
  if (!(x >= -1e-12 && x <= cells + 1e-12)) return -1;
  const inside = x < 0 ? 0 : x < cells ? x : cells * (1 - 1e-15);
  setDouble(scratch + at.POINT, axis, inside);
  return axis < int(at.DIMENSION) ? <i64>(inside * 134217728) : 0;
}

/** The finest brick that holds a point, or 0 if it is outside the box. */
export function findLeaf(scratch: i32, x: f64, y: f64, z: f64): i32 {
  const px = inline.always(toCoarsest(scratch, 0, x));
  const py = inline.always(toCoarsest(scratch, 1, y));
  const pz = inline.always(toCoarsest(scratch, 2, z));
  if ((px | py | pz) < 0) return 0;
  let brick = int(
    int(at.ROOTS) +
      <i32>(px >> 30) +
      int(at.ROOT_COUNTS) * (<i32>(py >> 30) + int(at.ROOT_COUNTS + 1) * <i32>(pz >> 30)),
  );
  for (let bit = 29; bit >= 0; bit--) {
    const child = int(
      brick + at.CHILD + (((<i32>px) >> bit) & 1) + 2 * (((<i32>py) >> bit) & 1) + 4 * (((<i32>pz) >> bit) & 1),
    );
    if (!child) break;
    brick = child;
  }
  return brick;
}

export function lineOf(scratch: i32, component: i32, axis: i32): i32 {
  return scratch + at.STENCIL_LINES + (2 * axis + (axis == component ? 1 : 0)) * at.LINE_WORDS;
}

/** Lagrange weights and their derivatives at t, for sites 0 to count − 1. */
function lagrange(line: i32, t: f32, count: i32): void {
  const b = t - 1;
  const c = t - 2;
  if (count < 4) {
    set4(
      line + at.LINE_WEIGHTS,
      count == 3 ? f32x4(0.5 * b * c, -t * c, 0.5 * t * b, 0) : count == 2 ? f32x4(-b, t, 0, 0) : f32x4(1, 0, 0, 0),
    );
    set4(
      line + at.LINE_SLOPES,
      count == 3 ? f32x4(0.5 * (b + c), -t - c, 0.5 * (t + b), 0) : count == 2 ? f32x4(-1, 1, 0, 0) : f32x4(0, 0, 0, 0),
    );
    return;
  }
  // Each site's weight is the product of the distances to the three others.
  const p = f32x4.sub(f32x4.splat(t), f32x4(1, 0, 0, 0));
  const q = f32x4.sub(f32x4.splat(t), f32x4(2, 2, 1, 1));
  const r = f32x4.sub(f32x4.splat(t), f32x4(3, 3, 3, 2));
  const scale = f32x4(-1.0 / 6, 0.5, -0.5, 1.0 / 6);
  set4(line + at.LINE_WEIGHTS, f32x4.mul(scale, f32x4.mul(p, f32x4.mul(q, r))));
  set4(line + at.LINE_SLOPES, f32x4.mul(scale, f32x4.add(f32x4.mul(p, f32x4.add(q, r)), f32x4.mul(q, r))));
}

/** Up to four sites. Unused ones repeat the last, with no weight. `base` is the first site of the axis's lower brick. */
function fit(line: i32, axis: i32, t: f64, first: i32, highest: i32, base: i32): void {
  const count = min(4, highest - first + 1);
  setInt(line + at.LINE_FIRST, first);
  setInt(line + at.LINE_COUNT, count);
  lagrange(line, <f32>(t - first), count);
  for (let n = 0; n < 4; n++) {
    const site = min(first + n, highest);
    setInt(line + at.LINE_CORNERS + n, ((site - base) >> 3) << axis);
    setInt(line + at.LINE_OFFSETS + n, inline.always(brickOffset(axis, site & 7)));
    setInt(line + at.LINE_SITES + n, (site + 2) * latticeStep(axis));
  }
}

/** Returns the steps to the lowest and the highest neighbour that the axis reaches, as 256 (low + 9) + (high + 9). */
function fitAxis(brick: i32, scratch: i32, axis: i32): i32 {
  const t = double(scratch + at.POINT, axis) * divisions(brick, axis) - firstCell(brick, axis);
  const toWall = int(brick + at.TO_WALL + axis);
  const lowest = firstCell(brick, axis) > 0 ? -2 : 0;
  const centre = max(lowest, min(<i32>floor(t - 0.5) - 1, toWall - 4));
  const node = max(lowest, min(<i32>floor(t) - 1, toWall - 3));
  setDouble(scratch + at.STENCIL_POINT, axis, t);
  inline.always(fit(lineOf(scratch, -1, axis), axis, t - 0.5, centre, toWall - 1, centre & ~7));
  inline.always(fit(lineOf(scratch, axis, axis), axis, t, node, toWall, centre & ~7));
  return 256 * ((centre >> 3) * directionStep(axis) + 9) + (min(node + 3, toWall) >> 3) * directionStep(axis) + 9;
}

function fitsIn(brick: i32, scratch: i32): bool {
  const x = inline.always(fitAxis(brick, scratch, 0));
  const y = inline.always(fitAxis(brick, scratch, 1));
  const z = inline.always(fitAxis(brick, scratch, 2));
  for (let corner = 0; corner < 8; corner++) {
    const step =
      (corner & 1 ? x & 255 : x >> 8) + (corner & 2 ? y & 255 : y >> 8) + (corner & 4 ? z & 255 : z >> 8) - 27;
    const other = int(brick + at.NEIGHBOUR + at.SELF + step);
    if (other == at.MISSING) return false;
    setInt(scratch + at.STENCIL_CORNERS + corner, other > 0 ? int(other + at.SOLUTION) : at.ZEROS);
  }
  return true;
}

/**
 * Sets the stencil on the finest level that has all its sites, and returns the brick; 0 if the point is outside.
 * Beside a coarse-fine boundary that is the coarser level, which holds the finer one's values.
 */
export function locate(scratch: i32, x: f64, y: f64, z: f64): i32 {
  let brick = findLeaf(scratch, x, y, z);
  while (brick && !fitsIn(brick, scratch)) brick = int(brick + at.PARENT);
  return brick;
}

/** The 4 × 4 × 4 values of a component around the point, x fastest. */
export function fetchValues(scratch: i32, component: i32, out: i32): void {
  const x = lineOf(scratch, component, 0);
  const y = lineOf(scratch, component, 1);
  const z = lineOf(scratch, component, 2);
  const corners = scratch + at.STENCIL_CORNERS;
  const c1 = int(x + at.LINE_CORNERS + 1),
    c2 = int(x + at.LINE_CORNERS + 2),
    c3 = int(x + at.LINE_CORNERS + 3),
    c0 = int(x + at.LINE_CORNERS);
  const o0 = int(x + at.LINE_OFFSETS),
    o1 = int(x + at.LINE_OFFSETS + 1),
    o2 = int(x + at.LINE_OFFSETS + 2),
    o3 = int(x + at.LINE_OFFSETS + 3);
  for (let k = 0; k < 4; k++) {
    for (let j = 0; j < 4; j++, out += 4) {
      const side = corners + int(y + at.LINE_CORNERS + j) + int(z + at.LINE_CORNERS + k);
      const row = component * at.BRICK_COMPONENT + int(y + at.LINE_OFFSETS + j) + int(z + at.LINE_OFFSETS + k);
      let values = v128.load32_zero(bytes(int(side + c0) + row + o0));
      values = v128.load32_lane(bytes(int(side + c1) + row + o1), values, 1);
      values = v128.load32_lane(bytes(int(side + c2) + row + o2), values, 2);
      set4(out, v128.load32_lane(bytes(int(side + c3) + row + o3), values, 3));
    }
  }
}
