import { appendFileSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { smallStudy, writeLayers } from '../support/small-study.ts';
import { expect, test } from './fixtures.ts';
import {
  button,
  colourAt,
  importFile,
  locator,
  mapDrawn,
  openSmallStudy,
  readAt,
  solveBox,
  writeInput,
} from './window.ts';

const SLIP_TABLE = 'lon,lat,top_depth_km,length_km,width_km,strike,dip,rake,slip_m\n30,40,1,20,10,90,45,90,2\n';

/** μ is 10 GPa west of 30°E and 40 GPa east of it. */
function mediumRows() {
  const columns = [29.5, 29.9, 30.1, 30.5].flatMap((lon) => [39.5, 40, 40.5].map((lat) => [lon, lat]));
  const rows = columns.flatMap(([lon, lat]) =>
    [0, 30].map((km) => [lat, lon, km, ...(lon < 30 ? [3.6, 2] : [7, 4]), 2.5]),
  );
  return rows.map((row) => row.join(' ')).join('\n');
}

test('a table with no titles is asked about, and its slice is drawn where it lies', async ({ app, page }) => {
  const dialog = page.getByRole('dialog');
  await app.choose([writeInput(app, 'crust.txt', mediumRows())], () => button(page, 'Velocity model…').click());
  await expect(dialog.getByRole('cell', { name: '29.5' }).first()).toBeVisible();
  await expect(button(page, 'Add to study')).toBeHidden();
  for (const [column, role] of ['lat', 'lon', 'depth', 'vp', 'vs', 'density'].entries()) {
    await dialog.getByLabel(`Column ${column + 1}`).selectOption(role);
  }
  await button(page, 'Continue').click();
  await dialog
    .getByRole('radio', { name: /^kilomet|^km/i })
    .first()
    .check();
  await button(page, 'Continue').click();
  await button(page, 'Add to study').click();
  await mapDrawn(page);

  const at = await locator(page);
  const [soft, hard] = [at(29.7, 40), at(30.3, 40)];
  expect((await readAt(page, soft)).values.mu).toBeCloseTo(10, 2);
  expect((await readAt(page, hard)).values.mu).toBeCloseTo(40, 2);
  // The scale runs from dark violet to yellow.
  expect((await colourAt(page, hard))[1] - (await colourAt(page, soft))[1]).toBeGreaterThan(150);
});

test('a file that cannot be read says why, and changes nothing', async ({ app, page }) => {
  await app.drop(writeInput(app, 'broken.csv', `${SLIP_TABLE}30,40,1,20,ten,90,45,90,2\n`));
  await page.getByLabel('The middle of its top edge').check();
  await button(page, 'Continue').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText(/broken\.csv, line 3/);
  await button(page, 'Cancel').click();
  await expect(button(page, 'Undo')).toBeDisabled();
});

test('a changed input is reported, and a moved one can be located', async ({ app, page }) => {
  const slip = writeInput(app, 'thrust.csv', SLIP_TABLE);
  const file = { path: 'thrust.csv', options: { anchor: 'top-centre' } };
  const path = writeInput(app, 'moved.slipfield.json', {
    format: 'slipfield-study',
    version: 1,
    sources: [{ kind: 'file', file }],
  });
  await app.openStudy(path);
  // 30 GPa × 200 km² × 2 m is 1.2e19 N m.
  await expect(page.getByRole('listitem', { name: 'thrust.csv' })).toContainText('6.65');
  await app.command('save');
  await expect.poll(() => readFileSync(path, 'utf8')).toContain('sha256');

  const problems = page.getByRole('region', { name: 'Problems' });
  appendFileSync(slip, '30.3,40,1,20,10,90,45,90,2\n');
  await app.openStudy(path);
  await expect(problems).toContainText('thrust.csv has changed');

  const moved = join(app.folder, 'elsewhere', 'thrust.csv');
  mkdirSync(join(moved, '..'));
  renameSync(slip, moved);
  await app.openStudy(path);
  await expect(problems).toContainText('thrust.csv is no longer where it was');
  await expect(solveBox(page).getByRole('button')).toBeDisabled();
  await app.choose([moved], () => button(page, 'Locate…').click());
  await expect(page.getByRole('listitem', { name: 'thrust.csv' })).toContainText('2 patches');
  await expect(solveBox(page).getByRole('button')).toBeEnabled();
});

test('names and attributes stay text, and the map asks nothing of the network', async ({ app, page }) => {
  const outside: string[] = [];
  page.on('request', (request) => /^https?:\/\/(?!127\.0\.0\.1)/.test(request.url()) && outside.push(request.url()));
  const name = '<img src=x onerror=alert(1)> & <b>Fault</b>';
  const geometry = {
    type: 'LineString',
    coordinates: [
      [12, 42],
      [13, 41.6],
    ],
  };
  const features = [{ type: 'Feature', properties: { name, '<i>note</i>': '<script>1</script>' }, geometry }];
  await importFile(app, writeInput(app, 'faults.geojson', { type: 'FeatureCollection', features }));

  const at = await locator(page);
  // The Tyrrhenian Sea, and the hills east of Rome.
  const [sea, land] = [await colourAt(page, at(12.1, 41.65)), await colourAt(page, at(12.8, 41.95))];
  expect(sea[2] - sea[0]).toBeGreaterThan(15);
  expect(land[2] - land[0]).toBeLessThan(0);

  await page.getByLabel('Find a trace by name').fill('fault');
  await button(page, name).click();
  await expect(page.getByRole('region', { name: 'Picked trace' })).toContainText('<i>note</i><script>1</script>');
  await button(page, 'Make it a source…').click();
  await button(page, 'Add source').click();
  await expect(page.getByRole('listitem').getByRole('heading', { name })).toBeVisible();
  await expect(page.locator('body').locator('img, script, i')).toHaveCount(0);
  expect(outside).toEqual([]);
});

test('a second medium can be the background of the first, and each says what it covers', async ({ app, page }) => {
  await openSmallStudy(app);
  const [lon, lat] = (smallStudy().sources[0] as any).position;
  const nodes = [lon - 1, lon + 1].flatMap((x) =>
    [lat - 1, lat + 1].flatMap((y) => [0, 3].map((km) => `${x},${y},${km},4,2,2.5`)),
  );
  await importFile(app, writeInput(app, 'basin.csv', `lon,lat,depth_km,vp,vs,rho\n${nodes.join('\n')}\n`));
  await app.choose([writeLayers(app.folder)], () => button(page, 'Velocity model…').click());
  await page.getByLabel('The study has a medium').selectOption('under');
  await expect(
    page.getByRole('dialog').getByText(/% of the slip is in basin.csv; \d+% of the slip is in crust.nd/),
  ).toBeVisible();
  await button(page, 'Add to study').click();
  await expect(page.getByText(/Background, with [1-9]\d% of the slip/)).toBeVisible();

  const path = await app.saveStudy('stacked', () => app.command('save-as'));
  expect(JSON.parse(readFileSync(path, 'utf8')).medium.backgrounds).toMatchObject([
    { file: { sha256: expect.any(String) } },
  ]);
  await page.getByRole('group', { name: 'basin.csv' }).getByRole('button', { name: 'Remove' }).click();
  await expect(page.getByText(/Background, with/)).toBeHidden();
  await expect(page.getByText('crust.nd').first()).toBeVisible();
});
