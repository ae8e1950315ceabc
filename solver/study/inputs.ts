/** Keeping track of the files that a study reads. */
import { stat } from 'node:fs/promises';
import { basename, dirname, extname, relative, resolve } from 'node:path';
import { InputError } from '../base/input-error.ts';
import { checksum, companionsChecksum } from '../files/checksums.ts';
import { stampOf, type InputFile } from '../files/input-file.ts';
import { isSameFile } from '../files/write.ts';
import { filesIn } from '../formats/companions.ts';
import { sourceFiles } from '../sources/kinds.ts';
import { copyOf, mediaOf, type MediumFiles, type Study } from './study.ts';

export interface InputProblem {
  path: string;
  problem: 'missing' | 'changed';
}

export const filesOfMedium = ({ file, moreFiles = [] }: MediumFiles): InputFile[] => [file, ...moreFiles];

export const mediumFiles = (study: Study): InputFile[] => mediaOf(study).flatMap(filesOfMedium);

export const exportPointFiles = ({ exports }: Study): InputFile[] =>
  exports.flatMap((spec) => (spec.kind === 'points' && spec.file) || []);

/** Every file that the study reads, as the study's own objects. */
export function inputFiles(study: Study): InputFile[] {
  const { model, sources, traces, coulomb, observations, points } = study;
  const listed = [...traces, ...coulomb.receiverFaults, ...observations].map(({ file }) => file);
  const files = [
    model,
    ...sources.flatMap(sourceFiles),
    ...mediumFiles(study),
    ...listed,
    ...exportPointFiles(study),
    points,
  ];
  return files.filter((file) => file !== undefined);
}

/** The stamp of each input, by its path. */
export async function inputStamps(study: Study): Promise<Map<string, string>> {
  const stamps = new Map<string, string>();
  for (const { path } of inputFiles(study)) stamps.set(path, await stampOf([{ path }]));
  return stamps;
}

export async function refuseToReplaceInput(study: Study, file: string): Promise<void> {
  for (const { path } of inputFiles(study)) {
    if (await isSameFile(path, file)) {
      throw new InputError('This is an input of the study, and would be overwritten. Write somewhere else.', { file });
    }
  }
}

/** Fills in missing checksums. Those already there are kept, so a change is reported until the user accepts it. */
export async function withChecksums(study: Study): Promise<Study> {
  const copy = copyOf(study);
  for (const file of inputFiles(copy)) {
    file.sha256 ??= await checksum(file.path);
    const companionsSha256 = file.companionsSha256 ?? (await companionsChecksum(file.path));
    if (companionsSha256) file.companionsSha256 = companionsSha256;
  }
  return copy;
}

async function problemWith(file: InputFile): Promise<InputProblem['problem'] | undefined> {
  const { path, sha256, companionsSha256 } = file;
  if (!(await stat(path).catch(() => undefined))) return 'missing';
  if (sha256 && sha256 !== (await checksum(path))) return 'changed';
  return companionsSha256 && companionsSha256 !== (await companionsChecksum(path)) ? 'changed' : undefined;
}

export async function checkInputs(study: Study): Promise<InputProblem[]> {
  const problems = new Map<string, InputProblem>();
  for (const file of inputFiles(study)) {
    const problem = await problemWith(file);
    if (problem) problems.set(file.path, { path: file.path, problem });
  }
  return [...problems.values()];
}

/** Points each missing input at the first candidate with its checksum, or with none known at the first that exists. */
async function findMissing(study: Study, candidates: (file: InputFile) => string[]): Promise<void> {
  for (const file of inputFiles(study)) {
    if ((await problemWith(file)) !== 'missing') continue;
    for (const path of candidates(file)) {
      if (await problemWith({ ...file, path })) continue;
      file.path = path;
      break;
    }
  }
}

/**
 * Takes the file at `newPath`, as it is now, for the input at `oldPath`; the same path twice accepts a change.
 * Other missing inputs that moved with it are found too.
 */
export async function relocateInput(study: Study, oldPath: string, newPath: string): Promise<Study> {
  const sha256 = await checksum(newPath);
  if (!sha256) throw new InputError('There is no such file, or it cannot be read.', { file: newPath });
  const copy = copyOf(study);
  const companionsSha256 = await companionsChecksum(newPath);
  for (const file of inputFiles(copy).filter(({ path }) => path === oldPath)) {
    delete file.companionsSha256;
    Object.assign(file, { path: resolve(newPath), sha256 }, companionsSha256 && { companionsSha256 });
  }
  const [from, to] = [dirname(oldPath), dirname(newPath)];
  await findMissing(copy, ({ path }) => [resolve(to, relative(from, path)), resolve(to, basename(path))]);
  return copy;
}

/** Looks in a folder for the missing inputs: under their old names, and by checksum in case they were renamed. */
export async function locateInputsIn(study: Study, folder: string): Promise<Study> {
  const copy = copyOf(study);
  const present = await filesIn(resolve(folder));
  await findMissing(copy, ({ path, sha256 }) => [
    resolve(folder, basename(path)),
    resolve(folder, basename(dirname(path)), basename(path)),
    ...(sha256 ? present.filter((other) => extname(other) === extname(path)) : []),
  ]);
  return copy;
}
