/** Fault traces, of which a click picks one. */
import { computed, effect, signal } from '@preact/signals';
import type { MapLibreMap, MapMouseEvent } from 'maplibre-gl';
import type { TraceLayer } from '../../solver/results/trace-layers.ts';
import { isLocal, traceLayers } from '../state/model.ts';
import { study } from '../state/study.ts';
import { dark, themeValue } from '../state/theme.ts';
import { layers } from '../state/view.ts';
import { addPainter, lineFeature, project, setFeatures } from './handle.ts';
import { pathThrough, strokeWithHalo } from './ink.ts';

export type TraceLine = TraceLayer['lines'][number];

export const pickedTrace = signal<TraceLine>();

const REACH_PX = 6;

const hiddenLayers = computed(() => study.value.traces.map(({ hidden }) => (hidden ? 'x' : '-')).join(''));
const shownTraces = computed(() =>
  isLocal.value || !layers.value.traces
    ? []
    : traceLayers.value.flatMap(({ index, lines }) => (hiddenLayers.value[index] === 'x' ? [] : lines)),
);

function traceAt(view: MapLibreMap, { point: { x, y } }: MapMouseEvent): TraceLine | undefined {
  if (!shownTraces.peek().length) return undefined;
  // The nearest wins where several are within reach.
  for (const reach of [1, 3, REACH_PX]) {
    const box: [[number, number], [number, number]] = [
      [x - reach, y - reach],
      [x + reach, y + reach],
    ];
    const [feature] = view.queryRenderedFeatures(box, { layers: ['traces'] });
    if (feature) return shownTraces.peek()[feature.properties.index];
  }
  return undefined;
}

export function attachTraces(view: MapLibreMap): void {
  setFeatures(view, 'traces', []);
  view.addLayer({ id: 'traces', type: 'line', source: 'traces', layout: { 'line-join': 'round' } });
  view.setPaintProperty('traces', 'line-width', 1.2);
  effect(() => void view.setPaintProperty('traces', 'line-color', dark.value ? '#5fd0a0' : '#0b6b47'));
  effect(() => {
    setFeatures(
      view,
      'traces',
      shownTraces.value.map(({ points }, index) => lineFeature(points, { index })),
    );
    if (!shownTraces.value.includes(pickedTrace.peek()!)) pickedTrace.value = undefined;
  });
  addPainter((context) => {
    const pixels = pickedTrace.value?.points.map((place) => project(view, place));
    if (pixels) strokeWithHalo(context, pathThrough(pixels), themeValue('accent'), 3.5);
  });
  view.on('click', (event) => event.defaultPrevented || (pickedTrace.value = traceAt(view, event)));
  view.on('mousemove', (event) => (view.getCanvasContainer().style.cursor = traceAt(view, event) ? 'pointer' : ''));
}
