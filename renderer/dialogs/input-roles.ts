/** Where each kind of file goes in a study. */
import { mediaOf, setMedia, type InputFile, type Study } from '../../solver/study/study.ts';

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
  const { sources, traces, observations, coulomb, points, model } = study;
  const single = { medium: mediaOf(study), points: [{ file: points }], input: [{ file: model }] };
  return { ...single, slip: sources, traces, observations, receivers: coulomb.receiverFaults }[role];
}

export const inputAt = (study: Study, role: InputRole, index: number): InputFile | undefined =>
  (partsIn(study, role)[index] as { file?: InputFile } | undefined)?.file;

/** What a new medium does to those that the study has. */
export const STACKINGS = {
  replace: 'Replace it',
  over: 'Lay this one over it',
  under: 'Use this one as its background',
};
export type Stacking = keyof typeof STACKINGS;

/** `morePaths` are the other slices of a medium. */
export function addMedium(study: Study, file: InputFile, morePaths: string[], stacking: Stacking): void {
  const added = { file, moreFiles: morePaths.map((path) => ({ path })) };
  const media = stacking === 'replace' ? [] : mediaOf(study);
  setMedia(study, stacking === 'under' ? [...media, added] : [added, ...media]);
}

export function addInput(study: Study, role: Exclude<InputRole, 'medium'>, file: InputFile): void {
  if (role === 'points') study.points = file;
  else if (role === 'input') study.model = file;
  else partsIn(study, role).push(role === 'slip' ? { kind: 'file', file } : { file });
}
