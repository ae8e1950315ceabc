import { readFileSync } from 'node:fs';
import { needsGdal, output } from '../support/readers.ts';
import { needsShared, sharedPath } from '../support/shared.ts';
import { expect, test } from './fixtures.ts';
import { button, locator, mapDrawn, readAt, rednessAt, showField, solveBox, solvePreview } from './window.ts';

test.skip(!!needsShared.skip, 'needs the published data');

test('a published slip model on CVM-H gives a map, and a GeoTIFF that GDAL reads', async ({ app, page }) => {
  test.skip(!!needsGdal().skip, 'needs GDAL');
  const dialog = page.getByRole('dialog');
  await app.drop(sharedPath('data/fsp/s1992LANDERwald.fsp'));
  await expect(dialog).toContainText(/In this study\s*Mw 7\.20/);
  await button(page, 'Add to study').click();

  await app.choose([sharedPath('data/velocity/cvmh/cvmh_mojave.csv')], () => button(page, 'Velocity model…').click());
  await expect(dialog).toContainText('100% of the slip is inside the table');
  await button(page, 'Add to study').click();
  await expect(page.getByRole('figure', { name: 'Shear modulus μ at 1 km (GPa)' })).toBeVisible();

  await solvePreview(page);
  await expect(solveBox(page)).toContainText(/Displacement error\s*[\d.]+ [cm]m beyond/);
  await showField(page, 'North');
  const at = await locator(page);
  // The fault is right-lateral and strikes north-north-west.
  const [west, east] = [at(-116.6, 34.35), at(-116.35, 34.45)];
  expect(await rednessAt(page, west)).toBeGreaterThan(30);
  expect(await rednessAt(page, east)).toBeLessThan(-30);
  const readings = [await readAt(page, west), await readAt(page, east)];
  expect(readings[0].values.north).toBeGreaterThan(0.4);
  expect(readings[1].values.north).toBeLessThan(-0.4);

  await button(page, 'Export…').click();
  const tif = await app.exported(() => button(page, 'Export').click());
  const info = JSON.parse(output('gdalinfo', ['-json', tif]));
  expect(info.bands.map((band) => band.description)).toEqual(['east', 'north', 'up']);
  expect(info.stac['proj:epsg']).toBe(4326);
  for (const { place, values } of readings) {
    const bands = output('gdallocationinfo', ['-valonly', '-wgs84', tif, ...place.map(String)]).split('\n');
    ['east', 'north', 'up'].forEach((name, i) => expect(Math.abs(Number(bands[i]) - values[name])).toBeLessThan(0.02));
  }
});

test('a model across 180 is drawn in one piece, with Okada’s values on both sides', async ({ app, page }) => {
  const rows = (name: string) =>
    readFileSync(sharedPath('reference/antimeridian', name), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(',').map(Number));
  const expected = rows('expected.csv');
  const stations = rows('points.csv')
    .map(([lon, lat], i) => ({ lon, lat, distanceKm: expected[i][0], upM: expected[i][3] }))
    .filter(({ distanceKm }) => distanceKm > 10)
    .sort((a, b) => Math.abs(b.upM) - Math.abs(a.upM));

  await app.drop(sharedPath('reference/antimeridian/slip.fsp'));
  await button(page, 'Add to study').click();
  await page.getByLabel('Kind of medium').selectOption('uniform');
  await mapDrawn(page);

  await test.step('a long solve shows its progress and a first map on the way', async () => {
    await page.getByRole('radio', { name: 'Precise' }).click();
    await button(page, 'Solve').click();
    await page.getByRole('figure', { name: 'Total displacement (m)' }).waitFor();
    await expect(solveBox(page)).toContainText(/level \d.*Cells[\d,.]+.*Memory[\d.]+ [MG]iB/);
    await button(page, 'Cancel').click();
    await expect(page.getByRole('figure', { name: 'Slip (m)' })).toBeVisible();
  });

  await solvePreview(page);
  await showField(page, 'Up');
  const at = await locator(page);
  for (const side of [1, -1]) {
    const { lon, lat, upM } = stations.find((station) => Math.sign(station.lon) === side)!;
    const { values } = await readAt(page, at(lon, lat));
    expect(Math.abs(values.up - upM)).toBeLessThan(0.1 * Math.abs(upM));
    expect(Math.sign(upM) * (await rednessAt(page, at(lon, lat)))).toBeGreaterThan(5);
  }
});
