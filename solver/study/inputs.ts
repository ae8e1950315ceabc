/** Keeping track of the files that a study reads. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import { InputError } from '../input-error.ts';
import { cachedRead } from './read-cache.ts';
import { copyOf, inputFiles, type InputFile, type Study } from './study.ts';

export interface InputProblem {
  path: string;
  problem: 'missing' | 'changed';
}

async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const visible = entries.filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'));
  return visible.map(({ name }) => join(folder, name)).sort();
}

/** SHA-256, or undefined if there is nothing to read. That of a folder is the hash of its files' hashes. */
export async function checksum(path: string): Promise<string | undefined> {
  const status = await stat(path).catch(() => undefined);
  const hash = createHash('sha256');
  if (status?.isDirectory()) {
    for (const file of await filesIn(path)) {
      if ((await stat(file).catch(() => undefined))?.isFile()) hash.update((await checksum(file)) ?? '');
    }
    return hash.digest('hex');
  }
  if (!status?.isFile()) return undefined;
  return cachedRead('checksum', [{ path }], async () => {
    for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk as Buffer);
    return hash.digest('hex');
  }).catch(() => undefined);
}

/** A checksum that is there stays, so that a change goes on being reported until the user accepts it. */
export async function withChecksums(study: Study): Promise<Study> {
  const copy = copyOf(study);
  for (const file of inputFiles(copy)) file.sha256 ??= await checksum(file.path);
  return copy;
}

async function problemWith({ path, sha256 }: InputFile): Promise<InputProblem['problem'] | undefined> {
  if (!(await stat(path).catch(() => undefined))) return 'missing';
  return sha256 && sha256 !== (await checksum(path)) ? 'changed' : undefined;
}

export async function checkInputs(study: Study): Promise<InputProblem[]> {
  const problems = new Map<string, InputProblem>();
  for (const file of inputFiles(study)) {
    const problem = await problemWith(file);
    if (problem) problems.set(file.path, { path: file.path, problem });
  }
  return [...problems.values()];
}

/** Points each missing input at the first of its candidates that has its content, or that exists if that is unknown. */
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
  for (const file of inputFiles(copy)) {
    if (file.path === oldPath) Object.assign(file, { path: resolve(newPath), sha256 });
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
