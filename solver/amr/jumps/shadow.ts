/**
 * From an unknown, which is a mean over a box, to the sharp value at a point: each polygon adds its jump times the
 * share of the box that it hides from the point.
 */
import type { Place } from '../mesh/brick.ts';
import type { Context } from '../threads/context.ts';
import { areaAndCentroid, clip, clipToSlab, polygonBuffer } from './clip.ts';
import { localPolygon, mayTouch, polygonsOf, toCoarsest } from './polygons.ts';

/** Users put faults on grid planes. Moving the box a hair keeps its faces off them, where rounding would decide. */
const SHIFT = 3.7e-7;

const outline = polygonBuffer();
const faces = [polygonBuffer(), polygonBuffer()];
/** The planes through the point and each edge of the polygon, facing inwards, then the polygon's own. */
const bounding = new Float64Array(4 * 48);
const shape = new Float64Array(6);
const hull = new Float64Array(6);
const box = new Float64Array(6);

/** With the point at the origin and `side` the sign of the side it is on. Returns the number of planes. */
function boundShadow(count: number, normal: Float64Array, side: number, distance: number): number {
  for (let n = 0; n < count; n++) {
    const p = 3 * n;
    const q = 3 * ((n + 1) % count);
    bounding[4 * n] = side * (outline[q + 1] * outline[p + 2] - outline[q + 2] * outline[p + 1]);
    bounding[4 * n + 1] = side * (outline[q + 2] * outline[p] - outline[q] * outline[p + 2]);
    bounding[4 * n + 2] = side * (outline[q] * outline[p + 1] - outline[q + 1] * outline[p]);
    // An edge of no length bounds nothing.
    const length =
      Math.abs(outline[q] - outline[p]) +
      Math.abs(outline[q + 1] - outline[p + 1]) +
      Math.abs(outline[q + 2] - outline[p + 2]);
    bounding[4 * n + 3] = length < 1e-9 ? -1 : 0;
  }
  for (let axis = 0; axis < 3; axis++) bounding[4 * count + axis] = -side * normal[axis];
  bounding[4 * count + 3] = distance;
  return count + 1;
}

function hidesCentre(planes: number): boolean {
  for (let n = 0; n < 4 * planes; n += 4) {
    const height =
      bounding[n] * (box[0] + box[3]) + bounding[n + 1] * (box[1] + box[4]) + bounding[n + 2] * (box[2] + box[5]);
    if (height / 2 < bounding[n + 3]) return false;
  }
  return true;
}

/** By the divergence theorem about the point, where the sides of the shadow add nothing. */
function hiddenShare(count: number, planes: number, distance: number): number {
  let volume = 0;
  for (let face = 0; face < 6; face++) {
    const axis = face % 3;
    for (let corner = 0; corner < 4; corner++) {
      faces[0][3 * corner + axis] = box[face];
      faces[0][3 * corner + ((axis + 1) % 3)] = box[((axis + 1) % 3) + (corner === 1 || corner === 2 ? 3 : 0)];
      faces[0][3 * corner + ((axis + 2) % 3)] = box[((axis + 2) % 3) + (corner >= 2 ? 3 : 0)];
    }
    let corners = 4;
    for (let n = 0; n < planes; n++) {
      corners = clip(
        faces[n & 1],
        corners,
        bounding[4 * n],
        bounding[4 * n + 1],
        bounding[4 * n + 2],
        bounding[4 * n + 3],
        faces[~n & 1],
      );
    }
    areaAndCentroid(faces[planes & 1], corners, shape, 0);
    volume += (face < 3 ? -1 : 1) * box[face] * Math.abs(shape[axis]);
  }
  let corners = count;
  for (let axis = 0; axis < 3; axis++) corners = clipToSlab(outline, corners, axis, box[axis], box[axis + 3], outline);
  areaAndCentroid(outline, corners, shape, 0);
  volume -= distance * Math.hypot(shape[0], shape[1], shape[2]);
  return volume / (3 * (box[3] - box[0]) * (box[4] - box[1]) * (box[5] - box[2]));
}

/** The value of a component at `point`, less its mean over `site`, as far as jumps make it. Both are in the brick's cells. */
export function stepToPoint(
  context: Context,
  brick: number,
  place: Place,
  component: number,
  site: Float64Array,
  point: Float64Array,
): number {
  const { polygons, grid, scheme } = context;
  for (let axis = 0; axis < 3; axis++) {
    hull[axis] = Math.min(site[axis], point[axis]);
    hull[axis + 3] = Math.max(site[axis + 3], point[axis]);
    box[axis] = site[axis] - point[axis] + SHIFT;
    box[axis + 3] = site[axis + 3] - point[axis] + SHIFT;
  }
  toCoarsest(grid, place, hull);
  let step = 0;
  for (const polygon of polygonsOf(context, brick)) {
    const jump = polygons.jumps[3 * polygon + component];
    if (jump === 0 || !mayTouch(polygons, polygon, hull)) continue;
    const count = localPolygon(context, place, polygon, outline);
    for (let n = 0; n < 3 * count; n++) outline[n] -= point[n % 3];
    const normal = polygons.planes.subarray(4 * polygon);
    const height = -(normal[0] * outline[0] + normal[1] * outline[1] + normal[2] * outline[2]);
    if (height === 0) continue;
    const planes = boundShadow(count, normal, Math.sign(height), Math.abs(height));
    const share = scheme === 'crossing' ? Number(hidesCentre(planes)) : hiddenShare(count, planes, Math.abs(height));
    step += Math.sign(height) * jump * share;
  }
  return step;
}
