/** Where each kind of file goes in a study. */
import type { InputFile, Study } from '../../solver/study/study.ts';

export type InputRole = 'slip' | 'medium' | 'traces' | 'observations' | 'receivers';

export const ROLE_NAMES: Record<InputRole, string> = {
  slip: 'Slip model',
  medium: 'Medium',
  traces: 'Fault traces',
  observations: 'Observations',
  receivers: 'Receiver faults',
};

function partsIn(study: Study, role: InputRole): object[] {
  const { sources, medium, traces, observations, coulomb } = study;
  return { slip: sources, medium: [medium], traces, observations, receivers: coulomb.receiverFaults }[role];
}

export const inputAt = (study: Study, role: InputRole, index: number): InputFile | undefined =>
  (partsIn(study, role)[index] as { file?: InputFile } | undefined)?.file;

/** `morePaths` are the other slices of a medium. */
export function addInput(study: Study, role: InputRole, file: InputFile, morePaths: string[] = []): void {
  const moreFiles = morePaths.length ? morePaths.map((path) => ({ path })) : undefined;
  if (role === 'medium') study.medium = { kind: 'file', file, moreFiles };
  else partsIn(study, role).push(role === 'slip' ? { kind: 'file', file } : { file });
}
