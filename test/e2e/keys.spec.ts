/** Shortcuts, pressed as real keys. Each does its one thing once, wherever the focus is. */
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { commands, keysOf, type Command } from '../../renderer/host/commands.ts';
import { writeLayers } from '../support/small-study.ts';
import { expect, test, type App } from './fixtures.ts';
import { button, editSmallStudy, field, solveBox, solved, typeOver } from './window.ts';

const [DIP, RAKE] = ['Dip (°)', 'Rake (°)'];

async function expectAngles(page: Page, dip: number, rake: number) {
  await expect(field(page, DIP)).toHaveValue(String(dip));
  await expect(field(page, RAKE)).toHaveValue(String(rake));
}

/** The dip and the rake that the study holds, which its fields could misstate. */
async function savedAngles(app: App) {
  const path = await app.saveStudy('angles', () => app.command('save-as'));
  const [{ dipDeg, rakeDeg }] = JSON.parse(readFileSync(path, 'utf8')).sources;
  return [dipDeg, rakeDeg];
}

test('undo and redo take one step of the study each, and never touch an earlier field', async ({ app, page }) => {
  await editSmallStudy(app);
  await typeOver(page, DIP, '60\n');
  await typeOver(page, RAKE, '30\n');
  await page.getByRole('radio', { name: 'Standard' }).click();

  await app.command('undo');
  await expect(page.getByRole('radio', { name: 'Preview' })).toBeChecked();
  await expectAngles(page, 60, 30);
  await field(page, DIP).focus();
  await app.command('undo');
  await expectAngles(page, 60, 0);
  await app.command('undo');
  await expectAngles(page, 90, 0);
  await app.command('redo');
  await expectAngles(page, 60, 0);
  expect(await savedAngles(app)).toEqual([60, 0]);
});

test('undo while typing takes back the typing, and then goes on in the study', async ({ app, page }) => {
  await editSmallStudy(app);
  await typeOver(page, DIP, '60\n');
  await page.getByRole('radio', { name: 'Standard' }).click();
  await typeOver(page, RAKE, '30');
  await app.command('undo');
  await expectAngles(page, 60, 0);
  await expect(page.getByRole('radio', { name: 'Standard' })).toBeChecked();
  await app.command('undo');
  await expect(page.getByRole('radio', { name: 'Preview' })).toBeChecked();
  await expectAngles(page, 60, 0);

  // This is what Undo in a browser's own menu does.
  await page.evaluate(() => [1, 2, 3].map(() => document.execCommand('undo')));
  await expectAngles(page, 60, 0);
  expect(await savedAngles(app)).toEqual([60, 0]);
});

test('a number that is still being typed is solved with, and saved', async ({ app, page }) => {
  await editSmallStudy(app);
  await typeOver(page, DIP, '60');
  await app.command('solve');
  await expect(solveBox(page)).toHaveAttribute('data-status', /solving|done/);
  await solved(page);
  await expect(page.getByText('Out of date')).toHaveCount(0);
  await typeOver(page, RAKE, '30');
  expect(await savedAngles(app)).toEqual([60, 30]);
});

test('the other shortcuts work, and none is left for a menu to act on again', async ({ app, page }) => {
  await page.evaluate(() => {
    const pressed: KeyboardEvent[] = ((globalThis as any).pressed = []);
    addEventListener(
      'keydown',
      (event) => /^(Control|Meta|Shift|Escape)$/.test(event.key) || pressed.push(event),
      true,
    );
  });
  await editSmallStudy(app);
  const dialog = page.getByRole('dialog');
  for (const name of ['export', 'export-image'] as const) {
    await app.command(name);
    await expect(dialog).toHaveCount(1);
    await page.keyboard.press('Escape');
    await expect(dialog).toHaveCount(0);
  }
  await app.choose([writeLayers(app.folder)], () => app.command('import'));
  await button(page, 'Add to study').click();
  await app.command('undo');
  await expect(page.getByText('crust.nd')).toHaveCount(0);
  await app.command('redo');
  await page.getByRole('radio', { name: 'Precise' }).click();
  await app.command('solve');
  await button(page, 'Cancel').waitFor();
  await app.command('cancel');
  await expect(solveBox(page)).toContainText('The solve was cancelled.');
  await app.command('view-3d');
  await expect(page.getByRole('tab', { name: '3-D' })).toHaveAttribute('aria-selected', 'true');
  await app.command('view-map');
  await expect(page.getByRole('tab', { name: 'Map' })).toHaveAttribute('aria-selected', 'true');
  await app.command('save');
  await expect(page.getByText('Saved one.slipfield.json')).toBeVisible();
  await app.saveStudy('other', () => app.command('save-as'));
  await expect(page.getByText('Saved other.slipfield.json')).toBeVisible();
  await app.command('new');
  await expect(button(page, 'Choose files…')).toBeVisible();

  const prevented = await page.evaluate(() => (globalThis as any).pressed.map((event) => event.defaultPrevented));
  expect(prevented).toEqual((Object.keys(commands) as Command[]).filter(keysOf).map(() => true));
});

test('shortcuts work on a keyboard that has no Latin letters', async ({ app, page }) => {
  await editSmallStudy(app);
  await typeOver(page, DIP, '60\n');
  const devtools = await page.context().newCDPSession(page);
  const modifiers = process.platform === 'darwin' ? 4 : 2;
  await devtools.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'я', code: 'KeyZ', modifiers });
  await expectAngles(page, 90, 0);
});

test('a refused number stops a solve', async ({ app, page }) => {
  await editSmallStudy(app);
  await typeOver(page, DIP, '6o');
  await app.command('solve');
  await expect(page.getByText('Correct “Dip (°)” before solving.')).toBeVisible({ timeout: 4000 });
  await expect(solveBox(page)).toHaveAttribute('data-status', 'idle');
  await expect(field(page, DIP)).toBeFocused();
});

test('a number that is being typed is unsaved work @browser', async ({ app, page }) => {
  await editSmallStudy(app);
  const asks = () => page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
  await typeOver(page, DIP, '60');
  await expect.poll(asks, { timeout: 4000 }).toBe(true);
  await page.keyboard.press('Escape');
  await expect.poll(asks).toBe(false);
});
