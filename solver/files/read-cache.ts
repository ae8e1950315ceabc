import { stampOf, type InputFile } from './input-file.ts';

/** How many results of each kind are kept. A medium can take a gigabyte. */
const KEPT: Record<string, number> = { medium: 1, background: 3, moduli: 1, checksum: 1000 };
const KEPT_BY_DEFAULT = 32;

const caches = new Map<string, Map<string, unknown>>();

type Interceptor = <Value>(kind: string, key: string, make: () => Promise<Value>) => Promise<Value>;
let obtain: Interceptor = (_kind, _key, make) => make();

/** From now on, whatever is not cached is fetched through `interceptor`, which may have it from another process. */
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

/** Reads files only when they or their options have changed, so that a study can be prepared after every edit. */
export const cachedRead = async <Value>(
  kind: string,
  files: readonly InputFile[],
  read: () => Promise<Value>,
): Promise<Value> => cached(kind, await stampOf(files), read);
