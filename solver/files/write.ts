import { mkdir, stat } from 'node:fs/promises';
import { InputError } from '../base/input-error.ts';
import { RunFailure } from '../base/run-failure.ts';
import { writeAtomically } from '../formats/atomic-file.ts';

const NO_ROOM: Record<string, string> = {
  ENOSPC: 'The disk is full.',
  EDQUOT: 'Your disk quota is used up.',
  EFBIG: 'The file is larger than is allowed here.',
};

const BAD_PLACE: Record<string, string> = {
  ENOENT: 'There is no such folder.',
  ENOTDIR: 'Part of this path is a file, not a folder.',
  EEXIST: 'This is a file, not a folder.',
  EISDIR: 'This is a folder, not a file.',
  EACCES: 'You do not have permission to write here.',
  EPERM: 'You do not have permission to write here, or another program has the file open.',
  EBUSY: 'Another program has the file open.',
  EROFS: 'This disk cannot be written to.',
  ENAMETOOLONG: 'The name is too long.',
};

/** For the failure of an atomic write, after which whatever was there before is still there. */
export function explainWriteError(file: string): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    const { code = '' } = error;
    if (code in BAD_PLACE) throw new InputError(BAD_PLACE[code], { file });
    if (!(code in NO_ROOM)) throw error;
    const failure = new RunFailure(`${file}: ${NO_ROOM[code]} Any earlier file of this name is unharmed.`);
    // The code lets a job stop at once.
    throw Object.assign(failure, { code });
  };
}

export async function isSameFile(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([a, b].map((path) => stat(path, { bigint: true }).catch(() => undefined)));
  return first !== undefined && first.ino !== 0n && first.dev === second?.dev && first.ino === second.ino;
}

/** Writes the whole file or nothing, and says plainly why if it cannot. */
export const writeWholeFile = (path: string, content: string | Uint8Array): Promise<void> =>
  writeAtomically(path, content).catch(explainWriteError(path));

/** Makes a folder and its parents. `named` is the part of the path that the user gave. */
export const makeFolder = (path: string, named = path): Promise<unknown> =>
  mkdir(path, { recursive: true }).catch(explainWriteError(named));
