/** Files that the page sends. They are kept, because saved studies refer to them. */
import { createHash } from 'node:crypto';
import { mkdir, stat } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { basename, join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../base/input-error.ts';
import { GIB } from '../../base/units.ts';
import { refused } from '../../failure.ts';
import { explainWriteError } from '../../files/write.ts';
import { writeAtomically } from '../../formats/atomic-file.ts';
import { rename, rm } from '../../formats/held-files.ts';
import { inputFiles } from '../../study/inputs.ts';
import type { Study } from '../../study/study.ts';
import { requireFileName } from './folders.ts';

const MAX_BYTES = 16 * GIB;

export interface Uploads {
  receive(batch: string, name: string, request: IncomingMessage): Promise<void>;
  /** Gives the paths. A batch's folder is named by its content, so the same files sent twice are kept once. */
  finish(batch: string): Promise<string[]>;
  /** Removes the batches that were never finished. */
  close(): Promise<void>;
}

export function createUploads(folder: string): Uploads {
  const checksums = new Map<string, Map<string, string>>();
  const staging = (batch: string): string => join(folder, `.${z.uuid().parse(batch)}`);
  const drop = (batch: string): Promise<void> => {
    checksums.delete(batch);
    return rm(staging(batch), { recursive: true, force: true });
  };

  return {
    async receive(batch, name, request) {
      const path = join(staging(batch), requireFileName(name));
      if (!(Number(request.headers['content-length']) <= MAX_BYTES)) {
        throw new InputError('A file of over 16 GiB cannot be sent. Name it after `slipfield serve`.', { file: name });
      }
      const files = checksums.get(batch) ?? new Map<string, string>();
      checksums.set(batch, files);
      const hash = createHash('sha256');
      try {
        await mkdir(staging(batch), { recursive: true });
        await writeAtomically(path, async (file) => {
          for await (const chunk of request.iterator({ destroyOnReturn: false })) {
            hash.update(chunk);
            await file.writeFile(chunk);
          }
        });
      } catch (error) {
        await drop(batch);
        explainWriteError(name)(error as Error);
      }
      files.set(name, hash.digest('hex'));
    },

    async finish(batch) {
      const files = checksums.get(batch);
      if (!files) throw refused('No files were sent.');
      const content = createHash('sha256').update(JSON.stringify([...files].sort()));
      const home = join(folder, content.digest('hex').slice(0, 12));
      await mkdir(home, { recursive: true });
      const paths = [...files.keys()].map((name) => join(home, name));
      for (const path of paths) await rename(join(staging(batch), basename(path)), path);
      await drop(batch);
      return paths;
    },

    close: async () => void (await Promise.all([...checksums.keys()].map(drop))),
  };
}

/**
 * A study that the page sent could name any file on this machine. An input that the user has not opened is looked for
 * by its name among the files sent with the study instead, and is reported missing if it is not there.
 */
export async function confineInputs(
  study: Study,
  batchFolder: string,
  opened: (path: string) => Promise<string | undefined>,
): Promise<Study> {
  const confined = structuredClone(study);
  for (const file of inputFiles(confined)) {
    const beside = join(batchFolder, requireFileName(basename(file.path)));
    const sent = await stat(beside).catch(() => undefined);
    file.path = sent ? beside : ((await opened(file.path)) ?? beside);
  }
  return confined;
}
