/** Unsaved work on disk, one file a window. A file whose window is gone is offered back. */
import { mkdir, readdir, readFile } from 'node:fs/promises';
import { hostname, uptime } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../base/input-error.ts';
import { writeWholeFile } from '../files/write.ts';
import { rename, rm } from '../formats/held-files.ts';
import { parseStudy } from '../study/study-file.ts';
import type { Study } from '../study/study.ts';
import type { Recovery } from './protocol.ts';
import { studyName } from './recent-studies.ts';
import { isRunning } from './scratch.ts';

const VERSION = 1;

const savedSchema = z.object({
  version: z.number(),
  name: z.string(),
  savedAt: z.string(),
  machine: z.string(),
  pid: z.int().positive(),
  path: z.string().optional(),
  study: z.unknown(),
});
type Saved = z.output<typeof savedSchema>;

const recoveryFolder = (stateFolder: string): string => join(stateFolder, 'recovery');
const fileOf = (stateFolder: string, id: string): string => join(recoveryFolder(stateFolder), `${id}.json`);

const read = async (stateFolder: string, id: string): Promise<Saved> =>
  savedSchema.parse(JSON.parse(await readFile(fileOf(stateFolder, id), 'utf8')));

export async function keepUnsaved(stateFolder: string, id: string, study: Study, path?: string): Promise<void> {
  const owner = { machine: hostname(), pid: process.pid };
  const savedAt = new Date().toISOString();
  const saved: Saved = { version: VERSION, name: studyName(study, path), savedAt, ...owner, path, study };
  await mkdir(recoveryFolder(stateFolder), { recursive: true });
  const file = fileOf(stateFolder, id);
  await writeWholeFile(file, JSON.stringify(saved));
}

export const forgetUnsaved = (stateFolder: string, id: string): Promise<void> =>
  rm(fileOf(stateFolder, id), { force: true });

function otherProcessOwns({ machine, pid, savedAt }: Saved): boolean {
  // After a restart of the machine, some other program may have the same number.
  const beforeBoot = Date.parse(savedAt) < Date.now() - 1000 * uptime();
  return pid !== process.pid && machine === hostname() && !beforeBoot && isRunning(pid);
}

/** Newest first. `inUse` holds the ids of this process's open windows. */
export async function listUnsaved(stateFolder: string, inUse: ReadonlySet<string>): Promise<Recovery[]> {
  const found: Recovery[] = [];
  for (const file of await readdir(recoveryFolder(stateFolder)).catch(() => [])) {
    const id = /^([0-9a-f-]{36})\.json$/.exec(file)?.[1];
    if (!id || inUse.has(id)) continue;
    const saved = await read(stateFolder, id).catch(() => undefined);
    if (saved && !otherProcessOwns(saved)) found.push({ id, name: saved.name, savedAt: saved.savedAt });
  }
  return found.sort((a, b) => b.savedAt.localeCompare(a.savedAt));
}

/** Makes the work that window `from` left the unsaved work of window `to`. */
export async function takeUnsaved(
  stateFolder: string,
  from: string,
  to: string,
): Promise<{ study: Study; path?: string }> {
  const saved = await read(stateFolder, from);
  if (saved.version > VERSION) throw new InputError('That work was left by a newer Slipfield. Recover it with that.');
  const study = parseStudy(saved.study);
  await rename(fileOf(stateFolder, from), fileOf(stateFolder, to));
  return { study, path: saved.path };
}
