/** A file that a study reads, and a cheap way to tell that it has changed. */
import { stat } from 'node:fs/promises';
import type { ReadOptions } from '../base/input-error.ts';
import { companionsOf } from '../formats/companions.ts';

/** The path is absolute in memory, and relative to the study on disk. Saving fills in a missing checksum. */
export interface InputFile {
  path: string;
  sha256?: string;
  /** Of the files that are read along with it, such as a voxet's data. */
  companionsSha256?: string;
  options?: ReadOptions;
}

/** A text that changes whenever this one file is written, replaced or removed. */
export async function fileStamp(path: string): Promise<string> {
  const status = await stat(path).catch(() => undefined);
  // A folder's own times change with every hidden file that another program keeps in it.
  return JSON.stringify(status?.isDirectory() ? [path] : [path, status?.size, status?.mtimeMs, status?.ctimeMs]);
}

/** A text that changes whenever reading the files could give something else, through their companions too. */
export async function stampOf(files: readonly InputFile[]): Promise<string> {
  const stamps = files.map(async ({ path, options }) => [
    await Promise.all([path, ...(await companionsOf(path))].map(fileStamp)),
    options ?? {},
  ]);
  return JSON.stringify(await Promise.all(stamps));
}
