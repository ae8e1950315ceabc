import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { fromFile } from 'geotiff';
import { expect, test, type App } from './fixtures.ts';
import { exact, expectNear, legend, numberIn, openFault, patchOf, pixelOf, placeOf } from './views.ts';
import { readCsv, section, settled, solveFault, valueOfColour } from './views.ts';
import { button, colourAt, locator, readAt, rednessAt, solved, solvesAgain, type, writeInput } from './window.ts';

const overlay = (page: Page) => page.locator('.map-overlay');
const drawer = (page: Page) => page.getByRole('region', { name: 'Details' });

/** Gives the page's pixel for km east and north. Good until the map moves. */
async function finder(page: Page) {
  const at = await locator(page);
  return (eastKm: number, northKm: number) => at(...placeOf(eastKm, northKm));
}

/** Presses the export dialog's button, and reads the first band of the GeoTIFF at a place. */
async function exportedAt(app: App, [lon, lat]: [number, number]) {
  const path = await app.exported(() =>
    app.page
      .getByRole('dialog')
      .getByRole('button', { name: /^Export/ })
      .click(),
  );
  const tiff = await fromFile(path);
  const image = await tiff.getImage();
  const [[left, top], [dx, dy]] = [image.getOrigin(), image.getResolution()];
  const [column, row] = [Math.floor((lon - left) / dx), Math.floor((lat - top) / dy)];
  const bands = await image.readRasters({ window: [column, row, column + 1, row + 1] });
  await tiff.close();
  return bands[0][0];
}

test('Coulomb stress on one orientation, on optimal planes and on receiver faults; tilt', async ({ app, page }) => {
  const path = await openFault(app);
  const panel = await section(page, 'Coulomb stress, stress and strain');
  await expect(panel.getByLabel('Rake (°)')).toHaveValue('180');
  await expect(panel.getByLabel('At depth (km)')).toHaveValue('5');
  await button(page, 'Show on the map').click();
  await solved(page);
  await expect(page.getByText('Refine for stress at 5 km')).toBeVisible();
  const at = await finder(page);
  const reading = async (name: string, eastKm: number, northKm: number) =>
    (await readAt(page, at(eastKm, northKm))).values[name];

  await test.step('the ends are loaded and the flanks relaxed', async () => {
    await expect(legend(page, 'Coulomb stress change at 5 km (MPa)')).toBeVisible();
    expect(await rednessAt(page, at(0, 15))).toBeGreaterThan(40);
    expect(await rednessAt(page, at(6, 0))).toBeLessThan(-40);
    expectNear(await reading('coulomb', 4, 17), exact(4, 17, 5).coulomb, 0.15);
  });

  await test.step('a new friction needs no solve, and goes into the GeoTIFF', async () => {
    await type(page, 'Friction', 0.8);
    await settled(page);
    expectNear(await reading('coulomb', 4, 17), exact(4, 17, 5, 0.8).coulomb, 0.15);
    await panel.getByRole('button', { name: 'Export…' }).click();
    await type(page, 'Pixel size (m)', 250);
    expectNear(await exportedAt(app, placeOf(4, 17)), exact(4, 17, 5, 0.8).coulomb, 0.15);
  });

  await test.step('far away, optimal planes lie ½ atan(1 / friction) from the compression', async () => {
    await panel.getByLabel('Quantity').selectOption('optimal_strike');
    await expect(panel.getByLabel('Azimuth')).toHaveValue('45');
    await settled(page);
    expectNear((await reading('optimal_strike', 22, 20)) % 180, 45 - (Math.atan(1 / 0.8) * 90) / Math.PI, 0, 1.5);
    expect((await patchOf(overlay(page), [0x5c, 0x65, 0x6e], 60)).count, 'their strikes are drawn').toBeGreaterThan(
      1000,
    );
  });

  await test.step('tilt at depth', async () => {
    await panel.getByLabel('Quantity').selectOption('tilt_east');
    await settled(page);
    expectNear(await reading('tilt_east', 0, 15), exact(0, 15, 5).tilt_east, 0.2);
  });

  await test.step('receiver faults', async () => {
    const rows = [
      [0, 17],
      [7, 0],
    ].map(([eastKm, northKm]) => `${placeOf(eastKm, northKm)},4,2,2,0,90,180,0`);
    const file = writeInput(
      app,
      'near.csv',
      ['lon,lat,depth_km,length_km,width_km,strike,dip,rake,slip_m', ...rows].join('\n'),
    );
    await app.choose([file], () => button(page, 'Add receivers…').click());
    await page.getByRole('dialog').locator('input[value=top-centre]').check();
    await button(page, 'Continue').click();
    await button(page, 'Add to study').click();
    await settled(page);
    if (await button(page, 'Solve for the receivers').isVisible())
      await button(page, 'Solve for the receivers').click();
    await expect(panel).toContainText('Estimated error in stress', { timeout: 120_000 });
    await expect(panel).toContainText('1 of 2 patches nearer to failure', { timeout: 120_000 });
    await settled(page);
    const again = await finder(page);
    const drawn = await valueOfColour(legend(page, 'on receivers'), 'diverging', await colourAt(page, again(7, 0)));
    expectNear(drawn, exact(7, 0, 5, 0.8).coulomb, 0.15);

    await button(page, 'Table').click();
    const loaded = drawer(page).getByRole('row').nth(1).getByRole('cell').last();
    expectNear(numberIn(await loaded.textContent()), exact(0, 17, 5, 0.8).coulomb, 0.15);
    const written = readCsv(await app.exported(() => button(page, 'CSV').click()));
    expectNear(written[1].coulomb_mpa, exact(7, 0, 5, 0.8).coulomb, 0.15);
  });

  await app.command('save');
  await expect
    .poll(() => JSON.parse(readFileSync(path, 'utf8')))
    .toMatchObject({
      stressDepthsKm: [5],
      coulomb: {
        friction: 0.8,
        receiver: { strikeDeg: 0, dipDeg: 90, rakeDeg: 180 },
        regionalStress: { planes: 'strike-slip' },
      },
    });
});

test('line of sight, fringes, and a profile with its cross-section', async ({ app, page }) => {
  const path = await solveFault(app);
  const at = await finder(page);
  const panel = await section(page, 'InSAR');
  const { east, north, up } = exact(6, 9);

  await test.step('flying east and looking right, the satellite lies to the north', async () => {
    await type(page, 'Heading (°)', 90);
    await type(page, 'Incidence (°)', 30);
    await button(page, 'Line of sight').click();
    await settled(page);
    expectNear((await readAt(page, at(6, 9))).values.los, north / 2 + (up * Math.sqrt(3)) / 2, 0.08);
    expect(await rednessAt(page, at(-3, 0))).toBeGreaterThan(40);
    await panel.getByLabel('Geometry').selectOption('vector');
    await expect(panel.getByLabel('North', { exact: true })).toHaveValue('0.5');
    for (const [label, value] of Object.entries({ East: 1, North: 0, Up: 0 })) {
      await panel.getByLabel(label, { exact: true }).fill(String(value));
      await page.keyboard.press('Enter');
    }
    await settled(page);
    expectNear((await readAt(page, at(6, 9))).values.los, east, 0.08);
  });

  await test.step('a fringe is half a wavelength', async () => {
    await panel.getByLabel('Satellite', { exact: true }).selectOption('alos-2');
    await expect(panel).toContainText('One fringe is 12.1 cm');
    await button(page, 'Fringes').click();
    await settled(page);
    const expected = (4 * Math.PI * exact(12, 16).east) / 0.2425;
    expect(Math.cos((await readAt(page, at(12, 16))).values.fringes - expected)).toBeGreaterThan(0.9);
    await expect(legend(page, 'Wrapped phase')).toBeVisible();
  });

  await test.step('a line across the fault shows its whole offset', async () => {
    await section(page, 'Profiles and cross-sections');
    await button(page, 'Draw a profile').click();
    for (const eastKm of [-15, 15]) await page.mouse.click(at(eastKm, 0).x, at(eastKm, 0).y);
    await drawer(page).waitFor();
    await settled(page);
    const plot = drawer(page).getByRole('img', { name: 'Displacement profile' });
    const area = (await plot.locator('.u-over').boundingBox())!;
    const curve = await patchOf(plot.locator('canvas'), [0xd5, 0x5e, 0x00]);
    expect(curve.bottom - curve.top).toBeGreaterThan(0.6 * area.height);
    await page.mouse.move(area.x + area.width / 3, area.y + 20);
    const north = drawer(page)
      .getByRole('group', { name: 'Profile values' })
      .getByText(/^North .* cm$/);
    expectNear(numberIn(await north.textContent()) / 100, exact(-5, 0).north, 0.08);

    const rows = readCsv(await app.exported(() => button(page, 'CSV').first().click()));
    const steps = rows.slice(1).map((row, i) => row.north_m - rows[i].north_m);
    expectNear(Math.min(...steps), -2, 0.05);
  });

  await test.step('the section is refined on request', async () => {
    await page.getByLabel('Field in the section').selectOption('s_en');
    await solvesAgain(app, () => button(page, 'Refine this section').click());
    await expect(drawer(page)).toContainText('Estimated error in stress');
    await expect(page.getByLabel('Resolve the section down to (km)')).not.toHaveValue('');
    await settled(page);
    const bottomKm = Number(await page.getByLabel('Resolve the section down to (km)').inputValue());
    const plot = drawer(page).getByRole('img', { name: 'Cross-section' });
    const [area, whole] = [
      (await plot.locator('.u-over').boundingBox())!,
      (await plot.locator('canvas').boundingBox())!,
    ];
    const [x, y] = [area.x + (area.width * 2) / 3, area.y + (area.height * 4) / bottomKm];
    const colour = await pixelOf(plot.locator('canvas'), (x - whole.x) / whole.width, (y - whole.y) / whole.height);
    expectNear(await valueOfColour(legend(drawer(page), 'east-north'), 'diverging', colour), exact(5, 0, 4).s_en, 0.15);
    await page.mouse.move(x, y);
    expectNear(numberIn(await page.getByLabel('Section value').textContent()), exact(5, 0, 4).s_en, 0.15);
    const rows = readCsv(await app.exported(() => button(page, 'CSV').last().click()));
    const cell = rows.find((row) => row.distance_km >= 20 && row.depth_km >= 4)!;
    expectNear(cell.s_en_mpa, exact(5, 0, 4).s_en, 0.15);
  });

  await test.step('the study brings it all back', async () => {
    await app.command('save');
    await expect.poll(() => JSON.parse(readFileSync(path, 'utf8')).profiles?.length).toBe(1);
    await app.restart({ paths: [path] });
    await expect(app.page.getByLabel('Field in the section')).toHaveValue('s_en');
    await section(app.page, 'InSAR');
    await expect(app.page.getByLabel('Satellite', { exact: true })).toHaveValue('alos-2');
    await expect(button(app.page, 'Fringes')).toHaveAttribute('aria-pressed', 'true');
  });
});

const SITES = [
  [-6, 0],
  [5, 3],
  [9, -14],
  [-12, 15],
  [14, 8],
  [-4, -7],
];

test('observations beside the model, what a soft layer changed, and the Green’s matrix', async ({ app, page }) => {
  const layers = ['depth_km,lambda_gpa,mu_gpa', '0,6,6', '5,6,6', '5,40,40', '50,40,40'].join('\n');
  await solveFault(app, { medium: { kind: 'file', file: { path: writeInput(app, 'layers.csv', layers) } } });
  const panel = await section(page, 'Observations');
  const facts = (name: string, label: string) =>
    page.getByRole('group', { name }).locator(`dt:text-is("${label}") + dd`);

  await test.step('the columns and the unit are asked, and a suspect row is shown', async () => {
    // What a uniform half-space would give, in cm.
    const rows = SITES.map(([eastKm, northKm], i) => {
      const { east, north } = exact(eastKm, northKm);
      return [`S${i}`, ...placeOf(eastKm, northKm), 100 * east, 100 * north, i === 5 ? -1 : 3, 3].join(' ');
    });
    await app.choose([writeInput(app, 'gnss.txt', rows.join('\n'))], () =>
      button(page, 'Add GNSS or InSAR data…').click(),
    );
    const roles = ['name', 'lon', 'lat', 'east', 'north', 'sigma-east', 'sigma-north'];
    for (const [column, role] of roles.entries()) await page.getByLabel(`Column ${column + 1}`).selectOption(role);
    await button(page, 'Continue').click();
    await page.getByRole('dialog').locator('input[value=cm]').check();
    await button(page, 'Continue').click();
    await button(page, 'Add to study').click();
    // These stations are too near the walls of the first solution.
    await solvesAgain(app, () => button(page, 'Solve to compare').click());
    await expect(facts('gnss.txt', 'Rows used')).toHaveText('5 of 6');
    await expect(facts('gnss.txt', 'Suspect rows')).toHaveText('1');
    await settled(page);
  });

  await test.step('arrows are drawn to the scale of their key', async () => {
    await type(page, 'Arrow in the key (m)', 0.2);
    await panel.getByLabel('Modelled').uncheck();
    await settled(page);
    const site = (await finder(page))(-6, 0);
    const tipY = site.y - (40 * exact(-6, 0).north) / 0.2;
    const box = (await overlay(page).boundingBox())!;
    const inked = (x: number, y: number) =>
      overlay(page).evaluate(
        (canvas: HTMLCanvasElement, [left, top]) =>
          canvas
            .getContext('2d')!
            .getImageData(left - 2, top - 2, 5, 5)
            .data.some((alpha, i) => i % 4 === 3 && alpha > 100),
        [x - box.x, y - box.y],
      );
    // The ellipse's radius is 2.45 σ.
    const radius = (40 * 2.45 * 0.03) / 0.2;
    expect(await inked(site.x, (site.y + tipY) / 2), 'the shaft').toBe(true);
    expect(await inked(site.x, tipY - radius), 'the ellipse').toBe(true);
    expect(await inked(site.x, tipY - radius / 2), 'between the tip and the ellipse').toBe(false);
    await panel.getByLabel('Residual').check();
    await expect.poll(async () => (await patchOf(overlay(page), [0x00, 0x9e, 0x73], 50)).count).toBeGreaterThan(100);
  });

  await test.step('line-of-sight values are coloured dots', async () => {
    const rows = SITES.map(
      ([eastKm, northKm]) => `${placeOf(eastKm + 2, northKm)},${exact(eastKm + 2, northKm).north * 0.6},0,0.6,0.8`,
    );
    const file = writeInput(app, 'radar.csv', ['lon,lat,los_m,look_east,look_north,look_up', ...rows].join('\n'));
    await app.choose([file], () => button(page, 'Add GNSS or InSAR data…').click());
    await page.getByRole('dialog').locator('input[value=toward]').check();
    await button(page, 'Continue').click();
    await button(page, 'Add to study').click();
    await expect(facts('radar.csv', 'Rows used')).toHaveText('6 of 6');
    await settled(page);
    const colour = await colourAt(page, (await finder(page))(7, 3));
    expectNear(
      await valueOfColour(legend(page, 'Observed line of sight'), 'diverging', colour),
      0.6 * exact(7, 3).north,
      0.03,
    );
    await page.getByRole('group', { name: 'radar.csv' }).getByRole('button', { name: 'Remove' }).click();
  });

  let modelledM = 0;
  await test.step('the table and its file hold every row', async () => {
    await expect(button(page, 'Table and plot')).toHaveCount(1);
    await button(page, 'Table and plot').click();
    await expect(drawer(page).getByRole('row').nth(1)).toContainText(/S5.*Not used/);
    await settled(page);
    expect((await patchOf(drawer(page).locator('canvas'), [0xd5, 0x5e, 0x00])).count).toBeGreaterThan(30);
    const rows = readCsv(await app.exported(() => drawer(page).getByRole('button', { name: 'CSV' }).click()));
    expect(rows).toHaveLength(6);
    modelledM = rows[1].modelled_north_m;
    await button(page, 'Close').click();
  });

  await test.step('one click maps the difference, and the half-space fits its own data better', async () => {
    await button(page, 'What did the 3-D Earth change?').click();
    const table = page.getByRole('table', { name: 'This Earth and the half-space' });
    await table.waitFor({ timeout: 150_000 });
    const pair = async (label: string) =>
      (await table.getByRole('row', { name: label }).getByRole('cell').allTextContents()).slice(1).map(numberIn);
    const mw = (rigidityGPa: number) => (2 / 3) * (Math.log10(rigidityGPa * 1e9 * 2 * 200e6) - 9.1);
    // The misfits come in an answer of their own.
    await expect.poll(async () => (await pair('Variance reduction'))[1]).toBeGreaterThan(0);
    const [[own, uniform], [ownFit, uniformFit]] = [await pair('Mw'), await pair('Variance reduction')];
    expectNear(own, mw((6 + 40) / 2), 0, 0.04);
    expectNear(uniform, mw(30), 0, 0.04);
    expect(uniformFit).toBeGreaterThan(99.5);
    expect(ownFit).toBeLessThan(uniformFit - 0.5);
    await page.getByRole('radio', { name: 'North', exact: true }).click();
    await settled(page);
    await expect(legend(page, /North, this Earth minus half-space/)).toBeVisible();
    await page
      .getByRole('group', { name: 'What did the 3-D Earth change?' })
      .getByRole('button', { name: 'Export…' })
      .click();
    await type(page, 'Pixel size (m)', 250);
    expectNear(await exportedAt(app, placeOf(5, 3)), modelledM - exact(5, 3).north, 0.15, 0.01);
  });

  await test.step('the matrix times the slip is the modelled displacement', async () => {
    const saved = await app.exported(() => button(page, 'Export the matrix…').click());
    const { unzipSync } = await import('fflate');
    const files = saved.endsWith('.zip') ? unzipSync(readFileSync(saved)) : { [saved]: readFileSync(saved) };
    const npy = Buffer.from(Object.entries(files).find(([name]) => name.endsWith('.npy'))![1]);
    const start = 10 + npy.readUInt16LE(8);
    expect(npy.toString('latin1', 10, start)).toContain('(18, 2)');
    // The second station's north row, and the column of left-lateral slip.
    expectNear(-2 * npy.readDoubleLE(start + 8 * (2 * 4)), modelledM, 0.05);
  });
});
