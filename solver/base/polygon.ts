/** Flat convex polygons in space. */
import { clamp } from './extent.ts';
import { areaVector, cross, difference, distanceBetween, dot, vec3, type Vec3 } from './vector.ts';

/** A polygon with its measures. */
export interface Facet {
  vertices: readonly Vec3[];
  /** The mean of the vertices. */
  centre: Vec3;
  /** The unit normal; zero for a segment. */
  normal: Vec3;
  area: number;
  /** From the centre to the farthest vertex. */
  radius: number;
}

export function facetOf(vertices: readonly Vec3[]): Facet {
  const sum = areaVector(vertices);
  const area = Math.hypot(...sum);
  const centre = vec3((axis) => vertices.reduce((total, vertex) => total + vertex[axis], 0) / vertices.length);
  const radius = Math.max(...vertices.map((vertex) => distanceBetween(vertex, centre)));
  return { vertices, centre, normal: vec3((axis) => (area > 0 ? sum[axis] / area : 0)), area, radius };
}

export function distanceToFacet({ vertices, normal, area }: Facet, point: Vec3): number {
  let over = area > 0;
  let best = Infinity;
  vertices.forEach((from, n) => {
    const edge = difference(vertices[(n + 1) % vertices.length], from);
    const offset = difference(point, from);
    if (dot(cross(edge, offset), normal) < 0) over = false;
    const t = clamp(dot(edge, offset) / (dot(edge, edge) || 1), 0, 1);
    best = Math.min(best, distanceBetween(offset, [t * edge[0], t * edge[1], t * edge[2]]));
  });
  return over ? Math.abs(dot(normal, difference(point, vertices[0]))) : best;
}

/** The part of a convex polygon where `height` is not negative. */
export function keepAbove(vertices: readonly Vec3[], height: (vertex: Vec3) => number): readonly Vec3[] {
  if (vertices.every((vertex) => height(vertex) >= 0)) return vertices;
  return vertices.flatMap((here, n): Vec3[] => {
    const before = vertices.at(n - 1)!;
    const [a, b] = [height(before), height(here)];
    const crossing = a * b < 0 ? [vec3((axis) => before[axis] + (a / (a - b)) * (here[axis] - before[axis]))] : [];
    return b >= 0 ? [...crossing, here] : crossing;
  });
}
