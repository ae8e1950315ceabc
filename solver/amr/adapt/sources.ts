/** The size and place of a set of dislocations, and distances to them. */
import type { Vec3 } from '../../base/vector.ts';
import { AXES, vec3 } from '../mesh/grid.ts';
import { makeTree, nearest } from './nearest.ts';

export interface Facet {
  vertices: readonly Vec3[];
  /** The mean of the vertices. */
  centre: Vec3;
  /** The unit normal; zero for a segment. */
  normal: Vec3;
  area: number;
  radius: number;
}

const minus = (a: Vec3, b: Vec3): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const dot = (a: Vec3, b: Vec3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Vec3, b: Vec3): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
export const distanceBetween = (a: Vec3, b: Vec3): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

export function facetOf(vertices: readonly Vec3[]): Facet {
  const [first] = vertices;
  const sum = [0, 0, 0];
  for (let n = 2; n < vertices.length; n++) {
    const twice = cross(minus(vertices[n - 1], first), minus(vertices[n], first));
    for (const axis of AXES) sum[axis] += twice[axis] / 2;
  }
  const area = Math.hypot(...sum);
  const centre = vec3((axis) => vertices.reduce((total, vertex) => total + vertex[axis], 0) / vertices.length);
  const radius = Math.max(...vertices.map((vertex) => distanceBetween(vertex, centre)));
  return { vertices, centre, normal: vec3((axis) => (area > 0 ? sum[axis] / area : 0)), area, radius };
}

function distanceToFacet({ vertices, normal, area }: Facet, point: Vec3): number {
  let over = area > 0;
  let best = Infinity;
  vertices.forEach((from, n) => {
    const edge = minus(vertices[(n + 1) % vertices.length], from);
    const offset = minus(point, from);
    if (dot(cross(edge, offset), normal) < 0) over = false;
    const t = Math.min(1, Math.max(0, dot(edge, offset) / (dot(edge, edge) || 1)));
    best = Math.min(best, distanceBetween(offset, [t * edge[0], t * edge[1], t * edge[2]]));
  });
  return over ? Math.abs(dot(normal, minus(point, vertices[0]))) : best;
}

/** The distance from a point to the nearest facet, or `within` if that is less. */
export type DistanceToSources = (point: Vec3, within?: number) => number;

export function distanceToSources(facets: readonly Facet[]): DistanceToSources {
  const tree = makeTree(facets.map(({ centre, radius }) => [...centre, radius]));
  return (point, within) => nearest(tree, point, within, (item) => distanceToFacet(facets[item], point));
}
