import { computed, effect } from '@preact/signals';
import type { MapLibreMap } from 'maplibre-gl';
import { formatNumber } from '../../solver/base/number-text.ts';
import { multiples, roundUp } from '../colour/range.ts';
import { themeValue } from '../state/theme.ts';
import { contourStep, layers } from '../state/view.ts';
import { contourLines } from './contour-lines.ts';
import { drawnField, fieldLegend } from './field-data.ts';
import { lineFeature, setFeatures } from './handle.ts';

const MOST_LEVELS = 60;

/** The user's interval, unless it would give more lines than can be told apart. */
export const usedContourStep = computed(() => {
  const scale = fieldLegend.value?.scale;
  if (!scale || scale.palette === 'cyclic') return undefined;
  if (drawnField.value?.spec.name === 'level') return 1;
  const span = scale.max - scale.min;
  const wanted = contourStep.value ?? roundUp(span / 20);
  return span / wanted > MOST_LEVELS ? roundUp(span / MOST_LEVELS) : wanted;
});

export function attachContours(view: MapLibreMap): void {
  const source = 'contours';
  setFeatures(view, source, []);
  const paint = { 'line-width': 0.7, 'line-opacity': 0.75 };
  view.addLayer({ id: source, type: 'line', source, filter: ['>', ['get', 'value'], 0], paint });
  // A minus sign is easily lost on a line, so those below zero are dashed as well.
  view.addLayer({
    id: 'contours-below',
    type: 'line',
    source,
    filter: ['<', ['get', 'value'], 0],
    paint: { ...paint, 'line-dasharray': [5, 3] },
  });
  view.addLayer({
    id: 'contour-labels',
    type: 'symbol',
    source,
    layout: {
      'symbol-placement': 'line',
      'symbol-spacing': 320,
      'text-field': ['get', 'label'],
      'text-font': ['sans-serif'],
      'text-size': 11,
    },
    paint: { 'text-halo-width': 1.5 },
  });
  effect(() => {
    for (const id of [source, 'contours-below']) view.setPaintProperty(id, 'line-color', themeValue('text'));
    view.setPaintProperty('contour-labels', 'text-color', themeValue('text'));
    view.setPaintProperty('contour-labels', 'text-halo-color', themeValue('surface'));
  });

  const detail = computed(() => (layers.value.contours ? drawnField.value?.detail : undefined));
  const min = computed(() => fieldLegend.value?.scale.min ?? 0);
  const max = computed(() => fieldLegend.value?.scale.max ?? 0);
  effect(() => {
    const step = usedContourStep.value;
    // Zero is left out: far from the fault it follows nothing but rounding.
    const levels = step ? multiples([min.value, max.value], step).filter((level) => level !== 0) : [];
    const lines = detail.value && levels.length ? contourLines(detail.value, levels) : [];
    setFeatures(
      view,
      source,
      lines.map(({ value, places }) => lineFeature(places, { value, label: formatNumber(value, 4) })),
    );
  });
}
