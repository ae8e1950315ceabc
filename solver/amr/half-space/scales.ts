/** The scales of a half-space problem, from which its box, its first mesh and its tolerances follow. */
import { InputError } from '../../base/input-error.ts';
import { rounded } from '../../base/number-text.ts';
import { facetOf, type Facet } from '../../base/polygon.ts';
import { distanceBetween, vec3, type Vec3 } from '../../base/vector.ts';
import { distanceToFaults, type DistanceToFaults } from '../adapt/fault-distance.ts';
import { makeTree } from '../adapt/nearest.ts';
import { FITTED } from '../adapt/presets.ts';
import { evenSpread } from '../adapt/probes.ts';
import { distanceToTarget, type IndexedTarget, type Weighting } from '../adapt/weighting.ts';
import type { Dislocation, Target } from '../problem.ts';
import { shared } from '../threads/context.ts';
import { endsOf, pointsOf } from './targets.ts';

export interface Scales {
  /** On the surface, above the middle of the sources. */
  centre: Vec3;
  /** From there to the farthest source, and to the farthest target that has an end. */
  radius: number;
  targetRadius: number;
  /** No target is nearer than this to the sources. */
  clearance: number;
  facets: readonly Facet[];
  distance: DistanceToFaults;
  weighting: Weighting;
  /** Samples of the targets, at least `weighting.faultDistance` from the sources. Target n has those from `firstProbe[n]` on. */
  probes: Float64Array;
  firstProbe: number[];
  /** For each target, a displacement small enough that its peak need not be resolved if it is less. */
  leastPeak: number[];
}

const PROBES = 1200;
/** Full accuracy is promised from this share of the source's size away from it. */
const FAULT_DISTANCE_SHARE = 1 / 30;

/** Places on a target, crowded towards the sources, where the errors are. */
function spreadOver(target: Target, facets: Facet[], faultDistance: number, radius: number): Vec3[] {
  if (target.kind === 'points') {
    const points = pointsOf(target.xyz);
    const every = Math.ceil(points.length / (2 * PROBES));
    return points.filter((_, n) => n % every === 0);
  }
  return Array.from({ length: PROBES }, (_, n): Vec3 => {
    const [a, b, c] = evenSpread(n);
    if (target.kind === 'section')
      return vec3((axis) =>
        axis === 2 ? b * b * target.zMax : target.from[axis] + a * (target.to[axis] - target.from[axis]),
      );
    const { vertices } = facets[Math.floor((n * facets.length) / PROBES)];
    const nearestFirst = vertices.toSorted((p, q) => Math.abs(p[2] - target.z) - Math.abs(q[2] - target.z));
    const [p, q] = nearestFirst;
    const away = faultDistance * ((2 * radius) / faultDistance) ** (a * a);
    return [
      p[0] + c * (q[0] - p[0]) + away * Math.cos(2 * Math.PI * b),
      p[1] + c * (q[1] - p[1]) + away * Math.sin(2 * Math.PI * b),
      target.z,
    ];
  });
}

function farthest(centre: Vec3, points: readonly Vec3[]): number {
  return points.reduce((most, point) => Math.max(most, distanceBetween(point, centre)), 0);
}

/** A problem's targets, less those with no point in the ground; or the surface, if that leaves none. */
export interface UsableTargets {
  targets: Target[];
  indexed: IndexedTarget[];
}

export function usableTargets(asked: readonly Target[]): UsableTargets {
  const given = asked.filter((target) => target.kind !== 'points' || pointsOf(target.xyz).length > 0);
  const targets: Target[] = given.length > 0 ? given : [{ kind: 'plane', z: 0, stress: false }];
  const treeOf = (xyz: Float64Array): Float64Array => shared(makeTree(pointsOf(xyz).map((point) => [...point, 0])));
  const indexed = targets.map((target): IndexedTarget =>
    target.kind === 'points' ? { kind: 'points', stress: target.stress, tree: treeOf(target.xyz) } : target,
  );
  return { targets, indexed };
}

export function scalesOf(
  dislocations: readonly Dislocation[],
  { targets, indexed }: UsableTargets,
  maxFaultDistance = Infinity,
): Scales {
  const sources = dislocations
    .map(({ vertices, jump }) => ({ ...facetOf(vertices), slip: Math.hypot(...jump) }))
    .filter(({ area, slip }) => area * slip > 0);
  if (sources.length === 0) throw new InputError('There is nothing to solve: no patch has any slip.');
  const total = (term: (source: (typeof sources)[number]) => number): number =>
    sources.reduce((sum, source) => sum + term(source), 0);
  const potency = total(({ slip, area }) => slip * area);
  // The side of a square of uniform slip with the same potency and the same weighted mean slip.
  const size = potency / Math.sqrt(total(({ slip, area }) => slip * slip * area));
  const centroid = vec3((axis) => total(({ slip, area, centre }) => slip * area * centre[axis]) / potency);
  const centre: Vec3 = [centroid[0], centroid[1], 0];
  const corners = sources.flatMap(({ vertices }) => vertices);
  const radius = farthest(centre, corners);
  const faultDistance = Math.min(maxFaultDistance, rounded(FAULT_DISTANCE_SHARE * size, 2));
  const distance = distanceToFaults(sources);

  const probes = targets.map((target) => {
    const all = spreadOver(target, sources, faultDistance, radius);
    const far = all.filter((point) => distance(point, faultDistance) >= faultDistance);
    return far.length > 0 ? far : all;
  });
  const firstProbe = [0];
  for (const some of probes) firstProbe.push(firstProbe.at(-1)! + some.length);
  return {
    centre,
    radius,
    targetRadius: Math.max(
      ...targets.map((target) => (target.kind === 'plane' ? target.z : farthest(centre, endsOf(target)))),
    ),
    clearance: Math.min(...indexed.map((target) => distanceToTarget(target, centroid))) - farthest(centroid, corners),
    facets: sources,
    distance,
    weighting: { targets: indexed, weights: shared(new Float64Array(indexed.length)), faultDistance, size },
    probes: Float64Array.from(probes.flat(2)),
    firstProbe,
    // A point source moves the ground by about potency / (2π r²), except near its nodal planes.
    leastPeak: indexed.map(
      (target) =>
        (FITTED.halfSpace.leastPeak * potency) / (2 * Math.PI * (distanceToTarget(target, centroid) + radius) ** 2),
    ),
  };
}
