// Each brick lists the polygons near it, chosen from its parent's list, so the octree is their spatial index too.
import { blockAt, double, int, setDouble, setInt } from '../access';
import { divisions, firstCell } from '../brick';
import * as at from '../layout';

/** Sets one axis of the scratch's box, from the brick's cells. */
export function setBox(brick: i32, scratch: i32, axis: i32, low: f64, high: f64): void {
  const perCell = 1 / divisions(brick, axis);
  setDouble(scratch + at.BOX, axis, (low + firstCell(brick, axis)) * perCell);
  setDouble(scratch + at.BOX, axis + 3, (high + firstCell(brick, axis)) * perCell);
}

/** False only if the polygon misses the scratch's box. */
export function mayTouch(polygon: i32, scratch: i32): bool {
  let offset = -2 * double(polygon + at.PLANE, 3);
  let radius: f64 = 1e-14;
  for (let axis = 0; axis < 3; axis++) {
    const low = double(scratch + at.BOX, axis);
    const high = double(scratch + at.BOX, axis + 3);
    if (double(polygon + at.BOUNDS, axis) > high || double(polygon + at.BOUNDS, axis + 3) < low) return false;
    offset += double(polygon + at.PLANE, axis) * (low + high);
    radius += abs(double(polygon + at.PLANE, axis)) * (high - low);
  }
  return abs(offset) <= radius;
}

export function listPolygons(brick: i32, scratch: i32): void {
  const parent = int(brick + at.PARENT);
  const first = int(parent ? parent + at.POLYGONS : at.ALL_POLYGONS);
  const end = first + int(parent ? parent + at.POLYGON_COUNT : at.ALL_POLYGON_COUNT);
  for (let axis = 0; axis < 3; axis++) setBox(brick, scratch, axis, -at.REACH, 8 + at.REACH);
  let count = 0;
  for (let entry = first; entry < end; entry++) count += <i32>mayTouch(int(entry), scratch);
  let list = blockAt(brick + at.POLYGONS, count);
  setInt(brick + at.POLYGON_COUNT, count);
  for (let entry = first; entry < end; entry++) if (mayTouch(int(entry), scratch)) setInt(list++, int(entry));
}

/** Copies a polygon in a brick's own cells, and returns its number of vertices. */
export function localPolygon(brick: i32, polygon: i32, to: usize): i32 {
  const count = int(polygon + at.VERTEX_COUNT);
  for (let axis = 0; axis < 3; axis++) {
    const scale = divisions(brick, axis);
    for (let n = axis; n < 3 * count; n += 3)
      store<f64>(to + 8 * n, double(polygon + at.VERTICES, n) * scale - firstCell(brick, axis));
  }
  return count;
}
