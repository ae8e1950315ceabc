/** Coulomb stress on receiver faults, and their layer on the map. */
import { computed, effect } from '@preact/signals';
import type { Feature } from 'geojson';
import type { MapLibreMap } from 'maplibre-gl';
import type { LegendSpec } from '../colour/legend.tsx';
import { autoRange } from '../colour/range.ts';
import { cssColour } from '../colour/scales.ts';
import { host } from '../host/index.ts';
import { extremes } from '../map/field-data.ts';
import { lineFeature, setFeatures, setLayerLegend, toMap } from '../map/handle.ts';
import { dark, themeValue } from '../state/theme.ts';
import { display } from './display.ts';
import { viewError } from './error-note.tsx';
import { liveAnswer } from './live-answer.ts';

export const receiverSets = liveAnswer(
  () => true,
  () => host.request('receivers', {}),
);

export const receivers = computed(() =>
  (receiverSets.answer.value ?? []).flatMap(({ name, patches }) => patches.map((patch) => ({ ...patch, name }))),
);
export type Receiver = (typeof receivers.value)[number];

const NONE: Receiver[] = [];
const shown = computed(() => display.value.receivers);
export const shownReceivers = computed(() =>
  shown.value && receivers.value.length
    ? receivers.value.filter(({ coulombMPa }) => Number.isFinite(coulombMPa))
    : NONE,
);

export const receiverError = viewError(() => receivers.value.length > 0 && { kind: 'receivers' }, 'these receivers');

/** For a picture that may show them. */
export const receiverCaption = async (): Promise<string> =>
  shownReceivers.peek().length ? `Receiver faults. ${await receiverError.caption()}` : '';

export const receiverLegend = computed((): LegendSpec | undefined => {
  if (!shownReceivers.value.length) return undefined;
  const values = Float32Array.from(shownReceivers.value, ({ coulombMPa }) => coulombMPa);
  const [min, max] = autoRange(values, 'diverging', 0.1);
  const scale = { palette: 'diverging', dark: dark.value, min, max } as const;
  return { title: 'Coulomb stress on receivers', unit: 'MPa', scale, extremes: extremes(values) };
});

function featureOf({ corners, dipDeg, coulombMPa }: Receiver): Feature {
  const ring = [...corners, corners[0]];
  const properties = { colour: cssColour(receiverLegend.value!.scale, coulombMPa), steep: dipDeg > 75 };
  if (properties.steep) return lineFeature(ring, properties);
  return { type: 'Feature', properties, geometry: { type: 'Polygon', coordinates: [ring.map(toMap)] } };
}

export function attachReceivers(view: MapLibreMap): void {
  const source = 'receivers';
  const layout = { 'line-join': 'round' } as const;
  setFeatures(view, source, []);
  view.addLayer({
    id: 'receiver-edges',
    type: 'line',
    source,
    layout,
    paint: { 'line-width': ['case', ['get', 'steep'], 8, 2] },
  });
  view.addLayer({
    id: 'receiver-areas',
    type: 'fill',
    source,
    filter: ['!', ['get', 'steep']],
    paint: { 'fill-color': ['get', 'colour'] },
  });
  view.addLayer({
    id: 'receiver-lines',
    type: 'line',
    source,
    layout,
    filter: ['get', 'steep'],
    paint: { 'line-color': ['get', 'colour'], 'line-width': 6 },
  });
  effect(() => {
    // The most loaded patch is drawn last, so that it is what shows of a steep fault.
    setFeatures(view, source, shownReceivers.value.toSorted((a, b) => a.coulombMPa - b.coulombMPa).map(featureOf));
    view.setPaintProperty('receiver-edges', 'line-color', themeValue('text'));
    setLayerLegend(source, receiverLegend.value);
  });
}
