/**
 * Renaming and removing files that another program may hold for a moment. On Windows, virus scanners and the search
 * index open each new file, and until they let go it can be neither moved nor replaced.
 */
import fs from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';

const HELD = ['EPERM', 'EACCES', 'EBUSY'];
/** About 2 s in all. */
const PAUSES_MS = [10, 20, 50, 100, 200, 400, 600, 600];

async function retryWhileHeld(work: () => Promise<void>): Promise<void> {
  for (const pauseMs of PAUSES_MS) {
    try {
      return await work();
    } catch (error) {
      if (!HELD.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      await setTimeout(pauseMs);
    }
  }
  return work();
}

export const rename: typeof fs.rename = (from, to) => retryWhileHeld(() => fs.rename(from, to));

export const rm: typeof fs.rm = (path, options) => retryWhileHeld(() => fs.rm(path, options));
