/** Sends files to the browser host, which may be at the far end of a slow tunnel. */
import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Failure } from '../../solver/service/protocol.ts';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog } from '../ui/layout.tsx';
import { isCancelled, ServiceError } from './host.ts';
import { post, unreachable } from './routes.ts';

/** An upload that is over sooner shows nothing. */
const QUIET_MS = 700;

/** Unlike `fetch`, this tells how much has been sent. */
function put(address: string, file: File, stop: AbortSignal, onSent: (bytes: number) => void): Promise<void> {
  return new Promise((resolve, reject) => {
    const request = Object.assign(new XMLHttpRequest(), { responseType: 'json' });
    const cancelled = new ServiceError({ kind: 'cancelled', message: 'Cancelled.' });
    if (stop.aborted) throw cancelled;
    request.open('PUT', address);
    request.upload.onprogress = ({ loaded }) => onSent(loaded);
    request.onload = () => {
      if (request.status === 200) resolve();
      else reject(request.response ? new ServiceError(request.response as Failure) : unreachable());
    };
    request.onerror = () => reject(unreachable());
    request.onabort = () => reject(cancelled);
    stop.addEventListener('abort', () => request.abort());
    request.send(file);
  });
}

/** A dropped folder looks like a file until it is read. */
async function requireReadable(file: File): Promise<void> {
  try {
    await file.slice(0, 1).arrayBuffer();
  } catch {
    throw new ServiceError({ kind: 'input', message: `${file.name} cannot be read. For a folder, drop its files.` });
  }
}

/** Gives their paths, or none if the user cancels. Files sent together stay together, as sidecars need. */
export async function upload(files: readonly File[]): Promise<string[]> {
  if (!files.length) return [];
  await Promise.all(files.map(requireReadable));
  const batch = crypto.randomUUID();
  const sent = signal(0);
  const stop = new AbortController();
  const cancel = (): void => stop.abort();
  const Sending = (): JSX.Element => (
    <Dialog title="Sending files" onClose={cancel}>
      <progress aria-label="Sent" value={sent.value} max={files.reduce((total, { size }) => total + size, 0)} />
      <p class="hint">
        A large file opens sooner if it is on the host already: name its folder after “slipfield serve”.
      </p>
    </Dialog>
  );
  let hide: (() => void) | undefined;
  const show = (close: () => void): JSX.Element => {
    hide = close;
    return <Sending />;
  };
  const timer = setTimeout(() => void showDialog(show), QUIET_MS);
  try {
    for (const file of files) {
      const before = sent.value;
      await put(
        `upload/${batch}/${encodeURIComponent(file.name)}`,
        file,
        stop.signal,
        (bytes) => (sent.value = before + bytes),
      );
    }
    return await post('uploaded', { batch });
  } catch (error) {
    if (isCancelled(error)) return [];
    throw error;
  } finally {
    clearTimeout(timer);
    hide?.();
  }
}

/** The browser's own picker, for files on the machine that it runs on. */
export function pickLocalFiles(): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  return new Promise((resolve) => {
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });
}
