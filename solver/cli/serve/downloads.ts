/** Exports are written to a private temporary folder, delivered to the browser, and removed. */
import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { basename, join, parse, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Zip, ZipPassThrough } from 'fflate';
import { refused } from '../../failure.ts';
import { rm } from '../../formats/held-files.ts';
import { scratchFolder } from '../../service/scratch.ts';
import { requireFileName } from './folders.ts';

/** Long enough for the browser to ask where to save, or to try again. */
const KEEP_MS = 10 * 60_000;

export interface Downloads {
  create(name: string): Promise<{ id: string; path: string }>;
  name(id: string): Promise<string>;
  deliver(id: string, response: ServerResponse): Promise<void>;
  close(): Promise<void>;
}

export function createDownloads(): Downloads {
  const downloads = new Map<string, { folder: string; name: string }>();

  async function contents(id: string): Promise<{ folder: string; files: string[]; name: string }> {
    const download = downloads.get(id);
    if (!download) throw refused('That download has expired. Export it again.');
    const files: string[] = [];
    for (const file of await readdir(download.folder, { recursive: true })) {
      if ((await stat(join(download.folder, file))).isFile()) files.push(file);
    }
    if (!files.length) throw refused('Nothing was written.');
    const name = files.length === 1 ? basename(files[0]) : `${parse(download.name).name}.zip`;
    return { folder: download.folder, files, name };
  }

  async function remove(id: string): Promise<void> {
    const folder = downloads.get(id)?.folder;
    downloads.delete(id);
    if (folder) await rm(folder, { recursive: true, force: true }).catch(() => {});
  }

  return {
    async create(name) {
      requireFileName(name);
      const id = randomUUID();
      const folder = scratchFolder();
      downloads.set(id, { folder, name });
      return { id, path: join(folder, name) };
    },
    name: async (id) => (await contents(id)).name,
    async deliver(id, response) {
      const { folder, files, name } = await contents(id);
      const escaped = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
      response.setHeader('Content-Type', 'application/octet-stream');
      response.setHeader('Content-Disposition', `attachment; filename*=UTF-8''${escaped}`);
      if (files.length === 1) response.setHeader('Content-Length', (await stat(join(folder, files[0]))).size);
      await pipeline(files.length === 1 ? createReadStream(join(folder, files[0])) : zipped(folder, files), response);
      setTimeout(remove, KEEP_MS, id).unref();
    },
    close: async () => void (await Promise.all([...downloads.keys()].map(remove))),
  };
}

async function* zipped(folder: string, files: string[]): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });
  for (const file of files) {
    const entry = new ZipPassThrough(file.replaceAll(sep, '/'));
    zip.add(entry);
    for await (const chunk of createReadStream(join(folder, file))) {
      entry.push(chunk);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}
