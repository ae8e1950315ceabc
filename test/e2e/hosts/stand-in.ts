/** The real page and preload script in Chromium, against the built main process on the stand-in for Electron. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import type { Browser } from '@playwright/test';
import { buildSync } from 'esbuild';
import { packagePath } from '../../../solver/package-root.ts';
import { desktopDriver, type InMainProcess } from './desktop.ts';
import { VIEWPORT, type Driver } from './driver.ts';

function preloadScript(path: string) {
  const [standIn] = buildSync({
    entryPoints: [packagePath('test/support/electron/renderer-side.ts')],
    bundle: true,
    globalName: 'electron',
    write: false,
  }).outputFiles;
  return `{ ${standIn.text}; ((require) => { ${readFileSync(path, 'utf8')} })((name) => ({ electron })[name]); }`;
}

export async function startStandIn(browser: Browser, folder: string, paths: string[]): Promise<Driver> {
  const main = fork(packagePath('test/support/electron/main-process.ts'), [packagePath(), folder, ...paths], {
    cwd: packagePath(),
    execArgv: ['--import', 'tsx'],
  });
  const exited = once(main, 'exit');
  const failed = exited.then(() => Promise.reject(new Error('The main process has ended.')));
  const [url] = await Promise.race([once(main, 'message'), failed]);

  const waiting: ((outcome: { value?: any; error?: string }) => void)[] = [];
  main.on('message', (outcome: any) => waiting[outcome.id](outcome));
  const inMain: InMainProcess = (work, argument) => {
    const answered = new Promise<any>((resolve, reject) => {
      const id = waiting.push(({ value, error }) => (error ? reject(new Error(error)) : resolve(value))) - 1;
      main.send({ id, source: String(work), argument }, () => {});
    });
    return Promise.race([answered, failed]);
  };

  const context = await browser.newContext({ viewport: VIEWPORT });
  const preload = await inMain(({ record }: any) => record.windows[0].options.webPreferences.preload);
  await context.addInitScript(preloadScript(preload));
  const page = await context.newPage();

  return {
    ...desktopDriver(page, inMain, folder, exited),
    url,
    beforeDrop: (droppedPaths) => page.evaluate((list) => void Object.assign(globalThis, list), { droppedPaths }),
    async stop(how) {
      if (how) main.kill('SIGKILL');
      else if (main.connected) main.disconnect();
      await context.close();
      await exited;
    },
  };
}
