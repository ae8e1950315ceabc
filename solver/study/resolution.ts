/** The one record of what a solution resolves. Every error estimate, and every decision to solve, is read from it. */
import type { Target } from '../amr/problem.ts';
import { wantsUniform } from './outputs.ts';
import { prepareStudy, type PreparedStudy } from './prepare.ts';
import { problemKeyOf } from './problem-key.ts';
import type { SolvedStudy } from './run.ts';
import type { Study } from './study.ts';
import { kmFromCentre, nearField, pointsIn, targetsOf, type Circle } from './targets.ts';

/** Made as a solve starts, and kept with its solution. No later edit of the study changes it. */
export interface Resolution {
  readonly problemKey: string;
  readonly frame: string;
  /**
   * As the solver was given them, for the study's medium and for the uniform half-space alike.
   * None for a `.input` file, which has its own box and mesh.
   */
  readonly targets: readonly Target[];
  /** How far out the planes are resolved: the solver keeps its walls well away from its farthest target. */
  readonly reach: Circle;
}

function endsOf(target: Target): readonly (readonly number[])[] {
  if (target.kind === 'plane') return [];
  return target.kind === 'points' ? pointsIn(target.xyz) : [target.from, target.to];
}

export async function resolutionFor(prepared: PreparedStudy): Promise<Resolution> {
  const targets = prepared.model ? [] : await targetsOf(prepared);
  const near = nearField(prepared);
  const radiusKm = targets.flatMap(endsOf).reduce((km, end) => Math.max(km, kmFromCentre(near, end)), near.radiusKm);
  return { problemKey: prepared.problemKey, frame: prepared.frame.description, targets, reach: { ...near, radiusKm } };
}

/** Whether a solution that is accurate on `have` is so on `want`. */
function covers(have: Target, want: Target, reach: Circle): boolean {
  if (want.stress && !have.stress) return false;
  if (want.kind === 'plane') return have.kind === 'plane' && have.z === want.z;
  if (want.kind === 'section') {
    return have.kind === 'section' && `${have.from} ${have.to}` === `${want.from} ${want.to}` && have.zMax >= want.zMax;
  }
  if (have.kind === 'section') return false;
  const points = pointsIn(want.xyz);
  if (have.kind === 'plane') {
    return points.every((point) => point[2] === have.z && kmFromCentre(reach, point) <= reach.radiusKm);
  }
  const solved = new Set(pointsIn(have.xyz).map(String));
  return points.every((point) => solved.has(String(point)));
}

/** The index of the solved target whose error estimate holds on `want`: one of its own kind if there is one. */
export function coveringTarget({ targets, reach }: Resolution, want: Target): number | undefined {
  const covering = targets.flatMap((have, index) => (covers(have, want, reach) ? [index] : []));
  return covering.find((index) => targets[index].kind === want.kind) ?? covering[0];
}

/** What it takes to answer a study: no solve, one in the uniform half-space, or a whole new one. */
export type Needs = 'nothing' | 'uniform' | 'solve';

/** Whether a solution answers an edited study. Where it does, that study comes back prepared. */
export async function whatIsNeeded(
  { resolution, uniform }: SolvedStudy,
  study: Study,
): Promise<{ needs: Needs; prepared?: PreparedStudy }> {
  // This comes first because it parses no file, and another medium can take many seconds to read.
  if ((await problemKeyOf(study)) !== resolution.problemKey) return { needs: 'solve' };
  const prepared = await prepareStudy(study);
  const wanted = await resolutionFor(prepared);
  const samePlace = wanted.problemKey === resolution.problemKey && wanted.frame === resolution.frame;
  if (!samePlace || wanted.targets.some((want) => coveringTarget(resolution, want) === undefined)) {
    return { needs: 'solve' };
  }
  return { needs: wantsUniform(prepared) && !uniform ? 'uniform' : 'nothing', prepared };
}
