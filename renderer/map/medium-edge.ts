import type { MapLibreMap } from 'maplibre-gl';
import { isMediumField } from '../../solver/base/fields.ts';
import { overview } from '../state/model.ts';
import { hasSolution } from '../state/solve.ts';
import { themeValue } from '../state/theme.ts';
import { shownField } from '../state/view.ts';
import { project } from './handle.ts';
import { drawLabel, pathThrough } from './ink.ts';

/** The edge of a 3-D table. A slice of the medium is veiled beyond it, where it only repeats the nearest column. */
export function paintMediumEdge(context: CanvasRenderingContext2D, view: MapLibreMap): void {
  const outline = overview.value?.medium.outline;
  const sliced = isMediumField(shownField.value.name);
  if (!outline || (hasSolution.value && !sliced)) return;
  const pixels = outline.map((place) => project(view, place));
  const edge = pathThrough(pixels);
  edge.closePath();
  if (sliced) {
    const beyond = new Path2D(edge);
    beyond.rect(0, 0, view.getCanvas().clientWidth, view.getCanvas().clientHeight);
    context.fillStyle = themeValue('bg');
    context.globalAlpha = 0.7;
    context.fill(beyond, 'evenodd');
    context.globalAlpha = 1;
  }
  context.strokeStyle = themeValue('accent');
  context.setLineDash([6, 4]);
  context.stroke(edge);
  context.setLineDash([]);
  const [x, y] = pixels.reduce((best, pixel) => (pixel[0] + 3 * pixel[1] < best[0] + 3 * best[1] ? pixel : best));
  drawLabel(context, 'Edge of the velocity model', [x, y - 9]);
}
