import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { app, dialog, type BrowserWindow } from 'electron';
import type { ChooseOptions } from '../renderer/host/host.ts';
import { allowReading, allowWriting, type Access } from '../solver/service/access.ts';
import { withoutSidecars } from '../solver/service/sidecars.ts';

/** Dialogs open where the user last was. Left alone, Electron would start each in Downloads. */
let lastFolder: string | undefined;
const startFolder = (): string => lastFolder ?? app.getPath('documents');

/** Paths that the user has chosen, in whatever way. Gives those to import. */
export function takePaths(access: Access, paths: readonly string[]): string[] {
  const opened = allowReading(access, paths);
  if (opened.length) lastFolder = dirname(opened[0]);
  return withoutSidecars(opened);
}

export async function chooseFiles(window: BrowserWindow, access: Access, options: ChooseOptions): Promise<string[]> {
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    title: options.title,
    defaultPath: startFolder(),
    properties: options.multiple ? ['openFile', 'multiSelections'] : ['openFile'],
    filters: options.kind === 'study' ? [{ name: 'Slipfield studies', extensions: ['json'] }] : [],
  });
  return canceled ? [] : takePaths(access, filePaths);
}

/**
 * The ending tells the format. Some systems' dialogs add none, and the others add only the last part of a study's.
 * A dot before a digit, as in "Mw7.3", starts no ending.
 */
function withEnding(chosen: string, suggested: string): string {
  if (suggested.endsWith('.slipfield.json')) return chosen.replace(/(\.slipfield)?(\.json)?$/i, '.slipfield.json');
  return /^\.[a-z]+$/i.test(extname(chosen)) ? chosen : chosen + extname(suggested);
}

export async function chooseSavePath(window: BrowserWindow, access: Access, name: string): Promise<string | undefined> {
  const extension = extname(name);
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath: join(startFolder(), basename(name)),
    filters: extension ? [{ name: `${extension} files`, extensions: [extension.slice(1)] }] : [],
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled || !filePath) return undefined;
  lastFolder = dirname(filePath);
  const path = withEnding(filePath, name);
  if (path !== filePath && existsSync(path) && !(await confirmReplace(window, path))) return undefined;
  return allowWriting(access, path);
}

async function confirmReplace(window: BrowserWindow, path: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: `${basename(path)} is already there. Replace it?`,
    buttons: ['Replace', 'Cancel'],
    defaultId: 1,
    cancelId: 1,
  });
  return response === 0;
}

export async function askAboutUnsaved(window: BrowserWindow): Promise<'save' | 'discard' | 'stay'> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: 'Save the changes to this study?',
    detail: 'They are lost if you close without saving.',
    buttons: ['Save', 'Don’t Save', 'Cancel'],
    defaultId: 0,
    cancelId: 2,
    noLink: true,
  });
  return (['save', 'discard', 'stay'] as const)[response];
}

export async function offerReload(window: BrowserWindow, reason: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: `Slipfield’s window stopped unexpectedly (${reason}).`,
    detail: 'Your unsaved work was kept, and is offered when the window opens again.',
    buttons: ['Open Again', 'Close'],
    defaultId: 0,
    cancelId: 1,
  });
  return response === 0;
}
