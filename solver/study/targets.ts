/** Where the solver must be accurate, so that everything a study shows or writes is. */
import type { Target } from '../amr/problem.ts';
import { basisOf, needsStress, type FieldSpec } from '../fields/field.ts';
import { coulombFields, fieldsOf, outputsOf } from './outputs.ts';
import type { PreparedStudy } from './prepare.ts';
import type { Export, ProfileLine } from './study.ts';

/** At the surface the stress columns come along unasked, and are resolved only if `stress` says so. */
function pointTargets(xyz: Float64Array, stress: boolean, stressBelow: boolean): Target[] {
  const below = (_: number, at: number): boolean => xyz[at - (at % 3) + 2] > 0;
  const groups: Target[] = [
    { kind: 'points', xyz: xyz.filter((value, at) => !below(value, at)), stress },
    { kind: 'points', xyz: xyz.filter(below), stress: stressBelow },
  ];
  return groups.filter((group) => group.kind === 'points' && group.xyz.length > 0);
}

/** The map resolves the surface. Observations need only show how far they reach, and a sample of them does that. */
const OBSERVED_POINTS = 2000;

function thinned(xyz: Float64Array): Float64Array {
  const step = Math.ceil(xyz.length / 3 / OBSERVED_POINTS);
  return xyz.filter((_, at) => Math.floor(at / 3) % step === 0);
}

export const sectionDepthKm = ({ overview }: PreparedStudy, line: ProfileLine): number =>
  line.maxDepthKm ?? overview.box!.depthKm[1];

const needsSolution = (fields: FieldSpec[]): boolean => fields.some(({ name }) => basisOf(name) !== 'medium');

function targetsOfExport(prepared: PreparedStudy, spec: Export): Target[] {
  const { study, frame, overview } = prepared;
  const fields = fieldsOf(study, spec);
  const stress = needsStress(fields);
  if (fields.length && !needsSolution(fields)) return [];
  switch (spec.kind) {
    case 'map':
      return [{ kind: 'plane', z: spec.depthKm ?? 0, stress }];
    case 'points': {
      const points = spec.file ? prepared.exportPoints.get(spec.file.path) : prepared.points;
      const asked = spec.fields ? stress : coulombFields(study).length > 0;
      return points ? pointTargets(points.sites.xyz, asked, stress) : [];
    }
    case 'profile':
      return [{ kind: 'plane', z: 0, stress }];
    case 'section': {
      const [from, to] = [frame.toLocal(...spec.line.from), frame.toLocal(...spec.line.to)];
      return [{ kind: 'section', from, to, zMax: sectionDepthKm(prepared, spec.line), stress }];
    }
    case 'receivers':
      return prepared.receivers.flatMap(({ sites }) => pointTargets(sites.xyz, true, true));
    case 'observations':
      return pointTargets(thinned(prepared.observations[spec.index]?.sites.xyz ?? new Float64Array()), false, false);
    case 'volume':
    case 'mesh': {
      // No target is a volume. These two planes bring out the edges of the faults at every depth.
      const depths = prepared.dislocations.map(({ vertices }) => vertices[0][2]).sort((a, b) => a - b);
      const middle = depths[depths.length >> 1] || overview.box!.depthKm[1] / 4;
      return [0, middle].map((z) => ({ kind: 'plane', z, stress: false }));
    }
    case 'faults':
      return [];
  }
}

/** Whether a solution that is accurate on the first target is so on the second. */
function covers(have: Target, want: Target): boolean {
  if (want.stress && !have.stress) return false;
  if (have.kind === 'plane' && want.kind === 'points') return want.xyz.every((z, at) => at % 3 < 2 || z === have.z);
  const shape = (target: Target): string => JSON.stringify({ ...target, stress: undefined });
  return have.kind === want.kind && shape(have) === shape(want);
}

/** `map` asks for the whole surface even if no file needs it, for a window that will show it. */
export function targetsOf(prepared: PreparedStudy, map: boolean): Target[] {
  const surface: Target[] = map ? [{ kind: 'plane', z: 0, stress: false }] : [];
  const all = [...surface, ...outputsOf(prepared).flatMap((spec) => targetsOfExport(prepared, spec))];
  // Points stay even within a plane: they may lie farther out, or nearer a fault, than the solver would look.
  const replaces = (a: Target, i: number, b: Target, j: number): boolean =>
    a.kind === b.kind && a.kind !== 'points' && covers(a, b) && (i < j || !covers(b, a));
  return all.filter((target, j) => !all.some((other, i) => i !== j && replaces(other, i, target, j)));
}

function allCovered(solved: PreparedStudy, wanted: Target[]): boolean {
  const resolved = targetsOf(solved, true);
  return solved.model !== undefined || wanted.every((want) => resolved.some((have) => covers(have, want)));
}

/** Whether the solution of the first study answers the second: the same problem, and nothing new to resolve. */
export const sameProblem = (solved: PreparedStudy, edited: PreparedStudy): boolean =>
  solved.problemKey === edited.problemKey && allCovered(solved, targetsOf(edited, true));

/** The window can export what the study never asked the solver for. */
export const isResolved = (solved: PreparedStudy, spec: Export): boolean =>
  allCovered(solved, targetsOfExport(solved, spec));
