/** Keeping track of the files that a study reads. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, extname, relative, resolve } from 'node:path';
import { companionsOf, filesIn } from '../formats/companions.ts';
import { InputError } from '../base/input-error.ts';
import { cached, fileStamp } from './read-cache.ts';
import { copyOf, inputFiles, type InputFile, type Study } from './study.ts';

export interface InputProblem {
  path: string;
  problem: 'missing' | 'changed';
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
  return cached('checksum', await fileStamp(path), async () => {
    for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk as Buffer);
    return hash.digest('hex');
  }).catch(() => undefined);
}

/** The files that are read along with this one, by name. A folder's checksum covers its files already. */
export async function companionChecksums(path: string): Promise<{ file: string; sha256?: string }[]> {
  if ((await stat(path).catch(() => undefined))?.isDirectory()) return [];
  const companions = await companionsOf(path);
  return Promise.all(companions.map(async (other) => ({ file: basename(other), sha256: await checksum(other) })));
}

/** The hash of the companions' hashes, or undefined if there are none. */
export async function companionsChecksum(path: string): Promise<string | undefined> {
  const sums = (await companionChecksums(path)).map(({ sha256 }) => sha256 ?? '');
  return sums.length ? createHash('sha256').update(sums.join('')).digest('hex') : undefined;
}

/** A checksum that is there stays, so that a change goes on being reported until the user accepts it. */
export async function withChecksums(study: Study): Promise<Study> {
  const copy = copyOf(study);
  for (const file of inputFiles(copy)) {
    file.sha256 ??= await checksum(file.path);
    const companionsSha256 = file.companionsSha256 ?? (await companionsChecksum(file.path));
    if (companionsSha256) file.companionsSha256 = companionsSha256;
  }
  return copy;
}

async function problemWith({
  path,
  sha256,
  companionsSha256,
}: InputFile): Promise<InputProblem['problem'] | undefined> {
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
