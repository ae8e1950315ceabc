/** What identifies the content of an input, in saved studies and in the files that Slipfield writes. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { companionsOf, filesIn } from '../formats/companions.ts';
import { fileStamp, type InputFile } from './input-file.ts';
import { cached } from './read-cache.ts';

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
async function companionChecksums(path: string): Promise<InputRecord[]> {
  if ((await stat(path).catch(() => undefined))?.isDirectory()) return [];
  const companions = await companionsOf(path);
  return Promise.all(companions.map(async (other) => ({ file: basename(other), sha256: await checksum(other) })));
}

/** The hash of the companions' hashes, or undefined if there are none. */
export async function companionsChecksum(path: string): Promise<string | undefined> {
  const sums = (await companionChecksums(path)).map(({ sha256 }) => sha256 ?? '');
  return sums.length ? createHash('sha256').update(sums.join('')).digest('hex') : undefined;
}

export interface InputRecord {
  /** The name without its folder, which is nobody else's business. */
  file: string;
  sha256?: string;
  companions?: InputRecord[];
  options?: InputFile['options'];
}

export async function inputRecord({ path, options }: InputFile): Promise<InputRecord> {
  const companions = await companionChecksums(path);
  return { file: basename(path), sha256: await checksum(path), ...(companions.length && { companions }), options };
}
