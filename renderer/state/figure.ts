/** A picture of a view with its legends, for a paper or a slide. */
import { labelShift, legendColours, legendLabels, legendTitle, type LegendSpec } from '../colour/legend.tsx';
import { themeValue } from './theme.ts';
import type { Tab } from './view.ts';

export interface Figure {
  /** Drawn over one another, each stretched to the size of the first. */
  layers: (HTMLCanvasElement | HTMLImageElement | ImageBitmap)[];
  /** Device pixels of the first layer to a CSS pixel. */
  pixelRatio: number;
  legends: LegendSpec[];
  /** How far to trust each thing that is shown. Empty lines are left out. */
  errors: string[];
  credit?: string;
}

/** Each view enters the function that takes its picture. */
export const figureMakers: Partial<Record<Tab, () => Figure | Promise<Figure>>> = {};

const MARGIN = 16;
const BAR_WIDTH = 240;
const ROW_HEIGHT = 62;
const LINE_HEIGHT = 18;

function drawLegend(context: CanvasRenderingContext2D, legend: LegendSpec, x: number, y: number): void {
  const gradient = context.createLinearGradient(x, 0, x + BAR_WIDTH, 0);
  legendColours(legend).forEach((colour, i, all) => gradient.addColorStop(i / (all.length - 1), colour));
  context.fillStyle = gradient;
  context.fillRect(x, y + 18, BAR_WIDTH, 11);
  context.strokeStyle = themeValue('line-strong');
  context.strokeRect(x, y + 18, BAR_WIDTH, 11);
  context.fillStyle = themeValue('text');
  context.fillText(legendTitle(legend), x, y);
  for (const { at, text } of legendLabels(legend)) {
    context.fillRect(x + at * BAR_WIDTH - 0.5, y + 29, 1, 3);
    context.fillText(text, x + at * BAR_WIDTH - labelShift(at) * context.measureText(text).width, y + 35);
  }
}

/** The view, and below it the legends and the lines of a caption, as a PNG file. */
export async function renderFigure(figure: Figure, caption: string[]): Promise<Uint8Array> {
  const { layers, pixelRatio, legends, errors, credit } = figure;
  const [width, height] = [layers[0].width / pixelRatio, layers[0].height / pixelRatio];
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d')!;
  const font = `12px ${themeValue('font')}`;

  context.font = font;
  let [x, y] = [MARGIN, height + MARGIN];
  const placed = legends.map((legend) => {
    const wanted = Math.max(BAR_WIDTH, context.measureText(legendTitle(legend)).width);
    if (x > MARGIN && x + wanted > width - MARGIN) [x, y] = [MARGIN, y + ROW_HEIGHT];
    x += wanted + 2 * MARGIN;
    return { legend, x: x - wanted - 2 * MARGIN, y };
  });
  const captionTop = y + (legends.length ? ROW_HEIGHT : 0);
  const lines = [...caption, ...errors, credit ?? ''].filter(Boolean);

  canvas.width = layers[0].width;
  canvas.height = Math.round((captionTop + lines.length * LINE_HEIGHT + MARGIN / 2) * pixelRatio);
  context.scale(pixelRatio, pixelRatio);
  context.fillStyle = themeValue('surface');
  context.fillRect(0, 0, width, canvas.height);
  for (const layer of layers) context.drawImage(layer, 0, 0, width, height);
  context.font = font;
  context.textBaseline = 'top';
  for (const place of placed) drawLegend(context, place.legend, place.x, place.y);
  context.fillStyle = themeValue('muted');
  lines.forEach((line, i) => context.fillText(line, MARGIN, captionTop + i * LINE_HEIGHT, width - 2 * MARGIN));

  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, 'image/png'));
  if (!blob) throw new Error('The picture is too large to be made.');
  return new Uint8Array(await blob.arrayBuffer());
}
