/** Where a solution is accurate. Error estimates, and the decision to solve again, are both read from this record. */
import { endsOf, FITTED, pointsOf, type Solution, type Target } from '../amr/index.ts';
import type { Vec3 } from '../base/vector.ts';
import type { PreparedStudy } from './prepared.ts';
import { kmFromCentre, nearField, samePoints, targetsOf, type Circle } from './targets.ts';

/** Made as a solve starts, and kept with its solution. No later edit of the study changes it. */
export interface Resolution {
  /**
   * As the solver was given them, for the study's medium and for the uniform half-space alike.
   * None for a `.input` file, which has its own box and mesh.
   */
  readonly targets: readonly Target[];
  /** How far out the planes are resolved: the solver keeps its walls well away from its farthest target. */
  readonly reach: Circle;
}

export interface SolvedStudy {
  /** The study as it now stands. An edit that needs no solve replaces it. */
  prepared: PreparedStudy;
  readonly resolution: Resolution;
  solution: Solution;
  /** The same faults in a uniform half-space. */
  uniform?: Solution;
}

export async function resolutionFor(prepared: PreparedStudy): Promise<Resolution> {
  const targets = prepared.model ? [] : await targetsOf(prepared);
  const near = nearField(prepared);
  const radiusKm = targets.flatMap(endsOf).reduce((km, end) => Math.max(km, kmFromCentre(near, end)), near.radiusKm);
  return { targets, reach: { ...near, radiusKm } };
}

/** Whether a new solve for this point would leave the walls where they are. */
function clearOfWalls({ lower, upper }: Solution, [x, y, z]: Vec3): boolean {
  // The box's depth equals the distance from its middle to its walls. A turned box reports only half its width.
  return (
    FITTED.halfSpace.wallsOverTargets * Math.hypot(x - (lower[0] + upper[0]) / 2, y - (lower[1] + upper[1]) / 2, z) <=
    upper[2]
  );
}

/** Whether a solution that is accurate on `have` is so on `want`. */
function covers(have: Target, want: Target, { resolution: { reach }, solution }: SolvedStudy): boolean {
  if (want.stress && !have.stress) return false;
  if (want.kind === 'plane') return have.kind === 'plane' && have.z === want.z;
  if (want.kind === 'section') {
    return have.kind === 'section' && `${have.from} ${have.to}` === `${want.from} ${want.to}` && have.zMax >= want.zMax;
  }
  if (have.kind === 'section') return false;
  if (have.kind === 'points' && samePoints(have.xyz, want.xyz)) return true;
  const points = pointsOf(want.xyz);
  if (have.kind === 'plane') {
    return points.every(
      (point) => point[2] === have.z && kmFromCentre(reach, point) <= reach.radiusKm && clearOfWalls(solution, point),
    );
  }
  // Turning points into strings is slow, and the first x alone rules out most other sets of points.
  if (points.length > 0 && !have.xyz.includes(points[0][0])) return false;
  const solved = new Set(pointsOf(have.xyz).map(String));
  return points.every((point) => solved.has(String(point)));
}

/** The index of the solved target whose error estimate holds on `want`: one of its own kind if there is one. */
export function coveringTarget(solved: SolvedStudy, want: Target): number | undefined {
  const { targets } = solved.resolution;
  const covering = targets.flatMap((have, index) => (covers(have, want, solved) ? [index] : []));
  return covering.find((index) => targets[index].kind === want.kind) ?? covering[0];
}
