/** What specs do in the window, as a user would. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { smallStudy } from '../support/small-study.ts';
import { expect, type App } from './fixtures.ts';

export const button = (page: Page, name: string | RegExp) => page.getByRole('button', { name, exact: true });
export const solveBox = (page: Page) => page.getByRole('region', { name: 'Solve' });

export function writeInput(app: App, name: string, content: string | object) {
  const path = join(app.folder, name);
  writeFileSync(path, typeof content === 'string' ? content : JSON.stringify(content));
  return path;
}

/** Waits until the map shows all that it is going to. */
export async function mapDrawn(page: Page) {
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
  await expect(page.locator('.map-area')).toHaveAttribute('aria-busy', 'false', { timeout: 90_000 });
}

export async function solved(page: Page) {
  await expect(solveBox(page)).toHaveAttribute('data-status', /done|failed/, { timeout: 150_000 });
  await expect(solveBox(page)).toContainText('Solved in');
  await mapDrawn(page);
}

/** Does something that must start a new solve, and waits until another solver's process holds the result. */
export async function solvesAgain(app: App, action: () => Promise<unknown>) {
  const before = await app.solverPids();
  await action();
  const isNew = async () => (await app.solverPids()).some((pid) => !before.includes(pid));
  await expect.poll(isNew, { message: 'a solve starts', timeout: 30_000 }).toBe(true);
  await solved(app.page);
}

export async function solvePreview(page: Page) {
  await page.getByRole('radio', { name: 'Preview' }).click();
  await button(page, 'Solve').click();
  await solved(page);
}

/** Drops a file that needs no answers, and adds it. */
export async function importFile(app: App, path: string) {
  await app.drop(path);
  await button(app.page, 'Add to study').click();
  await mapDrawn(app.page);
}

export async function openSmallStudy(app: App) {
  await app.openStudy(writeInput(app, 'one.slipfield.json', smallStudy()));
  await expect(button(app.page, 'Solve')).toBeEnabled();
}

/** Also shows the numbers of its fault. */
export async function editSmallStudy(app: App) {
  await openSmallStudy(app);
  await button(app.page, 'Edit').click();
}

export const field = (page: Page, label: string) =>
  page.getByLabel(label, { exact: true }).filter({ visible: true }).last();

export async function type(page: Page, label: string, value: number | string) {
  await field(page, label).fill(String(value));
  await field(page, label).press('Enter');
}

/** Types key by key over what a field holds. A line end is Enter. */
export async function typeOver(page: Page, label: string, text: string) {
  await field(page, label).selectText();
  await page.keyboard.type(text);
}

export async function showField(page: Page, name: string) {
  await page.getByRole('radio', { name, exact: true }).click();
  await mapDrawn(page);
}

export interface Pixel {
  x: number;
  y: number;
}

/** The place and the values that the status bar gives for a pixel of the page. */
export async function readAt(page: Page, { x, y }: Pixel) {
  const bar = page.getByRole('group', { name: 'Under the cursor', includeHidden: true });
  await page.mouse.move(5, 5);
  await expect(bar).toBeEmpty();
  await page.mouse.move(x, y);
  await expect(bar).not.toBeEmpty();
  return bar.evaluate((element) => {
    const number = (text: string) => parseFloat(text.replaceAll('−', '-')) * (/°[WS]/.test(text) ? -1 : 1);
    const place = element.firstElementChild!.textContent!.match(/−?[\d.]+(°[NSEW]?)?/g)!.map(number);
    const fields = [...element.querySelectorAll<HTMLElement>('[data-field]')];
    return { place, values: Object.fromEntries(fields.map((b) => [b.dataset.field!, number(b.textContent!)])) };
  });
}

/** Finds places on the page, by reading two of them from the status bar. Good until the map moves. */
export async function locator(page: Page, units: 'degrees' | 'km' = 'degrees') {
  const [from, to] = [
    { x: 500, y: 200 },
    { x: 900, y: 500 },
  ];
  const [a, b] = [(await readAt(page, from)).place, (await readAt(page, to)).place];
  const east = (x: number) => (units === 'km' ? x - a[0] : ((x - a[0] + 540) % 360) - 180);
  const north = (y: number) => (units === 'km' ? y : Math.asinh(Math.tan((y * Math.PI) / 180)));
  return (x: number, y: number): Pixel => ({
    x: Math.round(from.x + ((to.x - from.x) * east(x)) / east(b[0])),
    y: Math.round(from.y + ((to.y - from.y) * (north(y) - north(a[1]))) / (north(b[1]) - north(a[1]))),
  });
}

/** Red, green and blue as the map has drawn them, under any arrows and labels. */
export function colourAt(page: Page, pixel: Pixel) {
  return page.locator('.maplibregl-canvas').evaluate((canvas: HTMLCanvasElement, { x, y }) => {
    const { left, top, width } = canvas.getBoundingClientRect();
    const ratio = canvas.width / width;
    const context = new OffscreenCanvas(1, 1).getContext('2d')!;
    context.drawImage(canvas, (x - left) * ratio, (y - top) * ratio, 1, 1, 0, 0, 1, 1);
    const [red, green, blue, alpha] = context.getImageData(0, 0, 1, 1).data;
    if (!alpha) throw new Error(`${x}, ${y} is not on the map.`);
    return [red, green, blue];
  }, pixel);
}

/** Above zero where a diverging scale shows a positive value. */
export async function rednessAt(page: Page, pixel: Pixel) {
  const [red, , blue] = await colourAt(page, pixel);
  return red - blue;
}
