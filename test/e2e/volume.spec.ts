import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { colourOf } from '../../renderer/colour/scales.ts';
import { expect, test } from './fixtures.ts';
import { exact, expectNear, legend, openFault, patchOf, pixelOf, settled, valueOfColour } from './views.ts';
import { button, solveBox, type, writeInput } from './window.ts';

const scene = (page: Page) => page.getByRole('img', { name: '3-D scene' });
const GREATEST_SLIP = colourOf({ palette: 'sequential', dark: false, min: 0, max: 1 }, 1);
const WHITE = [255, 255, 255];

async function press(page: Page, ...names: string[]) {
  for (const name of names) await button(page, name).click();
  await settled(page);
}

async function openScene(page: Page) {
  await page.getByRole('tab', { name: '3-D' }).click();
  await scene(page).waitFor();
  await settled(page);
}

async function solve(page: Page) {
  await button(page, 'Solve').click();
  await expect(solveBox(page)).toContainText('Solved in', { timeout: 150_000 });
}

/** Seen from the east, the fault is a ruler 20 km by 10 km. Gives the colour at a place in its plane. */
async function eastElevation(page: Page) {
  await press(page, 'East');
  const { left, right, top, bottom } = await patchOf(scene(page), GREATEST_SLIP);
  const box = (await scene(page).boundingBox())!;
  const pixelsPerKm = (right - left) / 20;
  const colourAt = (northKm: number, depthKm: number) =>
    pixelOf(
      scene(page),
      ((left + right) / 2 + northKm * pixelsPerKm - box.x) / box.width,
      (top + depthKm * pixelsPerKm - box.y) / box.height,
    );
  return { colourAt, pixelsPerKm, heightKm: (bottom - top) / pixelsPerKm, top };
}

test('every layer of the 3-D view draws the solution in its place', async ({ app, page }) => {
  await openFault(app);
  await openScene(page);
  const { colourAt, heightKm, pixelsPerKm, top } = await eastElevation(page);
  const field = page.getByLabel('Field in 3-D');

  await test.step('the fault is drawn to scale before any solve', async () => {
    await expect(legend(page, 'Slip (m)')).toHaveAttribute('data-max', '2');
    expectNear(heightKm, 10, 0.03);
  });

  await test.step('a slice has the colours of the exact field', async () => {
    await solve(page);
    await press(page, 'Volume', 'Faults', 'Slices');
    await field.selectOption('east');
    await page.getByLabel('Show the east slice').check();
    await page.getByLabel('Show the north slice').uncheck();
    await page.getByLabel('Show the depth slice').uncheck();
    await settled(page);
    for (const [northKm, depthKm] of [
      [13, 2],
      [-13, 2],
      [7, 14],
    ]) {
      const drawn = await valueOfColour(legend(page, 'East (m)'), 'diverging', await colourAt(northKm, depthKm));
      expectNear(drawn, exact(0, northKm, depthKm).east, 0.1, 0.01);
    }
  });

  await test.step('the slice moves', async () => {
    await field.selectOption('north');
    for (const eastKm of [4, -4]) {
      await page.getByLabel('East slice', { exact: true }).fill(String(eastKm));
      await settled(page);
      const drawn = await valueOfColour(legend(page, 'North (m)'), 'diverging', await colourAt(0, 4));
      expectNear(drawn, exact(eastKm, 0, 4).north, 0.1);
    }
  });

  await test.step('isosurfaces enclose the two sides of the fault', async () => {
    await press(page, 'Slices', 'Isosurface');
    const [red, , blue] = await colourAt(0, 4);
    expect(blue, 'the east side moves south').toBeGreaterThan(red + 40);
    expect(await colourAt(0, 15)).toEqual(WHITE);
  });

  await test.step('the volume is densest around the fault', async () => {
    await field.selectOption('j2');
    await press(page, 'Isosurface', 'Volume');
    await expect(legend(page, /J2 \(MPa\)/)).toBeVisible();
    const [near, far] = [await colourAt(9, 5), await colourAt(2, 19)];
    expect(near[1]).toBeLessThan(far[1] - 60);
  });

  await test.step('the ground moves by its exaggerated displacement', async () => {
    await field.selectOption('mu');
    await press(page, 'Volume', 'Ground', 'Above');
    await type(page, 'Ground exaggeration', 0);
    await settled(page);
    const ground = () =>
      patchOf(scene(page), colourOf({ palette: 'sequential', dark: false, min: 0, max: 1 }, 0.5), 70);
    const still = await ground();
    await type(page, 'Ground exaggeration', 20_000);
    await settled(page);
    const moved = await ground();
    // The fault's two sides move north and south by as much.
    expect(still.top - moved.top).toBeGreaterThan(10);
    expectNear(moved.bottom - still.bottom, still.top - moved.top, 0.2);
    await expect(page.getByText('Ground motion × 20,000')).toBeVisible();
  });

  await test.step('the fine mesh lies along the fault, near the surface', async () => {
    await press(page, 'Ground', 'Mesh', 'East');
    await expect(legend(page, 'Mesh level')).toBeVisible();
    // The last levels alone are too small to see.
    for (const key of ['End', 'ArrowLeft', 'ArrowLeft', 'ArrowLeft'])
      await page.getByLabel('Mesh from level').press(key);
    await settled(page);
    const finest = await patchOf(scene(page), colourOf({ palette: 'sequential', dark: false, min: 0, max: 1 }, 0), 50);
    expect(finest.count).toBeGreaterThan(50);
    expect(Math.abs(finest.top - top)).toBeLessThan(pixelsPerKm);
    expect((finest.right - finest.left) / pixelsPerKm, 'it spans the fault').toBeGreaterThan(19);
    expect((finest.y - top) / pixelsPerKm, 'most of it is shallow').toBeLessThan(8);
  });
});

test('the 3-D view shows moduli, turns, follows the theme, exports a picture and is saved', async ({ app, page }) => {
  const layers = ['depth_km,lambda_gpa,mu_gpa', '0,12,12', '4,12,12', '4,36,36', '50,36,36'];
  const path = await openFault(app, {
    medium: { kind: 'file', file: { path: writeInput(app, 'layers.csv', layers.join('\n')) } },
  });
  await openScene(page);
  const { colourAt } = await eastElevation(page);
  await solve(page);
  await page.getByLabel('Field in 3-D').selectOption('mu');
  await press(page, 'Volume', 'Slices');
  await page.getByLabel('Show the east slice').check();
  await settled(page);
  const moduli = legend(page, 'Shear modulus');
  expectNear(await valueOfColour(moduli, 'sequential', await colourAt(14, 2)), 12, 0.03);
  expectNear(await valueOfColour(moduli, 'sequential', await colourAt(14, 12)), 36, 0.03);

  const before = await patchOf(scene(page), WHITE, 0);
  await page.mouse.move(800, 400);
  await page.mouse.down();
  await page.mouse.move(860, 520, { steps: 4 });
  await page.mouse.up();
  await settled(page);
  const dragged = await patchOf(scene(page), WHITE, 0);
  expect(Math.abs(dragged.count - before.count)).toBeGreaterThan(3000);
  await scene(page).press('-');
  await settled(page);
  expect((await patchOf(scene(page), WHITE, 0)).count).toBeGreaterThan(dragged.count + 10_000);

  await page.emulateMedia({ colorScheme: 'dark' });
  await expect.poll(() => pixelOf(scene(page), 0.01, 0.99)).toEqual([0x22, 0x27, 0x2c]);

  await page.getByRole('banner').getByRole('button', { name: 'Export…' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Format').selectOption('png');
  const png = readFileSync(await app.exported(() => dialog.getByRole('button', { name: /^Export/ }).click()));
  const { width, height } = (await scene(page).boundingBox())!;
  const softest = colourOf({ palette: 'sequential', dark: true, min: 0, max: 1 }, 0.5);
  const picture = await page.evaluate(
    async ({ bytes, sceneHeight, colour }) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(bytes), (c) => c.charCodeAt(0))]));
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
      context.drawImage(image, 0, 0);
      const coloured = (top: number, rows: number, like: (rgb: Uint8ClampedArray) => boolean) => {
        const { data } = context.getImageData(0, top, image.width, rows);
        return data.filter((_, at) => at % 4 === 0 && like(data.subarray(at, at + 3))).length;
      };
      return {
        width: image.width,
        scene: coloured(sceneHeight / 2, 20, ([red, , blue]) => Math.abs(red - blue) > 60),
        legend: coloured(sceneHeight, 120, (rgb) => rgb.every((part, i) => Math.abs(part - colour[i]) < 6)),
      };
    },
    { bytes: png.toString('base64'), sceneHeight: Math.round(2 * height), colour: softest },
  );
  expect(picture.width).toBe(2 * width);
  expect(picture.scene).toBeGreaterThan(2000);
  expect(picture.legend).toBeGreaterThan(50);

  await app.command('save');
  await expect
    .poll(() => JSON.parse(readFileSync(path, 'utf8')).view?.volume)
    .toMatchObject({ field: 'mu', slices: true });
});
