/** A table of millions of rows takes many seconds to parse. A window's processes parse it once between them. */
import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { interceptReads } from '../../files/read-cache.ts';
import { writeAtomically } from '../../formats/atomic-file.ts';
import { rm } from '../../formats/held-files.ts';

/** Keeps the latest medium in `folder`. If the folder cannot be used, each process parses for itself. */
export function shareReadsIn(folder: string): void {
  const underWay = new Map<string, Promise<unknown>>();

  async function keep(file: string, value: unknown): Promise<void> {
    for (const older of await readdir(folder)) await rm(join(folder, older));
    await writeAtomically(file, serialize(value));
  }

  async function load<Value>(file: string, read: () => Promise<Value>): Promise<Value> {
    const bytes = await readFile(file).catch(() => undefined);
    if (bytes) return deserialize(bytes);
    const value = await read();
    await keep(file, value).catch(() => {});
    return value;
  }

  interceptReads(<Value>(kind: string, key: string, read: () => Promise<Value>): Promise<Value> => {
    if (kind !== 'medium') return read();
    const file = join(folder, createHash('sha256').update(key).digest('hex'));
    const loading = underWay.get(file) ?? load(file, read).finally(() => underWay.delete(file));
    underWay.set(file, loading);
    return loading as Promise<Value>;
  });
}
