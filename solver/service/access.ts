import { resolve } from 'node:path';
import { refused } from '../failure.ts';
import { inputFiles } from '../study/inputs.ts';
import type { Study } from '../study/study.ts';

/**
 * The paths that the user opened, by a dialog, a drop, the command line or a study of theirs. The window can name no
 * others. Readers find an opened file's sidecars by themselves.
 */
export interface Access {
  readable: Set<string>;
  writable: Set<string>;
}

export const createAccess = (): Access => ({ readable: new Set(), writable: new Set() });

export function allowReading(access: Access, paths: readonly string[]): string[] {
  const absolute = paths.map((path) => resolve(path));
  for (const path of absolute) access.readable.add(path);
  return absolute;
}

export function allowWriting(access: Access, path: string): string {
  access.writable.add(resolve(path));
  return resolve(path);
}

export const inputPaths = (study: Study): string[] => inputFiles(study).map(({ path }) => path);

/** Paths are compared as they were given out, since `link/../file` need not be the file that it resolves to. */
export function requireReadable(access: Access, paths: readonly string[]): void {
  const other = paths.find((path) => !access.readable.has(path));
  if (other !== undefined) throw refused(`${other} has not been opened. Open or drop it first.`);
}

export function requireWritable(access: Access, path: string): void {
  if (!access.writable.has(path)) throw refused(`${path} has not been chosen for saving.`);
}
