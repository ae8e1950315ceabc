import { signal } from '@preact/signals';
import type { Subject } from '../../solver/study/study.ts';
import { host, isCancelled } from '../host/index.ts';
import { notify } from '../state/notices.ts';
import { messageOf } from '../ui/text.ts';

/** The file that is being written. */
export const exporting = signal<{ name: string; fraction: number }>();

host.on('task', ({ name, fraction }) => {
  const current = exporting.peek();
  if (name === 'export' && current) exporting.value = { ...current, fraction };
});

/** Asks where a file goes, and has it written with its progress in sight. Gives its name, or nothing if the user cancels. */
export async function writeOutput(
  name: string,
  write: (path: string) => Promise<unknown>,
): Promise<string | undefined> {
  const written = await host.saveFile(name, (path) => {
    exporting.value = { name, fraction: 0 };
    return write(path).finally(() => (exporting.value = undefined));
  });
  if (written) notify(`Exported ${written}.`);
  return written;
}

export const writeExport = (settings: Subject, name: string): Promise<string | undefined> =>
  writeOutput(name, (path) => host.request('export', { ...settings, path }));

/** The same, for a button with no dialog of its own to show a failure in. */
export async function exportTo(settings: Subject, suggestedName: string): Promise<void> {
  await writeExport(settings, suggestedName).catch((error) => {
    if (!isCancelled(error)) notify(`${suggestedName} was not written. ${messageOf(error)}`, 'error');
  });
}
