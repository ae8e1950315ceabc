/** Arrows of horizontal displacement on an even grid over the view. */
import { computed, effect, signal } from '@preact/signals';
import type { MapLibreMap } from 'maplibre-gl';
import { isDisplacementField } from '../../solver/base/fields.ts';
import { formatLength } from '../../solver/base/number-text.ts';
import { roundUp } from '../colour/range.ts';
import { host } from '../host/index.ts';
import { solutionVersion, stale } from '../state/solve.ts';
import { themeValue } from '../state/theme.ts';
import { arrowKeyM, depthKm, layers, shownField, tab } from '../state/view.ts';
import { viewGrid } from './field-data.ts';
import { coarsen, placeAt, type ViewGrid } from './grid.ts';
import { addPainter, project } from './handle.ts';
import { addArrow, drawLabel, strokeWithHalo } from './ink.ts';

const SPACING_PX = 40;
const KEY_PX = 40;

const arrows = signal<{ grid: ViewGrid; eastM: Float32Array; northM: Float32Array; typicalM: number }>();

export const usedArrowKeyM = computed(() => arrows.value && (arrowKeyM.value ?? arrows.value.typicalM));

/** A round length that most arrows stay under, and that keeps the longest from crossing the map. */
function typicalLength(eastM: Float32Array, northM: Float32Array): number {
  const lengths = eastM.map((east, i) => Math.hypot(east, northM[i]) || 0).sort();
  const [most, longest] = [lengths[Math.floor(0.97 * lengths.length)], lengths[lengths.length - 1]];
  return roundUp(Math.max(0.8 * most, longest / 2.5) || 1);
}

function paintArrows(context: CanvasRenderingContext2D, view: MapLibreMap): void {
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

export function attachArrows(): void {
  addPainter(paintArrows);
  const wanted = computed(() => layers.value.arrows && isDisplacementField(shownField.value.name));
  const compare = computed(() => shownField.value.compare);
  // Requests are small, and none is taken back: one that missed a mesh is answered from the next.
  let [asked, answered] = [0, 0];
  const settle = (turn: number, answer: typeof arrows.value): void => {
    if (turn > answered) [answered, arrows.value] = [turn, answer];
  };
  effect(() => {
    const turn = ++asked;
    if (!wanted.value || !solutionVersion.value || !viewGrid.value) return settle(turn, undefined);
    if (tab.value !== 'map') return;
    const grid = coarsen(viewGrid.value, SPACING_PX);
    const fields = (['east', 'north'] as const).map((name) => ({ name, compare: compare.value }));
    host.request('raster', { ...grid, fields, depthKm: depthKm.value }).then(
      ({ values: [eastM, northM] }) => settle(turn, { grid, eastM, northM, typicalM: typicalLength(eastM, northM) }),
      // The field's own request fails too, and says why.
      () => settle(turn, undefined),
    );
  });
}
