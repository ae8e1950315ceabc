/** Where each kind of file goes in a study. */
import type { InputFile, Study } from '../../solver/study/study.ts';

export type InputRole = 'slip' | 'medium' | 'traces' | 'observations' | 'receivers' | 'points' | 'input';

export const ROLE_NAMES: Record<InputRole, string> = {
  slip: 'Slip model',
  medium: 'Medium',
  traces: 'Fault traces',
  observations: 'Observations',
  receivers: 'Receiver faults',
  points: 'Points',
  input: 'Gamra model (.input)',
};

function partsIn(study: Study, role: InputRole): object[] {
  const { sources, medium, traces, observations, coulomb, points, model } = study;
  const single = { medium: [medium], points: [{ file: points }], input: [{ file: model }] };
  return { ...single, slip: sources, traces, observations, receivers: coulomb.receiverFaults }[role];
}

export const inputAt = (study: Study, role: InputRole, index: number): InputFile | undefined =>
  (partsIn(study, role)[index] as { file?: InputFile } | undefined)?.file;

/** `morePaths` are the other slices of a medium. */
export function addInput(study: Study, role: InputRole, file: InputFile, morePaths: string[] = []): void {
  const moreFiles = morePaths.length ? morePaths.map((path) => ({ path })) : undefined;
  if (role === 'medium') study.medium = { kind: 'file', file, moreFiles };
  else if (role === 'points') study.points = file;
  else if (role === 'input') study.model = file;
  else partsIn(study, role).push(role === 'slip' ? { kind: 'file', file } : { file });
}
