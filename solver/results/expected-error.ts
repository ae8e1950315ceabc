/** The error to expect in one export or view, from the record of what its solution resolves. */
import type { Solution, Target, TargetError } from '../amr/index.ts';
import type { Place } from '../base/extent.ts';
import { DISPLACEMENT, isDerivative, isDisplacementField, STRESS, type FieldSpec } from '../base/fields.ts';
import { fieldsOf } from '../study/outputs.ts';
import { coveringTarget, type SolvedStudy } from '../study/resolution.ts';
import type { Study, Subject } from '../study/study.ts';
import { targetsOfSubject } from '../study/targets.ts';

/** `rough`: the mesh was not refined for it. `unknown`: the solver gave no estimate, as on its first mesh. */
export type NoEstimate = 'rough' | 'unknown';

export interface StressEstimate {
  /** The largest error in the tensor's norm. */
  maxMPa: number;
  /** As a share of the local stress, at 95% of places. A difference of two solutions has none. */
  share?: number;
}

export interface ExpectedError {
  /** Each is absent if no such field is shown. Strain and tilt count as stress. */
  displacement?: { maxM: number } | NoEstimate;
  stress?: StressEstimate | NoEstimate;
  /** The estimates hold at least this far from every fault. */
  beyondKm: number;
  /** On a map, they hold within this circle. Absent for a `.input` file, whose box is the whole problem. */
  reach?: { centre: Place; radiusKm: number };
}

function fieldsShown(study: Study, subject: Subject): FieldSpec[] {
  if (subject.kind === 'receivers') return STRESS;
  const always = subject.kind === 'profile' || subject.kind === 'observations' ? DISPLACEMENT : [];
  return [...always, ...fieldsOf(study, subject)];
}

/** The solutions that a field is made from. A difference has two, whose errors may add. */
function solutionsOf({ solution, uniform }: SolvedStudy, { compare }: FieldSpec): (Solution | undefined)[] {
  if (!compare) return [solution];
  return compare === 'uniform' ? [uniform] : [solution, uniform];
}

/** For each field and target, the errors of the solutions that add up there. */
function errorsOf(
  solved: SolvedStudy,
  fields: FieldSpec[],
  wanted: Target[] | undefined,
): TargetError[][] | NoEstimate {
  const inBox = solved.prepared.model !== undefined;
  const indices = inBox ? [0] : wanted?.map((want) => coveringTarget(solved, want));
  if (!indices?.every((index) => index !== undefined)) return 'rough';
  const errors = fields.flatMap((field) =>
    indices.map((index) =>
      solutionsOf(solved, field).map((one) => (inBox ? one?.report.errorEstimate : one?.report.errorByTarget[index])),
    ),
  );
  const known = errors.length > 0 && errors.flat().every((error) => Number.isFinite(error?.max));
  return known ? (errors as TargetError[][]) : 'unknown';
}

const worstSum = (errors: TargetError[][], size: (error: TargetError) => number): number =>
  Math.max(...errors.map((parts) => parts.reduce((sum, part) => sum + size(part), 0)));

function stressEstimate(errors: TargetError[][] | NoEstimate): StressEstimate | NoEstimate {
  if (typeof errors === 'string') return errors;
  if (errors.flat().some(({ stress }) => !stress)) return 'unknown';
  const maxMPa = worstSum(errors, ({ stress }) => stress!.max);
  if (errors.some((parts) => parts.length > 1)) return { maxMPa };
  return { maxMPa, share: worstSum(errors, ({ stress }) => stress!.share) };
}

export async function expectedError(solved: SolvedStudy, subject: Subject): Promise<ExpectedError> {
  const { prepared, solution, resolution } = solved;
  const fields = fieldsShown(prepared.study, subject);
  const ofDisplacement = fields.filter(({ name }) => isDisplacementField(name));
  const ofStress = fields.filter(({ name }) => isDerivative(name));
  // The targets of a volume only shape its mesh. The error is not estimated between them.
  const isVolume = subject.kind === 'volume' || subject.kind === 'mesh';
  const asked = isVolume ? undefined : await targetsOfSubject(prepared, subject);
  const wanted = (stress: boolean): Target[] | undefined => asked?.map((target) => ({ ...target, stress }));

  const expected: ExpectedError = { beyondKm: solution.report.errorEstimate.faultDistance };
  if (ofDisplacement.length) {
    const errors = errorsOf(solved, ofDisplacement, wanted(false));
    expected.displacement = typeof errors === 'string' ? errors : { maxM: worstSum(errors, ({ max }) => max) };
  }
  if (ofStress.length) expected.stress = stressEstimate(errorsOf(solved, ofStress, wanted(true)));
  if (!prepared.model) {
    expected.reach = {
      centre: prepared.frame.toLonLat(...resolution.reach.centre),
      radiusKm: resolution.reach.radiusKm,
    };
  }
  return expected;
}
