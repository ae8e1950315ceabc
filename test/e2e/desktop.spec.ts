/** What only the desktop app has: a menu, and a window that asks before it closes. */
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { writeLayers } from '../support/small-study.ts';
import { expect, test, type App } from './fixtures.ts';
import { button, editSmallStudy, field, typeOver } from './window.ts';

const DIP = 'Dip (°)';
const studyPath = (app: App) => join(app.folder, 'one.slipfield.json');
const dipIn = (path: string) => JSON.parse(readFileSync(path, 'utf8')).sources[0].dipDeg;

/** The main process has heard of a save by the time that it has answered a later request. */
async function expectStillOpenAfter(app: App, savedName: string) {
  await expect(app.page.getByText(`Saved ${savedName}.slipfield.json`)).toBeVisible();
  await app.saveStudy('later', () => app.command('save-as'));
  expect(await app.frame!.isOpen()).toBe(true);
}

test('Undo in the menu takes back typing first, and then a step of the study', async ({ app, page }) => {
  await editSmallStudy(app);
  await typeOver(page, DIP, '60\n');
  await typeOver(page, DIP, '45');
  for (const dip of ['60', '90']) {
    await app.frame!.clickMenu('undo');
    await expect(field(page, DIP)).toHaveValue(dip);
  }
});

test('Close, then Save, saves and closes while a dialog is open', async ({ app, page }) => {
  await editSmallStudy(app);
  await typeOver(page, DIP, '60\n');
  await button(page, 'Rectangle…').click();
  await page.getByRole('dialog').waitFor();
  await app.frame!.close('Save');
  await expect.poll(app.frame!.isOpen).toBe(false);
  expect(dipIn(studyPath(app))).toBe(60);
});

test('Close, then Save, includes a number that is still being typed', async ({ app, page }) => {
  await editSmallStudy(app);
  await typeOver(page, DIP, '60\n');
  await typeOver(page, DIP, '45');
  await app.frame!.close('Save');
  await expect.poll(app.frame!.isOpen).toBe(false);
  expect(dipIn(studyPath(app))).toBe(45);
});

test('a Save that fails keeps the window, and a later one does not close it', async ({ app, page }) => {
  await editSmallStudy(app);
  await typeOver(page, DIP, '60\n');
  rmSync(studyPath(app));
  mkdirSync(studyPath(app));
  await app.frame!.close('Save');
  await expect(page.getByRole('alert')).toContainText('one.slipfield.json');
  await app.saveStudy('other', () => app.command('save-as'));
  await expectStillOpenAfter(app, 'other');
});

test('so does a Save that is called off, and Don’t Save leaves nothing to recover', async ({ app, page }) => {
  await app.drop(writeLayers(app.folder));
  await button(page, 'Add to study').click();
  await app.frame!.cancelSaveDialog(() => app.frame!.close('Save'));
  await app.saveStudy('other');
  await expectStillOpenAfter(app, 'other');

  await page.getByRole('radio', { name: 'Preview' }).click();
  await app.frame!.close('Don’t Save');
  await expect.poll(app.frame!.isOpen).toBe(false);
  await app.restart();
  await app.page.getByRole('region', { name: 'Recent studies' }).waitFor();
  await expect(button(app.page, 'Recover')).toBeHidden();
});
