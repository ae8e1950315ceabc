import type { BrowserRoutes } from '../../solver/service/browser-routes.ts';
import type { Failure } from '../../solver/service/protocol.ts';
import { ServiceError } from './host.ts';

async function ask(address: string, init: RequestInit): Promise<unknown> {
  const response = await fetch(address, init).catch(() => {
    throw new ServiceError({ kind: 'disconnected', message: 'Slipfield cannot be reached.' });
  });
  const body: unknown = await response.json();
  if (!response.ok) throw new ServiceError(body as Failure);
  return body;
}

export function post<Name extends keyof BrowserRoutes>(
  name: Name,
  params: Parameters<BrowserRoutes[Name]>[0],
): Promise<ReturnType<BrowserRoutes[Name]>> {
  return ask(`files/${name}`, { method: 'POST', body: JSON.stringify(params) }) as never;
}

/** Files sent together stay together, so that a shapefile finds its sidecars. */
export async function upload(files: readonly File[]): Promise<string[]> {
  if (!files.length) return [];
  const batch = crypto.randomUUID();
  for (const file of files) {
    // A dropped folder looks like a file until it is read.
    await file
      .slice(0, 1)
      .arrayBuffer()
      .catch(() => {
        throw new ServiceError({
          kind: 'input',
          message: `${file.name} cannot be read. For a folder, drop its files.`,
        });
      });
    await ask(`upload/${batch}/${encodeURIComponent(file.name)}`, { method: 'PUT', body: file });
  }
  return post('uploaded', { batch });
}

/** The browser's own picker, for files on the machine that it runs on. */
export function pickLocalFiles(): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}
