/** The graticule and the scale bar. They are painted, so that a picture of the map has them too. */
import type { MapLibreMap } from 'maplibre-gl';
import { formatKm, formatLat, formatLon, formatNumber } from '../../solver/base/number-text.ts';
import { multiples, roundDown, roundUp } from '../colour/range.ts';
import { isLocal } from '../state/model.ts';
import { themeValue } from '../state/theme.ts';
import { layers } from '../state/view.ts';
import { fromMap, toMap } from './handle.ts';
import { drawLabel, pathThrough, strokeWithHalo } from './ink.ts';
import { kmPerUnit } from './places.ts';

const LINE_SPACING_PX = 110;

/** Large steps must divide 180. */
const degreeStep = (least: number): number =>
  least <= 10 ? roundUp(least) : ([15, 30].find((step) => step >= least) ?? 60);

export function paintGraticule(context: CanvasRenderingContext2D, view: MapLibreMap): void {
  if (!layers.value.graticule) return;
  const local = isLocal.value;
  const { clientWidth: width, clientHeight: height } = view.getCanvas();
  const [west, north] = fromMap(view.unproject([0, 0]));
  const [east, south] = fromMap(view.unproject([width, height]));
  const stepOver = (span: number, pixels: number): number =>
    (local ? roundUp : degreeStep)((span * LINE_SPACING_PX) / pixels);
  const inKm = (km: number, letter: string): string => `${formatNumber(km, 8)} km ${letter}`;

  const columns = multiples([west, east], stepOver(east - west, width)).map((x) => ({
    at: Math.round(((x - west) / (east - west)) * width) + 0.5,
    text: local ? inKm(x, 'E') : formatLon(x),
  }));
  const rows = multiples([south, north], stepOver(north - south, height)).map((y) => ({
    at: Math.round(view.project(toMap([(west + east) / 2, y])).y) + 0.5,
    text: local ? inKm(y, 'N') : formatLat(y),
  }));

  context.save();
  context.fillStyle = themeValue('text');
  context.globalAlpha = 0.12;
  for (const { at } of columns) context.fillRect(at - 0.5, 0, 1, height);
  for (const { at } of rows) context.fillRect(0, at - 0.5, width, 1);
  context.restore();
  for (const { at, text } of columns)
    if (at > 30 && at < width - 30) drawLabel(context, text, [at, height - 9], 'center');
  for (const { at, text } of rows) if (at > 8 && at < height - 24) drawLabel(context, text, [4, at]);
}

/** True at the middle of the map. */
export function paintScaleBar(context: CanvasRenderingContext2D, view: MapLibreMap): void {
  const { clientWidth: width, clientHeight: height } = view.getCanvas();
  const [middle, beside] = [0, 1].map((step) => fromMap(view.unproject([width / 2 + step, height / 2])));
  const kmPerPixel = (beside[0] - middle[0]) * kmPerUnit(middle, isLocal.value)[0];
  const km = roundDown(140 * kmPerPixel);
  const [left, right, y] = [58, 58 + km / kmPerPixel, height - 32];
  const bar = pathThrough([
    [left, y - 5],
    [left, y],
    [right, y],
    [right, y - 5],
  ]);
  strokeWithHalo(context, bar, themeValue('text'), 1.5);
  drawLabel(context, formatKm(km), [right + 7, y - 3]);
}
