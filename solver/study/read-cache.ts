import { stat } from 'node:fs/promises';
import { companionsOf } from '../formats/companions.ts';
import type { InputFile } from './study.ts';

/** How many results of each kind are kept. A medium can take a gigabyte. */
const KEPT: Record<string, number> = { medium: 1, moduli: 1, checksum: 1000 };
const KEPT_BY_DEFAULT = 32;

const caches = new Map<string, Map<string, unknown>>();

type Interceptor = <Value>(kind: string, key: string, make: () => Promise<Value>) => Promise<Value>;
let obtain: Interceptor = (_kind, _key, make) => make();

/** Has what is not cached come through `interceptor`, which may know another process's result. */
export function interceptReads(interceptor: Interceptor): void {
  obtain = interceptor;
}

/** The result of `make`, or the earlier one for the same key. Results are shared, so nobody may change them. */
export async function cached<Value>(kind: string, key: string, make: () => Promise<Value>): Promise<Value> {
  const cache = caches.get(kind) ?? new Map<string, unknown>();
  caches.set(kind, cache);
  const value = cache.has(key) ? (cache.get(key) as Value) : await obtain(kind, key, make);
  cache.delete(key);
  cache.set(key, value);
  if (cache.size > (KEPT[kind] ?? KEPT_BY_DEFAULT)) cache.delete(cache.keys().next().value!);
  return value;
}

/** Changes whenever this one file is written, replaced or removed. */
export async function fileStamp(path: string): Promise<string> {
  const status = await stat(path).catch(() => undefined);
  // A folder's own times change with every hidden file that another program keeps in it.
  return JSON.stringify(status?.isDirectory() ? [path] : [path, status?.size, status?.mtimeMs, status?.ctimeMs]);
}

/** Changes whenever reading the files could give something else, through their companions too. */
export async function stampOf(files: readonly InputFile[]): Promise<string> {
  const stamps = files.map(async ({ path, options }) => [
    await Promise.all([path, ...(await companionsOf(path))].map(fileStamp)),
    options ?? {},
  ]);
  return JSON.stringify(await Promise.all(stamps));
}

/** Reads files only when they or their options have changed, so that a study can be prepared after every edit. */
export const cachedRead = async <Value>(
  kind: string,
  files: readonly InputFile[],
  read: () => Promise<Value>,
): Promise<Value> => cached(kind, await stampOf(files), read);
