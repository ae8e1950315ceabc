/** Takes the README's picture of the bundled example. Run `npm run build` first. */
import { mkdirSync } from 'node:fs';
import { launchChromium, startBrowser } from './hosts/browser.ts';
import { button, showField, solved } from './window.ts';
import { scratchFolder } from '../support/cli.ts';

const browser = await launchChromium();
const driver = await startBrowser(browser, scratchFolder(), []);
try {
  const { page, url } = driver;
  page.setDefaultTimeout(120_000);
  await page.goto(url!);
  await button(page, /^Open the example/).click();
  await solved(page);
  await showField(page, 'North');
  mkdirSync('docs/images', { recursive: true });
  await page.screenshot({ path: 'docs/images/example.png' });
} finally {
  await driver.stop();
  await browser.close();
}
