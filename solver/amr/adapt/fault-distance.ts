import { distanceToFacet, type Facet } from '../../base/polygon.ts';
import type { Vec3 } from '../../base/vector.ts';
import { makeTree, nearest } from './nearest.ts';

/** The distance from a point to the nearest facet, or `within` if that is less. */
export type DistanceToFaults = (point: Vec3, within?: number) => number;

export function distanceToFaults(facets: readonly Facet[]): DistanceToFaults {
  const tree = makeTree(facets.map(({ centre, radius }) => [...centre, radius]));
  return (point, within) => nearest(tree, point, within, (item) => distanceToFacet(facets[item], point));
}
