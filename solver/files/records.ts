import { readFile } from 'node:fs/promises';

/** Reads JSON that Slipfield keeps for itself. A record that is absent or damaged counts as never written. */
export const readRecord = <Value>(path: string): Promise<Value | undefined> =>
  readFile(path, 'utf8')
    .then((text) => JSON.parse(text) as Value)
    .catch(() => undefined);
