import { existsSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, expect } from '@playwright/test';
import { electronBinary } from '../../../scripts/electron-binary.js';
import { packagePath } from '../../../solver/package-root.ts';
import { SOFTWARE_GL, type Driver } from './driver.ts';

export async function startElectron(folder: string, paths: string[]): Promise<Driver> {
  const electron = await _electron.launch({
    executablePath: electronBinary(packagePath()),
    args: [...SOFTWARE_GL, packagePath(), ...paths],
    env: { ...process.env, SLIPFIELD_HOME: folder },
    colorScheme: 'light',
  });
  const page = await electron.firstWindow();

  // Playwright cannot reach native dialogs, so each is given its answer beforehand.
  const willOpen = (filePaths: string[]) =>
    electron.evaluate(({ dialog }, filePaths) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
    }, filePaths);
  const willSave = (place: { folder: string; name?: string }) =>
    electron.evaluate(({ dialog }, { folder, name }) => {
      dialog.showSaveDialog = async (_window: unknown, options?: { defaultPath?: string }) => {
        const filePath = `${folder}/${name ?? options!.defaultPath!.split(/[\\/]/).at(-1)}`;
        Object.assign(globalThis, { lastSavePath: filePath });
        return { canceled: false, filePath };
      };
      Object.assign(globalThis, { lastSavePath: undefined });
    }, place);
  const command: Driver['command'] = (id) =>
    electron.evaluate(({ Menu }, id) => void Menu.getApplicationMenu()!.getMenuItemById(id)!.click(), id);

  return {
    page,
    command,
    async choose(files, trigger) {
      await willOpen(files);
      await trigger();
    },
    async openStudy(path) {
      await willOpen([path]);
      await command('open');
    },
    async nameStudy(name, trigger) {
      await willSave({ folder, name: `${name}.slipfield.json` });
      await trigger();
    },
    async exported(trigger) {
      await willSave({ folder: mkdtempSync(join(folder, 'export-')) });
      await trigger();
      const path = () => electron.evaluate(() => (globalThis as any).lastSavePath ?? '');
      await expect.poll(async () => existsSync(await path()), { timeout: 120_000 }).toBe(true);
      return path();
    },
    solverPids: () =>
      electron.evaluate(({ app }) =>
        app
          .getAppMetrics()
          .filter(({ name }) => name?.startsWith('Slipfield solver'))
          .map(({ pid }) => pid),
      ),
    async stop(how) {
      const closed = electron.waitForEvent('close');
      // `exit` skips the question about unsaved work.
      if (how) process.kill(await electron.evaluate(() => process.pid), 'SIGKILL');
      else await electron.evaluate(({ app }) => void setTimeout(() => app.exit()));
      await closed;
    },
  };
}
