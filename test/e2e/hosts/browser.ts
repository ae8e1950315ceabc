import { existsSync, mkdtempSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { chromium, type Browser } from '@playwright/test';
import { serve, workerPids } from '../../support/serve.ts';
import { pressShortcut, SOFTWARE_GL, VIEWPORT, type Driver } from './driver.ts';

/** The setting, or the first on PATH, or else the one that `npx playwright install chromium` fetches. */
function chromiumPath() {
  const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
  const folders = (process.env.PATH ?? '').split(delimiter);
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
  return process.env.SLIPFIELD_CHROMIUM || found;
}

/** No name resolves, so that a test can reach nothing but its own host. */
export const launchChromium = () =>
  chromium.launch({
    executablePath: chromiumPath(),
    args: [...SOFTWARE_GL, '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });

export async function startBrowser(browser: Browser, folder: string, paths: string[]): Promise<Driver> {
  const context = await browser.newContext({ viewport: VIEWPORT });
  const page = await context.newPage();
  const host = await serve(folder, paths);
  page.on('dialog', (dialog) => void dialog.accept());

  return {
    page,
    url: host.url,
    command: (name) => pressShortcut(page, name),
    async choose(files, trigger) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), trigger()]);
      await chooser.setFiles(files);
    },
    async openStudy(path) {
      await pressShortcut(page, 'open');
      await page.getByRole('dialog').getByLabel(basename(path), { exact: true }).check();
      await page.getByRole('dialog').getByRole('button', { name: 'Open', exact: true }).click();
    },
    async nameStudy(name, trigger) {
      await trigger();
      const dialog = page.getByRole('dialog', { name: 'Save the study' });
      await dialog.getByLabel('Name').fill(name);
      await dialog.getByRole('button', { name: 'Save' }).click();
    },
    async exported(trigger) {
      const [download] = await Promise.all([page.waitForEvent('download', { timeout: 120_000 }), trigger()]);
      const path = join(mkdtempSync(join(folder, 'export-')), download.suggestedFilename());
      await download.saveAs(path);
      return path;
    },
    solverPids: async () => workerPids(host.pid, 'solver'),
    async stop(how) {
      if (how) await host.stop('SIGKILL');
      await context.close();
      await host.stop();
    },
  };
}
