import { _electron } from '@playwright/test';
import { electronBinary } from '../../../scripts/electron-binary.js';
import { packagePath } from '../../../solver/package-root.ts';
import { desktopDriver, type InMainProcess } from './desktop.ts';
import { SOFTWARE_GL, type Driver } from './driver.ts';

export async function startElectron(folder: string, paths: string[]): Promise<Driver> {
  const electron = await _electron.launch({
    executablePath: electronBinary(packagePath()),
    args: [...SOFTWARE_GL, packagePath(), ...paths],
    env: { ...process.env, SLIPFIELD_HOME: folder },
    colorScheme: 'light',
  });
  const exited = electron.waitForEvent('close', { timeout: 0 });
  const inMain = electron.evaluate.bind(electron) as InMainProcess;
  const pid = await inMain(() => process.pid);

  return {
    ...desktopDriver(await electron.firstWindow(), inMain, folder, exited),
    async stop(how) {
      if (how) process.kill(pid, 'SIGKILL');
      // `exit` skips the question about unsaved work. The app has ended already if the test closed its window.
      else await inMain(({ app }) => void setTimeout(() => app.exit())).catch(() => {});
      await exited;
    },
  };
}
