import { readFileSync } from 'node:fs';
import { needsGdal, output } from '../support/readers.ts';
import { expect, test } from './fixtures.ts';
import * as ui from './window.ts';

const { button, colourAt, locator, mapDrawn, readAt, rednessAt, showField, type, writeInput } = ui;

test('a picked trace becomes a source with a sharp offset, and edits can be undone', async ({ app, page }) => {
  const geometry = {
    type: 'LineString',
    coordinates: [
      [100, 45],
      [100, 45.4],
    ],
  };
  await ui.importFile(
    app,
    writeInput(app, 'trace.geojson', { type: 'Feature', properties: { name: 'Meridian' }, geometry }),
  );
  const middle = (await locator(page))(100, 45.2);
  await page.mouse.click(middle.x, middle.y);
  await button(page, 'Make it a source…').click();
  await type(page, 'Dip (°)', 120);
  await expect(page.getByRole('alert')).toHaveText('Must be at most 90.');
  await type(page, 'Dip (°)', 90);
  await type(page, 'Top (km)', 20);
  await expect(page.getByRole('alert')).toHaveText('Must be less than 15.');
  await type(page, 'Bottom (km)', 30);
  await expect(page.getByRole('alert'), 'a refused top is taken once the bottom is below it').toBeHidden();
  await type(page, 'Top (km)', 0);
  await type(page, 'Bottom (km)', 15);
  await type(page, 'Slip (m)', 2);
  // 30 GPa × 44.45 km × 15 km × 2 m is 4.0e19 N m.
  await expect(page.getByRole('dialog')).toContainText(/Mw\s*7\.00/);
  await button(page, 'Add source').click();
  await ui.solvePreview(page);
  await showField(page, 'North');

  await test.step('zooming in keeps the whole offset within a few pixels', async () => {
    await page.mouse.move(middle.x, middle.y);
    await page.locator('.maplibregl-canvas').focus();
    for (let i = 0; i < 3; i++) {
      await page.keyboard.press('Shift+=');
      await mapDrawn(page);
    }
    const { x, y } = (await locator(page))(100, 45.2);
    const [west, east] = [
      { x: x - 5, y },
      { x: x + 5, y },
    ];
    const [left, right] = [await readAt(page, west), await readAt(page, east)];
    expect(right.place[0] - left.place[0]).toBeLessThan(0.001);
    expect(left.values.north - right.values.north).toBeCloseTo(2, 1);
    expect(await rednessAt(page, west)).toBeGreaterThan(70);
    expect(await rednessAt(page, east)).toBeLessThan(-70);
  });

  await test.step('an edit marks the result as out of date, until it is undone', async () => {
    const card = page.getByRole('listitem', { name: 'Meridian' });
    const banner = page.getByText('Out of date: this result');
    await card.getByRole('button', { name: 'Edit' }).click();
    await type(page, 'Rake (°)', 0);
    await expect(banner).toBeVisible();
    await app.command('undo');
    await expect(card.getByLabel('Rake (°)')).toHaveValue('180');
    await expect(banner).toBeHidden();
    await button(page, 'Redo change rake').click();
    await button(page, 'Update it').click();
    await ui.solved(page);
    await expect(banner).toBeHidden();
    const { x, y } = (await locator(page))(100, 45.2);
    expect(await rednessAt(page, { x: x - 5, y })).toBeLessThan(-70);
  });
});

test('a model with no place is shown in km, with its layers, themes and exports', async ({ app, page }) => {
  const fault = { position: [0, 0, 2], lengthKm: 30, widthKm: 16, strikeDeg: 0, dipDeg: 30, rakeDeg: 90, slipM: 2 };
  const sources = [{ kind: 'rectangle', coordinates: 'local', ...fault }];
  await app.openStudy(writeInput(app, 'thrust.slipfield.json', { format: 'slipfield-study', version: 1, sources }));
  await expect(page.getByRole('figure', { name: 'Slip (m)' })).toBeVisible();
  await ui.solvePreview(page);
  await showField(page, 'Up');
  const at = await locator(page, 'km');
  const [crest, far] = [at(4, 0), at(-35, 15)];
  const reading = await readAt(page, crest);
  expect(reading.values.up).toBeGreaterThan(0.6);

  await test.step('the range, the opacity and the theme change the colours', async () => {
    const full = await rednessAt(page, crest);
    await button(page, 'Colours').click();
    await type(page, 'Limit either side of zero (m)', 10);
    await expect(page.getByRole('figure', { name: 'Upward displacement (m)' })).toContainText('−10');
    await expect.poll(() => rednessAt(page, crest)).toBeLessThan(full / 2);
    await button(page, 'Automatic').click();
    await expect.poll(() => rednessAt(page, crest)).toBe(full);
    await page.getByLabel('Opacity').fill('0');
    await expect.poll(() => rednessAt(page, crest)).toBeLessThan(10);
    await page.getByLabel('Opacity').fill('0.9');
    await page.keyboard.press('Escape');
    await button(page, 'Use the dark theme').click();
    await expect.poll(async () => (await colourAt(page, far))[1]).toBeLessThan(50);
    await button(page, 'Use the light theme').click();
    await expect.poll(async () => (await colourAt(page, far))[1]).toBeGreaterThan(220);
  });

  await test.step('arrows and contours come and go', async () => {
    const darkPixels = (selector: string) =>
      page.locator(selector).evaluate((canvas: HTMLCanvasElement) => {
        const context = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d')!;
        context.drawImage(canvas, 0, 0);
        const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
        return data.filter((red, i) => i % 4 === 0 && red < 160 && data[i + 3] > 128).length;
      });
    const [withArrows, withoutContours] = [await darkPixels('.map-overlay'), await darkPixels('.maplibregl-canvas')];
    await button(page, 'Layers').click();
    await page.getByLabel('Arrows of horizontal displacement').uncheck();
    await page.getByLabel('Contours').check();
    await page.keyboard.press('Escape');
    await expect.poll(() => darkPixels('.map-overlay')).toBeLessThan(withArrows - 500);
    await expect.poll(() => darkPixels('.maplibregl-canvas')).toBeGreaterThan(withoutContours + 500);
  });

  const exportAs = async (format: string, fill?: () => Promise<void>) => {
    await button(page, 'Export…').click();
    await page.getByLabel('Format').selectOption(format);
    await fill?.();
    const path = await app.exported(() => button(page, 'Export').click());
    await expect(page.getByRole('dialog')).toBeHidden();
    return path;
  };

  await test.step('a CSV at points has the values that the map showed', async () => {
    const points = writeInput(app, 'stations.csv', `east_km,north_km\n${reading.place.join()}\n`);
    const csv = await exportAs('points', async () => {
      await app.choose([points], () => button(page, 'Choose points…').click());
    });
    const [titles, row] = readFileSync(csv, 'utf8')
      .split('\n')
      .map((line) => line.split(','));
    expect(Number(row[titles.indexOf('up_m')])).toBeCloseTo(reading.values.up, 3);
  });

  await test.step('a picture has the map, and the legend under it', async () => {
    const png = readFileSync(await exportAs('png')).toString('base64');
    const box = (await page.locator('.maplibregl-canvas').boundingBox())!;
    const probes = [
      [crest.x - box.x, crest.y - box.y],
      [20, box.height + 40],
      [252, box.height + 40],
    ];
    const redness = await page.evaluate(
      async ({ png, probes }) => {
        const image = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (c) => c.charCodeAt(0))]));
        const context = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
        context.drawImage(image, 0, 0);
        return probes
          .map(([x, y]) => context.getImageData(x * devicePixelRatio, y * devicePixelRatio, 1, 1).data)
          .map(([red, , blue]) => red - blue);
      },
      { png, probes },
    );
    expect(redness.map((value) => Math.abs(value) > 40 && Math.sign(value))).toEqual([1, -1, 1]);
  });
});

test('a fault drawn on the example is solved, and exported in UTM over a chosen area', async ({ app, page }) => {
  test.skip(!!needsGdal().skip, 'needs GDAL');
  await button(page, /^Open the example/).click();
  await ui.solved(page);
  await expect(page.getByRole('heading', { level: 1 })).toContainText('simplified');
  const at = await locator(page);
  const [start, bend, end] = [at(-117, 34.1), at(-116.9, 34.15), at(-116.75, 34.15)];
  await button(page, 'Draw').click();
  for (const { x, y } of [start, bend]) await page.mouse.click(x, y);
  await page.mouse.dblclick(end.x, end.y);
  await expect(page.getByRole('dialog')).toContainText(/Length\s*24\.\d km/);
  await type(page, 'Dip (°)', 45);
  await page.getByLabel('Dips to the').selectOption({ label: 'north' });
  await type(page, 'Rake (°)', 90);
  await button(page, 'Add source').click();
  await app.command('solve');
  await expect(page.getByText('Out of date: this result')).toBeHidden();
  await ui.solved(page);

  await button(page, 'Export…').click();
  for (const name of ['East', 'North']) await page.getByRole('checkbox', { name, exact: true }).uncheck();
  const edges = { West: -117, East: -116.7, South: 34, North: 34.3 };
  for (const [edge, degrees] of Object.entries(edges)) await type(page, `${edge} (°)`, degrees);
  await type(page, 'Pixel size (m)', 250);
  await page.getByLabel('Coordinates').selectOption('utm');
  const tif = await app.exported(() => button(page, 'Export').click());
  const info = JSON.parse(output('gdalinfo', ['-json', tif]));
  expect([info.stac['proj:epsg'], info.geoTransform[1], info.bands.length]).toEqual([32611, 250, 1]);
  expect(Math.abs(info.size[0] - 111)).toBeLessThan(3);
  const upAt = (lat: string) => Number(output('gdallocationinfo', ['-valonly', '-wgs84', tif, '-116.83', lat]));
  // The hanging wall, to the north, rises by the slip times the sine of the dip against the footwall.
  expect(upAt('34.155') - upAt('34.145')).toBeCloseTo(Math.SQRT1_2, 1);

  await button(page, 'Query points…').click();
  const list = readFileSync(await app.exported(() => button(page, 'Export').click()), 'utf8');
  expect(list.split('\n')[0]).toMatch(/^-11[67]\.\d+\s+3[34]\.\d+\s+0/);
});
