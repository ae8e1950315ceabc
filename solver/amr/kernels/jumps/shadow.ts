// From an unknown, which is a mean over a box B, to the sharp value at a point x. Of the jumps alone,
//
//   v_i(x) − mean of v_i over B = Σ_polygons ± s_i |B ∩ shadow| / |B|
//
// where s is a polygon's jump, the sign is + if x is on the side that its normal points to, and its shadow is the part of
// space that it hides from x: the pyramid from x through its edges, beyond its plane. With the origin at x, the
// divergence theorem gives the hidden volume from its faces, of which the pyramid's own sides add nothing:
//
//   3 |B ∩ shadow| = Σ_(faces of B) d_face A_face − d_polygon A_polygon
//
// A_face is the area of that face that is in shadow, A_polygon the polygon's area inside B, and each d the signed distance
// of the plane from x.
import { bytes, double, int, setDouble } from '../access';
import * as at from '../layout';
import { areaAndCentroid, buffer, clip, clipToSlab, coordinate, VERTEX } from './clip';
import { localPolygon, mayTouch, setBox } from './nearby';

/** Users put faults on grid planes. Moving the box a hair keeps its faces off them, where rounding would decide. */
const SHIFT: f64 = 3.7e-7;

/** The planes that bound the shadow face inwards. */
function planeAt(scratch: i32, n: i32): i32 {
  return scratch + at.SHADOW_PLANES + 8 * n;
}

/** 1 if the box is wholly inside a plane, -1 if wholly outside, else 0. With the crossing test the box is a point. */
function sideOfBox(scratch: i32, plane: i32): i32 {
  let height = -2 * double(plane, 3);
  let radius: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    const low = double(scratch + at.SHADOW_BOX, axis);
    const high = double(scratch + at.SHADOW_BOX, axis + 3);
    height += double(plane, axis) * (low + high);
    if (!int(at.CROSSING)) radius += abs(double(plane, axis)) * (high - low);
  }
  return height >= radius ? 1 : height <= -radius ? -1 : 0;
}

/** Keeps the planes that cut the box, and returns how many; -1 if the box is outside the shadow. */
function boundShadow(scratch: i32, polygon: i32, count: i32, height: f64): i32 {
  const outline = buffer(scratch, 0);
  const side: f64 = height > 0 ? 1 : -1;
  let kept = 0;
  for (let n = -1; n < count; n++) {
    const plane = planeAt(scratch, kept);
    const p = outline + VERTEX * max(n, 0);
    const q = outline + VERTEX * ((n + 1) % count);
    let length: f64 = 0;
    for (let axis = 0; axis < 3; axis++) {
      const a = axis == 2 ? 0 : axis + 1;
      const b = 3 - axis - a;
      const throughEdge = coordinate(q, a) * coordinate(p, b) - coordinate(q, b) * coordinate(p, a);
      setDouble(plane, axis, side * (n < 0 ? -double(polygon + at.PLANE, axis) : throughEdge));
      length += abs(coordinate(q, axis) - coordinate(p, axis));
    }
    setDouble(plane, 3, n < 0 ? abs(height) : 0);
    const where = n >= 0 && length < 1e-9 ? 1 : sideOfBox(scratch, plane);
    if (where < 0) return -1;
    if (where == 0) kept++;
  }
  return kept;
}

/** |B ∩ shadow| / |B|, for a polygon of `count` vertices at `distance` from the point. */
function hiddenShare(scratch: i32, count: i32, planes: i32, distance: f64): f64 {
  const box = scratch + at.SHADOW_BOX;
  const shape = scratch + at.SHAPE;
  let volume: f64 = 0;
  for (let face = 0; face < 6; face++) {
    const axis = face % 3;
    const a = axis == 2 ? 0 : axis + 1;
    const b = 3 - axis - a;
    for (let corner = 0; corner < 4; corner++) {
      const vertex = buffer(scratch, 1) + VERTEX * corner;
      store<f64>(vertex + 8 * axis, double(box, face));
      store<f64>(vertex + 8 * a, double(box, a + (corner == 1 || corner == 2 ? 3 : 0)));
      store<f64>(vertex + 8 * b, double(box, b + (corner >= 2 ? 3 : 0)));
    }
    let corners = 4;
    for (let n = 0; n < planes; n++)
      corners = clip(buffer(scratch, 1 + (n & 1)), corners, bytes(planeAt(scratch, n)), buffer(scratch, 2 - (n & 1)));
    areaAndCentroid(buffer(scratch, 1 + (planes & 1)), corners, bytes(shape));
    volume += (face < 3 ? -double(box, face) : double(box, face)) * abs(double(shape, axis));
  }
  const outline = buffer(scratch, 0);
  let whole: f64 = 3;
  for (let axis = 0; axis < 3; axis++) {
    count = clipToSlab(scratch, outline, count, axis, double(box, axis), double(box, axis + 3), outline);
    whole *= double(box, axis + 3) - double(box, axis);
  }
  areaAndCentroid(outline, count, bytes(shape));
  const area = sqrt(
    double(shape) * double(shape) + double(shape, 1) * double(shape, 1) + double(shape, 2) * double(shape, 2),
  );
  return (volume - distance * area) / whole;
}

/** A component's value at POINT less its mean over SITE_BOX, as far as jumps make it. Both are in the brick's cells. */
export function stepToPoint(brick: i32, scratch: i32, component: i32): f64 {
  for (let axis = 0; axis < 3; axis++) {
    const point = double(scratch + at.POINT, axis);
    const low = double(scratch + at.SITE_BOX, axis) + SHIFT;
    const high = double(scratch + at.SITE_BOX, axis + 3) + SHIFT;
    setBox(brick, scratch, axis, min(low, point), max(high, point));
    setDouble(scratch + at.SHADOW_BOX, axis, low - point);
    setDouble(scratch + at.SHADOW_BOX, axis + 3, high - point);
  }
  const outline = buffer(scratch, 0);
  let step: f64 = 0;
  for (let entry = int(brick + at.POLYGONS), end = entry + int(brick + at.POLYGON_COUNT); entry < end; entry++) {
    const polygon = int(entry);
    const jump = double(polygon + at.JUMP, component);
    if (jump == 0 || !mayTouch(polygon, scratch)) continue;
    const count = localPolygon(brick, polygon, outline);
    let height: f64 = 0;
    for (let axis = 0; axis < 3; axis++) {
      for (let n = axis; n < 3 * count; n += 3)
        store<f64>(outline + 8 * n, load<f64>(outline + 8 * n) - double(scratch + at.POINT, axis));
      height -= double(polygon + at.PLANE, axis) * coordinate(outline, axis);
    }
    const planes = height == 0 ? -1 : boundShadow(scratch, polygon, count, height);
    if (planes >= 0)
      step += (height > 0 ? jump : -jump) * (planes == 0 ? 1 : hiddenShare(scratch, count, planes, abs(height)));
  }
  return step;
}
