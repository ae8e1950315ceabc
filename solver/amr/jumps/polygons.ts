/** The dislocations in the grid's terms. Each brick lists those near it, from its parent's list: the spatial index. */
import * as at from '../kernels/layout.ts';
import { take } from '../mesh/arena.ts';
import type { Place } from '../mesh/brick.ts';
import { AXES, divisions, vec3, type Grid } from '../mesh/grid.ts';
import type { Dislocation, Vec3 } from '../problem.ts';
import { shared, type Context } from '../threads/context.ts';
import { areaAndCentroid, clipToSlab, MAX_VERTICES, polygonBuffer } from './clip.ts';

/** Cut to the box, in cells of the coarsest grid. */
export interface Polygons {
  /** Polygon n has the coordinates xyz[starts[n]] up to xyz[starts[n + 1]]. */
  starts: Int32Array;
  xyz: Float64Array;
  /** 3 each, scaled like the unknowns. */
  jumps: Float64Array;
  /** 6 each: the lowest x, y, z, then the highest. */
  bounds: Float64Array;
  /** 4 each: the unit normal, and its product with any point of the plane. */
  planes: Float64Array;
}

/** How far beyond a brick, in its cells, a dislocation matters: the reach of the parent's interpolation. */
export const REACH = 4;

export function makePolygons(grid: Grid, dislocations: readonly Dislocation[]): Polygons {
  const [starts, xyz, jumps, bounds, planes]: number[][] = [[0], [], [], [], []];
  const buffer = polygonBuffer();
  const shape = new Float64Array(6);
  for (const { vertices, jump } of dislocations) {
    if (vertices.length > MAX_VERTICES) throw new Error(`A dislocation may have at most ${MAX_VERTICES} vertices.`);
    if (![...vertices.flat(), ...jump].every(Number.isFinite))
      throw new Error('A dislocation holds a value that is not a number.');
    const [a, b] = vertices;
    const corners: readonly Vec3[] =
      grid.dim === 3
        ? vertices
        : [
            [a[0], a[1], -0.5],
            [a[0], a[1], 0.5],
            [b[0], b[1], 0.5],
            [b[0], b[1], -0.5],
          ];
    buffer.set(corners.flatMap((corner) => vec3((axis) => (corner[axis] - grid.lower[axis]) / grid.size[axis])));
    let count = corners.length;
    for (const axis of AXES) count = clipToSlab(buffer, count, axis, 0, grid.cells[axis], buffer);
    areaAndCentroid(buffer, count, shape, 0);
    const area = Math.hypot(shape[0], shape[1], shape[2]);
    if (!(area > 0) || jump.every((part) => part === 0)) continue;
    const kept = [...buffer.subarray(0, 3 * count)];
    const along = AXES.map((axis) => kept.filter((_, n) => n % 3 === axis));
    const normal = vec3((axis) => shape[axis] / area);
    starts.push(xyz.push(...kept));
    jumps.push(...vec3((axis) => (axis < grid.dim ? jump[axis] * grid.aspect[axis] : 0)));
    bounds.push(...along.map((values) => Math.min(...values)), ...along.map((values) => Math.max(...values)));
    planes.push(...normal, normal[0] * shape[3] + normal[1] * shape[4] + normal[2] * shape[5]);
  }
  const floats = (values: number[]): Float64Array => shared(Float64Array.from(values));
  return {
    starts: shared(Int32Array.from(starts)),
    xyz: floats(xyz),
    jumps: floats(jumps),
    bounds: floats(bounds),
    planes: floats(planes),
  };
}

/** A box given in a brick's own cells, as a box in cells of the coarsest grid. */
export function toCoarsest(grid: Grid, place: Place, box: Float64Array): Float64Array {
  for (let n = 0; n < 6; n++) box[n] = (box[n] + place.first[n % 3]) / divisions(grid, place.level, n % 3);
  return box;
}

/** False only if the polygon misses the box. */
export function mayTouch({ bounds, planes }: Polygons, polygon: number, box: Float64Array): boolean {
  let offset = -planes[4 * polygon + 3];
  let radius = 0;
  for (let axis = 0; axis < 3; axis++) {
    if (bounds[6 * polygon + axis] > box[axis + 3] || bounds[6 * polygon + axis + 3] < box[axis]) return false;
    const normal = planes[4 * polygon + axis];
    offset += (normal * (box[axis] + box[axis + 3])) / 2;
    radius += (Math.abs(normal) * (box[axis + 3] - box[axis])) / 2;
  }
  return Math.abs(offset) <= radius + 1e-14;
}

export function polygonsOf({ i32 }: Context, brick: number): Int32Array {
  return i32.subarray(i32[brick + at.POLYGONS], i32[brick + at.POLYGONS] + i32[brick + at.POLYGON_COUNT]);
}

export function listPolygons(context: Context, brick: number, place: Place): void {
  const { i32, polygons, grid } = context;
  const parent = i32[brick + at.PARENT];
  const candidates = parent ? polygonsOf(context, parent) : polygons.starts.subarray(1).map((_, n) => n);
  if (candidates.length === 0) return;
  const box = toCoarsest(grid, place, Float64Array.of(-REACH, -REACH, -REACH, 8 + REACH, 8 + REACH, 8 + REACH));
  const near = candidates.filter((polygon) => mayTouch(polygons, polygon, box));
  i32[brick + at.POLYGON_COUNT] = near.length;
  i32[brick + at.POLYGONS] = take(context, near.length);
  i32.set(near, i32[brick + at.POLYGONS]);
}

/** Copies a polygon in a brick's own cells, and returns its number of vertices. */
export function localPolygon({ polygons, grid }: Context, place: Place, polygon: number, to: Float64Array): number {
  const start = polygons.starts[polygon];
  const length = polygons.starts[polygon + 1] - start;
  for (let axis = 0; axis < 3; axis++) {
    const scale = divisions(grid, place.level, axis);
    for (let n = axis; n < length; n += 3) to[n] = polygons.xyz[start + n] * scale - place.first[axis];
  }
  return length / 3;
}
