/** How the desktop app is driven, whether its main process runs in Electron or on the stand-in. */
import { existsSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import type * as Electron from 'electron';
import { pressShortcut, type Driver } from './driver.ts';

/** The function is sent as text, so it can use nothing but its arguments. */
export type InMainProcess = <Result, Argument>(
  work: (electron: typeof Electron, argument: Argument) => Result,
  argument?: Argument,
) => Promise<Awaited<Result>>;

export function desktopDriver(
  page: Page,
  inMain: InMainProcess,
  folder: string,
  exited: Promise<unknown>,
): Omit<Driver, 'stop'> {
  // Playwright cannot reach native dialogs, so each is given its answer beforehand.
  const willOpen = (filePaths: string[]) =>
    inMain(({ dialog }, filePaths) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
    }, filePaths);
  const willSave = (place: { folder: string; name?: string; canceled?: boolean }) =>
    inMain(({ dialog }, { folder, name, canceled = false }) => {
      dialog.showSaveDialog = async (_window: unknown, options?: { defaultPath?: string }) => {
        const filePath = `${folder}/${name ?? options!.defaultPath!.split(/[\\/]/).at(-1)}`;
        Object.assign(globalThis, { lastSavePath: filePath });
        return { canceled, filePath };
      };
      Object.assign(globalThis, { lastSavePath: undefined });
    }, place);
  const lastSavePath = () => inMain(() => (globalThis as any).lastSavePath ?? '');

  let ended = false;
  void exited.then(() => (ended = true));

  return {
    page,
    command: (name) => pressShortcut(page, name),
    async choose(files, trigger) {
      await willOpen(files);
      await trigger();
    },
    async openStudy(path) {
      await willOpen([path]);
      await pressShortcut(page, 'open');
    },
    async nameStudy(name, trigger) {
      // The dialogs of Windows and macOS add the extension of their filter to what is typed.
      await willSave({ folder, name: `${name}.json` });
      await trigger();
    },
    async exported(trigger) {
      await willSave({ folder: mkdtempSync(join(folder, 'export-')) });
      await trigger();
      await expect.poll(async () => existsSync(await lastSavePath()), { timeout: 120_000 }).toBe(true);
      return lastSavePath();
    },
    solverPids: () =>
      inMain(({ app }) =>
        app
          .getAppMetrics()
          .filter(({ name }) => name?.startsWith('Slipfield solver'))
          .map(({ pid }) => pid),
      ),
    frame: {
      clickMenu: (id) => inMain(({ Menu }, id) => void Menu.getApplicationMenu()!.getMenuItemById(id)!.click(), id),
      async close(answer) {
        await expect
          .poll(() =>
            inMain(({ BrowserWindow }) => {
              const [window] = BrowserWindow.getAllWindows();
              return window.isDocumentEdited() || window.getTitle().startsWith('•');
            }),
          )
          .toBe(true);
        await inMain(({ BrowserWindow, dialog }, answer) => {
          dialog.showMessageBox = async (_window: unknown, options?: { buttons?: string[] }) => ({
            response: options!.buttons!.indexOf(answer),
            checkboxChecked: false,
          });
          setTimeout(() => BrowserWindow.getAllWindows()[0].close());
        }, answer);
      },
      async cancelSaveDialog(trigger) {
        await willSave({ folder, canceled: true });
        await trigger();
        await expect.poll(lastSavePath).not.toBe('');
      },
      // Off macOS the app ends with its window, and may do so while it is being asked.
      isOpen: () => inMain(({ BrowserWindow }) => BrowserWindow.getAllWindows().length > 0).catch(() => !ended),
    },
  };
}
