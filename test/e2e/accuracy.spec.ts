/** The window solves when it says that it does, and says how far to trust what it shows. */
import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { COULOMB_WITH_RECEIVERS } from '../support/coulomb-file.ts';
import { smallStudy } from '../support/small-study.ts';
import { expect, test, type App } from './fixtures.ts';
import { exact, expectNear, legend, openFault, placeOf, readCsv, section, settled, solveFault } from './views.ts';
import { button, solveBox, solved, solvesAgain, type, writeInput } from './window.ts';

const mapNotes = (page: Page) => page.locator('.map-legends');

/** Exports a picture, and gives the text that was written on it. */
async function pictureText(app: App) {
  const written = await app.page.evaluateHandle(() => {
    const lines: string[] = [];
    const { fillText } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.fillText = function (...args) {
      lines.push(args[0]);
      fillText.apply(this, args);
    };
    return lines;
  });
  await button(app.page, 'Export…').first().click();
  await app.page.getByLabel('Format').selectOption('png');
  await app.exported(() => app.page.getByRole('dialog').getByRole('button', { name: 'Export' }).click());
  return (await written.jsonValue()).join('\n');
}

test('a rough stress map says so, in its picture too, until a solve has refined it', async ({ app, page }) => {
  await solveFault(app);
  await page.getByLabel('Other fields').selectOption('s_en');
  await type(page, 'Depth (km)', 5);
  await settled(page);
  await expect(mapNotes(page)).toContainText('Rough');
  const rough = await pictureText(app);
  expect.soft(rough).toContain('Rough');
  expect.soft(rough).not.toMatch(/error.* [cm]?m beyond/);

  await solvesAgain(app, () => button(page, 'Refine here').click());
  await expect(mapNotes(page)).toContainText(/Estimated error in stress: [\d.]+ MPa/);
  await expect(solveBox(page)).toContainText(/Stress error\s*[\d.]+ MPa/);
  const refined = await pictureText(app);
  expect(refined).toMatch(/Estimated error in stress: [\d.]+ MPa/);
  expect(refined).not.toMatch(/Rough|in displacement/);

  await test.step('removing the depth needs no solve, and the map stays resolved', async () => {
    await button(page, 'Stop refining at 5 km').click();
    await settled(page);
    await expect(solveBox(page)).toContainText('Solved in');
    await expect(mapNotes(page)).toContainText('Estimated error in stress');
  });

  await test.step('the export dialog knows what is rough, and has it solved', async () => {
    await button(page, 'Export…').first().click();
    const dialog = page.getByRole('dialog');
    await dialog.getByLabel('Format').selectOption('geotiff');
    await expect(dialog).toContainText('Estimated error in stress');
    await type(page, 'Depth (km)', 12);
    await solvesAgain(app, () => button(page, 'Keep it in the study and solve').click());
    await expect(dialog).toContainText('Estimated error in stress');
    await button(page, 'Cancel').click();
  });

  await test.step('the 3-D view claims no estimate', async () => {
    await app.command('view-3d');
    await expect(page.locator('.volume-legends')).toContainText('Rough');
    expect(await pictureText(app)).toMatch(/Rough.*not estimated/);
  });
});

test('far stations that are added after a solve are solved for', async ({ app, page }) => {
  await solveFault(app);
  await section(page, 'Observations');
  const rows = [200, 300].map((km) => `${placeOf(km, 0)},0.001,0.001`);
  const file = writeInput(app, 'far.csv', ['lon,lat,east_m,north_m', ...rows].join('\n'));
  await app.choose([file], () => button(page, 'Add GNSS or InSAR data…').click());
  await button(page, 'Add to study').click();
  await expect(solveBox(page)).toContainText('Out of date');
  await solvesAgain(app, () => button(page, 'Solve to compare').click());
  const written = readCsv(await app.exported(() => button(page, 'CSV').click()));
  [200, 300].forEach((km, i) => expectNear(written[i].modelled_north_m, exact(km, 0).north, 0.08));
});

test('the difference of total displacement has a sign, unless its vector’s length is chosen', async ({ app, page }) => {
  await solveFault(app, { medium: { kind: 'uniform', lambdaGPa: 90, muGPa: 20 } });
  await button(page, 'What did the 3-D Earth change?').click();
  await expect(legend(page, 'Total displacement, this Earth minus half-space')).toHaveAttribute('data-min', /^-/, {
    timeout: 60_000,
  });
  await page.getByRole('checkbox', { name: 'Length of the difference vector' }).check();
  await expect(legend(page, 'Length of the difference vector')).toHaveAttribute('data-min', '0');
});

test('a Coulomb file’s regional stress and row numbers are shown, and a guess is called one', async ({ app, page }) => {
  const file = { path: writeInput(app, 'quake.inp', COULOMB_WITH_RECEIVERS) };
  await openFault(app, { sources: [{ kind: 'file', file }] });
  const panel = await section(page, 'Coulomb stress, stress and strain');
  await panel.getByLabel('Quantity').selectOption('optimal_coulomb');
  await expect.soft(panel.getByLabel('Azimuth').first()).toHaveValue('19');
  await expect.soft(panel).toContainText('As stated in quake');
  await button(page, 'Solve').click();
  await solved(page);
  await button(page, 'Table').click();
  const numbers = page.getByRole('table', { name: 'Receivers' }).locator('td:nth-child(2)');
  expect((await numbers.allTextContents()).sort()).toEqual(['2', '3']);

  await app.restart();
  await openFault(app);
  const other = await section(app.page, 'Coulomb stress, stress and strain');
  await other.getByLabel('Quantity').selectOption('optimal_coulomb');
  await expect(other).toContainText('A guess');
  await type(app.page, 'At depth (km)', '1,000');
  await expect(other.getByRole('alert')).toHaveText('Write 1000 or 1.000.');
});

test('a view that version 0.1.0 stored opens with the field and the ranges that it had', async ({ app, page }) => {
  const field = { name: 'magnitude', compare: 'difference' };
  const map = { field, range: [0, 0.05], contourStep: 0.01, arrowKeyM: 0.02 };
  await solveFault(app, { compareUniform: true, view: { map, analysis: { sectionRange: [0, 0.03] } } });
  const savedView = async (name: string) =>
    JSON.parse(readFileSync(await app.saveStudy(name, () => app.command('save-as')), 'utf8')).view;
  const opened = await savedView('opened');
  expect(opened.map).toMatchObject(map);
  expect(opened.analysis).toMatchObject({ vectorDifference: true, sectionRange: [0, 0.03] });
  await expect(legend(page, 'Length of the difference vector')).toHaveAttribute('data-min', '0');

  await page.getByRole('checkbox', { name: 'Length of the difference vector' }).click();
  expect((await savedView('signed')).analysis.sectionRange).toBeUndefined();
});

test('a 3-D view that version 0.1.0 stored keeps its kind of difference', async ({ app }) => {
  const volume = { field: 'magnitude', difference: true, range: [0, 0.05] };
  await openFault(app, { compareUniform: true, view: { volume } });
  const { view } = JSON.parse(readFileSync(await app.saveStudy('opened', () => app.command('save-as')), 'utf8'));
  expect(view).toMatchObject({ volume, analysis: { vectorDifference: true } });
});

test('the map of a model in local kilometres with stations is resolved, and its study says so', async ({
  app,
  page,
}) => {
  const sources = [{ ...smallStudy().sources[0], coordinates: 'local', position: [0, 0, 2] }];
  const points = { path: writeInput(app, 'local.csv', 'north_km,east_km\n30,40\n') };
  await solveFault(app, { sources, points });
  await expect(mapNotes(page)).toContainText(/Rough|Estimated error/);
  expect(await mapNotes(page).textContent()).not.toContain('Rough');
  const saved = JSON.parse(readFileSync(await app.saveStudy('local', () => app.command('save-as')), 'utf8'));
  expect(saved).toMatchObject({ exports: [{ kind: 'map', path: 'displacement.nc' }], stressDepthsKm: [] });
});
