/** Nothing is lost: not to a cancel, a killed solver, a crash, or closing the app. */
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { smallStudy, writeLayers } from '../support/small-study.ts';
import { expect, test } from './fixtures.ts';
import {
  button,
  importFile,
  locator,
  mapDrawn,
  openSmallStudy,
  readAt,
  rednessAt,
  showField,
  solveBox,
  solved,
  solvePreview,
  writeInput,
} from './window.ts';

/** The northward displacement east of the fault, which the map must draw as positive there and negative opposite. */
async function northEastOfFault(page: Page) {
  await showField(page, 'North');
  const at = await locator(page);
  expect(await rednessAt(page, at(20.07, 0))).toBeGreaterThan(20);
  expect(await rednessAt(page, at(19.93, 0))).toBeLessThan(-20);
  return (await readAt(page, at(20.07, 0))).values.north;
}

async function startLongSolve(page: Page) {
  await page.getByRole('radio', { name: 'Precise' }).click();
  await button(page, 'Solve').click();
  await expect(solveBox(page)).toContainText(/level \d/);
}

test('a cancelled or killed solve leaves the study and the last result', async ({ app, page }) => {
  await openSmallStudy(app);
  await solvePreview(page);
  const before = await northEastOfFault(page);
  expect(before).toBeGreaterThan(0.1);
  const kept = await app.solverPids();

  await startLongSolve(page);
  await button(page, 'Cancel').click();
  await expect(solveBox(page)).toContainText('The solve was cancelled.');
  await expect.poll(app.solverPids).toEqual(kept);
  expect(await northEastOfFault(page)).toBe(before);

  await startLongSolve(page);
  await app.killSolver(kept);
  await expect(solveBox(page).getByRole('alert')).toContainText('The solver stopped unexpectedly');
  expect(await northEastOfFault(page)).toBe(before);

  await app.killSolver();
  await expect(page.getByText(/Solve again to get the result back/)).toBeVisible();
  await solvePreview(page);
  expect(await northEastOfFault(page)).toBe(before);
});

test('unsaved work survives a crash, and once saved it reopens to the same result', async ({ app }) => {
  await openSmallStudy(app);
  await importFile(app, writeLayers(app.folder));
  await solvePreview(app.page);
  const before = await northEastOfFault(app.page);

  await app.restart({ crash: true });
  await button(app.page, 'Recover').click();
  await expect(app.page.getByText('crust.nd').first()).toBeVisible();
  const path = await app.saveStudy('recovered', () => app.command('save-as'));
  const { version, medium } = JSON.parse(readFileSync(path, 'utf8'));
  expect(version).toBe(1);
  expect(medium.file).toMatchObject({ path: expect.stringMatching(/^[^/].*\.nd$/), sha256: expect.any(String) });
  await expect(app.page.getByText('Saved recovered.slipfield.json')).toBeVisible();

  await app.restart();
  await app.page.getByRole('region', { name: 'Recent studies' }).getByTitle(path).waitFor();
  await expect(button(app.page, 'Recover')).toBeHidden();
  await app.page.getByTitle(path).click();
  await mapDrawn(app.page);
  await app.command('solve');
  await solved(app.page);
  expect(await northEastOfFault(app.page)).toBeCloseTo(before, 2);
});

test('a study named on the command line opens at once', async ({ app }) => {
  await app.restart({ paths: [writeInput(app, 'one.slipfield.json', smallStudy())] });
  await expect(button(app.page, 'Solve')).toBeEnabled();
  await expect(app.page).toHaveTitle(/Slipfield/);
  await expect(app.page.getByText('One fault').first()).toBeVisible();
});

test(
  'in a browser, files are chosen from a folder that was opened on the host',
  { tag: '@browser' },
  async ({ app }) => {
    // Windows allows no angle brackets in a name.
    const name = process.platform === 'win32' ? '&lt;b&gt;crust.nd' : '<b>crust.nd';
    writeLayers(app.folder, name);
    await app.restart({ paths: [app.folder] });
    await button(app.page, 'Choose files…').click();
    await app.page.getByRole('dialog').getByLabel(name).check();
    await button(app.page, 'Open').click();
    await button(app.page, 'Add to study').click();
    await expect(app.page.getByText(name).first()).toBeVisible();
  },
);

test(
  'in a browser, a slow upload shows its progress and can be called off',
  { tag: '@browser' },
  async ({ app, page }) => {
    await page.route('**/upload/**', () => {});
    await app.drop(writeLayers(app.folder));
    await page.getByRole('dialog', { name: 'Sending files' }).getByRole('button', { name: 'Cancel' }).click();
    await expect(page.getByRole('dialog')).toBeHidden();
    await page.unrouteAll();
    await importFile(app, writeLayers(app.folder));
    await expect(page.getByText('crust.nd').first()).toBeVisible();
  },
);
