import { sep } from 'node:path';
import { checkInputs, relocateInput } from '../study/inputs.ts';
import { openStudy, saveStudy } from '../study/study-file.ts';
import type { Study } from '../study/study.ts';
import { allowReading, allowWriting, inputPaths } from './access.ts';
import { unpackExample } from './example.ts';
import type { Handlers, Platform } from './platform.ts';
import type { OpenedStudy } from './protocol.ts';
import { recentStudies, rememberStudy } from './recent-studies.ts';
import { forgetUnsaved, keepUnsaved, listUnsaved, takeUnsaved } from './recovery.ts';
import type { studyRequests } from './requests.ts';

const workIn = (study: Study): string => JSON.stringify({ ...study, view: undefined });

/** The requests about study files, for the window with this id. */
export function studyHandlers(platform: Platform, windowId: string): Handlers<keyof typeof studyRequests> {
  const { access, stateFolder, uploads } = platform;
  let autosaving: Promise<unknown> = Promise.resolve();
  /** The work in the last autosave and in the last save. An autosave that was under way may cross a save. */
  const latest: { kept?: string; saved?: string } = {};

  async function opened(study: Study, path?: string): Promise<OpenedStudy> {
    allowReading(access, inputPaths(study));
    if (path) allowWriting(access, path);
    return { study, path, problems: await checkInputs(study) };
  }

  async function used(path: string, study: Study): Promise<void> {
    allowReading(access, [path]);
    platform.studyUsed?.(path);
    await rememberStudy(stateFolder, path, study);
  }

  /** One at a time, so that an older copy never lands after a newer one. */
  function inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    return (autosaving = autosaving.then(work, work));
  }

  return {
    example: async () => opened(await openStudy(await unpackExample(stateFolder))),
    async recentStudies() {
      const studies = await recentStudies(stateFolder);
      for (const { path } of studies) allowReading(access, [path]);
      return studies;
    },
    async openStudy({ path }) {
      const study = await openStudy(path);
      if (uploads && path.startsWith(uploads.folder + sep)) return opened(await uploads.confine(path, study));
      await used(path, study);
      return opened(study, path);
    },
    async saveStudy({ path, study }) {
      const before = autosaving;
      const saved = await saveStudy(path, study);
      latest.saved = workIn(study);
      // The window also asks for its unsaved work to be forgotten, but it may be closed before it can.
      if (autosaving === before || latest.kept === latest.saved)
        await inTurn(() => forgetUnsaved(stateFolder, windowId)).catch(() => {});
      await used(path, saved);
      return saved;
    },
    checkInputs: ({ study }) => checkInputs(study),
    relocateInput: async ({ study, oldPath, newPath }) => opened(await relocateInput(study, oldPath, newPath)),
    autosave({ study, path }) {
      latest.kept = study && workIn(study);
      const unsaved = study && latest.kept !== latest.saved;
      return inTurn(() =>
        unsaved ? keepUnsaved(stateFolder, windowId, study, path) : forgetUnsaved(stateFolder, windowId),
      );
    },
    recoveries: () => listUnsaved(stateFolder, platform.windows),
    async recover({ id }) {
      const { study, path } = await inTurn(() => takeUnsaved(stateFolder, id, windowId));
      return opened(study, path);
    },
    discardRecovery: ({ id }) => forgetUnsaved(stateFolder, id),
  };
}
