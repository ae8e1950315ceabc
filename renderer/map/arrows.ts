/** Arrows of horizontal displacement on an even grid over the view. */
import { computed } from '@preact/signals';
import type { MapLibreMap } from 'maplibre-gl';
import { isDisplacementField } from '../../solver/base/fields.ts';
import { formatLength } from '../../solver/base/number-text.ts';
import { roundUp } from '../colour/range.ts';
import { host } from '../host/index.ts';
import { liveAnswer } from '../state/live-answer.ts';
import { stale } from '../state/solve.ts';
import { themeValue } from '../state/theme.ts';
import { arrowKeyM, depthKm, layers, shownField, tab } from '../state/view.ts';
import { viewGrid } from './field-data.ts';
import { coarsen, placeAt } from './grid.ts';
import { project } from './handle.ts';
import { addArrow, drawLabel, strokeWithHalo } from './ink.ts';

const SPACING_PX = 40;
const KEY_PX = 40;

const arrows = liveAnswer(
  () => {
    const { name, compare } = shownField.value;
    if (!layers.value.arrows || !isDisplacementField(name) || tab.value !== 'map' || !viewGrid.value) return undefined;
    const fields = (['east', 'north'] as const).map((part) => ({ name: part, compare }));
    return { ...coarsen(viewGrid.value, SPACING_PX), fields, depthKm: depthKm.value };
  },
  async (grid) => {
    const [eastM, northM] = (await host.request('raster', grid)).values;
    return { grid, eastM, northM, typicalM: typicalLength(eastM, northM) };
  },
).answer;

export const usedArrowKeyM = computed(() => arrows.value && (arrowKeyM.value ?? arrows.value.typicalM));

/** A round length that most arrows stay under, and that keeps the longest from crossing the map. */
function typicalLength(eastM: Float32Array, northM: Float32Array): number {
  const lengths = eastM.map((east, i) => Math.hypot(east, northM[i]) || 0).sort();
  const [most, longest] = [lengths[Math.floor(0.97 * lengths.length)], lengths[lengths.length - 1]];
  return roundUp(Math.max(0.8 * most, longest / 2.5) || 1);
}

export function paintArrows(context: CanvasRenderingContext2D, view: MapLibreMap): void {
  if (!arrows.value || !usedArrowKeyM.value) return;
  const { grid, eastM, northM } = arrows.value;
  const pixelsPerM = KEY_PX / usedArrowKeyM.value;
  const [keyX, keyY] = [58, view.getCanvas().clientHeight - 56];
  const path = new Path2D();
  eastM.forEach((east, i) => {
    const vector = [east * pixelsPerM, -northM[i] * pixelsPerM] as const;
    if (!(Math.hypot(...vector) >= 2)) return;
    const [x, y] = project(view, placeAt(grid, (i % grid.width) + 0.5, Math.floor(i / grid.width) + 0.5));
    if (x > keyX + 190 || y < keyY - 25) addArrow(path, [x, y], vector);
  });
  addArrow(path, [keyX, keyY], [KEY_PX, 0]);
  strokeWithHalo(context, path, themeValue(stale.value ? 'line-strong' : 'text'), 1);
  drawLabel(context, `${formatLength(usedArrowKeyM.value)} horizontal`, [keyX + KEY_PX + 7, keyY]);
}
