import { mkdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { readRecord } from '../files/records.ts';
import { writeAtomically } from '../formats/atomic-file.ts';
import type { Study } from '../study/study.ts';
import type { RecentStudy } from './protocol.ts';

const KEPT = 10;
const FILE = 'recent.json';

const listSchema = z.object({
  version: z.literal(1),
  studies: z.array(z.object({ path: z.string(), name: z.string(), openedAt: z.string() })),
});

export const studyName = (study: Study, path?: string): string =>
  study.name || (path ? basename(path).replace(/(\.slipfield)?\.json$/i, '') : 'Untitled study');

const readList = async (folder: string): Promise<RecentStudy[]> =>
  listSchema.safeParse(await readRecord(join(folder, FILE))).data?.studies ?? [];

/** Newest first. A study on a disk that is not mounted is left out, and not forgotten. */
export async function recentStudies(folder: string): Promise<RecentStudy[]> {
  const studies = await readList(folder);
  const found = await Promise.allSettled(studies.map(({ path }) => stat(path)));
  return studies.filter((_, index) => found[index].status === 'fulfilled');
}

/** Never fails: the list is not worth failing an open or a save for. */
export async function rememberStudy(folder: string, path: string, study: Study): Promise<void> {
  const others = (await readList(folder)).filter((other) => other.path !== path);
  const studies = [{ path, name: studyName(study, path), openedAt: new Date().toISOString() }, ...others];
  await mkdir(folder, { recursive: true })
    .then(() => writeAtomically(join(folder, FILE), JSON.stringify({ version: 1, studies: studies.slice(0, KEPT) })))
    .catch(() => {});
}
