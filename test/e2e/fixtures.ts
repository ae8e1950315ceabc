/**
 * Specs import `test` and `expect` from here. Each test gets the app, freshly started in a folder of its own, in
 * whichever host its project names. An uncaught error in the page, or a breach of its content policy, fails the test.
 */
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test as base, type Browser } from '@playwright/test';
import { until } from '../support/until.ts';
import { launchChromium, startBrowser } from './hosts/browser.ts';
import type { Driver, Trigger } from './hosts/driver.ts';
import { startElectron } from './hosts/electron.ts';
import { startStandIn } from './hosts/stand-in.ts';

export { expect };

export interface HostOption {
  hostKind: 'browser' | 'stand-in' | 'electron';
}

export interface App extends Omit<Driver, 'stop' | 'nameStudy' | 'beforeDrop'> {
  kind: HostOption['hostKind'];
  /** For the test's own files. Studies are saved here. */
  folder: string;
  /** Drags real files onto the middle of the window. */
  drop(...paths: string[]): Promise<void>;
  /** Saves a study for the first time, and gives its path. */
  saveStudy(name: string, trigger?: Trigger): Promise<string>;
  /** Waits for a solver process, other than those spared, and kills it. */
  killSolver(spared?: number[]): Promise<void>;
  /** Starts the app again, with `paths` on its command line. `app.page` is then a new page. */
  restart(options?: { crash?: boolean; paths?: string[] }): Promise<void>;
}

export const test = base.extend<HostOption & { app: App }, { chromium: () => Promise<Browser> }>({
  hostKind: ['browser', { option: true }],

  chromium: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      let browser: Promise<Browser> | undefined;
      await use(() => (browser ??= launchChromium()));
      await (await browser)?.close();
    },
    { scope: 'worker' },
  ],

  app: async ({ hostKind, chromium }, use, info) => {
    const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'slipfield-e2e-')));
    const errors: string[] = [];
    let driver: Driver;

    async function start(paths: string[] = []) {
      if (hostKind === 'electron') driver = await startElectron(folder, paths);
      else driver = await (hostKind === 'browser' ? startBrowser : startStandIn)(await chromium(), folder, paths);
      const { page, url } = driver;
      page.setDefaultTimeout(60_000);
      page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
      page.on('console', (line) => /Content Security Policy/.test(line.text()) && errors.push(line.text()));
      if (url) await page.goto(url);
      await page.getByRole('button').first().waitFor();
      // The window's effects, its drop target among them, run after its first frame.
      await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
      return driver;
    }

    const app: App = {
      ...(await start()),
      kind: hostKind,
      folder,
      async drop(...files) {
        await driver.beforeDrop?.(files);
        const devtools = await app.page.context().newCDPSession(app.page);
        const drag = { x: 700, y: 400, data: { items: [], files, dragOperationsMask: 1 } };
        for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
          await devtools.send('Input.dispatchDragEvent', { type, ...drag });
        }
        await devtools.detach();
      },
      async saveStudy(name, trigger = () => app.command('save')) {
        const path = join(folder, `${name}.slipfield.json`);
        await driver.nameStudy(name, trigger);
        await expect.poll(() => existsSync(path)).toBe(true);
        return path;
      },
      async killSolver(spared = []) {
        const pid = await until(async () => (await app.solverPids()).find((other) => !spared.includes(other)));
        process.kill(pid, 'SIGKILL');
      },
      async restart({ crash, paths } = {}) {
        await driver.stop(crash ? 'crash' : undefined);
        Object.assign(app, await start(paths));
      },
    };

    await use(app);
    if (info.status !== info.expectedStatus) {
      await app.page.screenshot({ path: info.outputPath('failure.png'), timeout: 10_000 }).catch(() => {});
    }
    await driver!.stop();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
    expect(errors).toEqual([]);
  },

  page: ({ app }, use) => use(app.page),
});
