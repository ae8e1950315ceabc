/** One small earthquake whose exact field is known, and ways to read values back from pictures and files. */
import { readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { colourTable, type Palette } from '../../renderer/colour/scales.ts';
import { geographicFrame } from '../../solver/earth/frame.ts';
import { okada, stressFromGradient } from '../../solver/earth/okada.ts';
import { expect, type App } from './fixtures.ts';
import { button, solved, writeInput } from './window.ts';

const frame = geographicFrame([135, 35]);
const FAULT = { strikeDeg: 0, dipDeg: 90, rakeDeg: 180 };
const field = okada({ corner: [-10, 0, 0], length: 20, width: 10, slip: 2, ...FAULT }, 30, 30);

/** Longitude and latitude, from km east and north of the middle of the trace. */
export const placeOf = (eastKm: number, northKm: number) => frame.toLonLat(northKm, eastKm) as [number, number];

/** In a uniform half-space. `coulomb` is on receivers like the source, on which σ_en < 0 drives slip. */
export function exact(eastKm: number, northKm: number, depthKm = 0, friction = 0.4) {
  const values = field(northKm, eastKm, depthKm);
  const [, ee, , en] = stressFromGradient(values.subarray(3), 30, 30);
  const [north, east, down] = values;
  return { east, north, up: -down, s_en: en, s_ee: ee, coulomb: -en + friction * ee, tilt_east: -values[10] / 1000 };
}

/** Opens a study of a vertical right-lateral fault that strikes north, 20 km by 10 km, with 2 m of slip. */
export async function openFault(app: App, more: object = {}) {
  const source = { kind: 'rectangle', position: [135, 35, 0], lengthKm: 20, widthKm: 10, slipM: 2, ...FAULT };
  const study = { format: 'slipfield-study', version: 1, sources: [source], accuracy: { quality: 'preview' }, ...more };
  const path = writeInput(app, 'fault.slipfield.json', study);
  await app.openStudy(path);
  await expect(button(app.page, 'Solve')).toBeEnabled();
  return path;
}

export async function solveFault(app: App, more: object = {}) {
  const path = await openFault(app, more);
  await button(app.page, 'Solve').click();
  await solved(app.page);
  return path;
}

/** Unfolds a section of the side panel. */
export async function section(page: Page, title: string) {
  const details = page.getByRole('group', { name: title, exact: true });
  if ((await details.getAttribute('open')) === null) await details.locator('summary').click();
  return details;
}

/** Waits until no solve runs and everything in sight is drawn. */
export async function settled(page: Page) {
  const busy = page.locator('.view:not([inert]) [aria-busy=true], [data-status=solving]');
  await expect(async () => {
    for (let look = 0; look < 3; look++) {
      await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve, 30))));
      expect(await busy.count()).toBe(0);
    }
  }).toPass({ intervals: [100], timeout: 150_000 });
}

export const numberIn = (text: string | null) =>
  parseFloat(text!.replaceAll('−', '-').match(/-?\d[\d.]*(e-?\d+)?/)![0]);

export function expectNear(actual: number, expected: number, share: number, least = 0) {
  const allowed = Math.max(least, share * Math.abs(expected));
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(allowed);
}

/** For files without quoted cells. */
export function readCsv(path: string) {
  const [titles, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(titles.map((title, i) => [title, Number(cells[i])])));
}

/** Of a 2-D canvas, at shares of its width and height. */
export const pixelOf = (canvas: Locator, x: number, y: number) =>
  canvas.evaluate(
    (element: HTMLCanvasElement, [across, down]) => {
      const [red, green, blue] = element
        .getContext('2d')!
        .getImageData(across * element.width, down * element.height, 1, 1).data;
      return [red, green, blue];
    },
    [x, y],
  );

/** How many opaque pixels of a 2-D canvas are near a colour, and their middle and bounds in pixels of the page. */
export const patchOf = (canvas: Locator, colour: number[], within = 30) =>
  canvas.evaluate(
    (element: HTMLCanvasElement, { colour: [red, green, blue], within: reach }) => {
      const { data, width, height } = element.getContext('2d')!.getImageData(0, 0, element.width, element.height);
      const place = element.getBoundingClientRect();
      const found = { count: 0, x: 0, y: 0, left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
      for (let i = 0; i < width * height; i++) {
        const distance = Math.hypot(data[4 * i] - red, data[4 * i + 1] - green, data[4 * i + 2] - blue);
        if (data[4 * i + 3] < 200 || distance > reach) continue;
        const x = place.left + ((i % width) * place.width) / width;
        const y = place.top + (Math.floor(i / width) * place.height) / height;
        found.count++;
        [found.x, found.y] = [found.x + x, found.y + y];
        [found.left, found.right] = [Math.min(found.left, x), Math.max(found.right, x)];
        [found.top, found.bottom] = [Math.min(found.top, y), Math.max(found.bottom, y)];
      }
      return { ...found, x: found.x / found.count, y: found.y / found.count };
    },
    { colour, within },
  );

/** The value that a legend gives to a colour, as a reader would take it. */
export async function valueOfColour(legend: Locator, palette: Palette, colour: number[]) {
  const [min, max] = await Promise.all(
    ['min', 'max'].map(async (end) => Number(await legend.getAttribute(`data-${end}`))),
  );
  const distances = colourTable({ palette, dark: false }).map((rgb) =>
    Math.hypot(...rgb.map((part, i) => part - colour[i])),
  );
  expect(Math.min(...distances), `rgb(${colour}) is in the legend`).toBeLessThan(12);
  return min + ((max - min) * distances.indexOf(Math.min(...distances))) / (distances.length - 1);
}

export const legend = (within: Page | Locator, title: string | RegExp) =>
  within.getByRole('figure', { name: title }).filter({ visible: true });
