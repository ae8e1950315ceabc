/** The sources' patches, and the edge of the medium's table. */
import { computed, effect } from '@preact/signals';
import type { Feature } from 'geojson';
import type { MapLibreMap } from 'maplibre-gl';
import type { PatchOutline } from '../../solver/study/overview.ts';
import type { LegendSpec } from '../colour/legend.tsx';
import { autoRange } from '../colour/range.ts';
import { cssColour } from '../colour/scales.ts';
import { isMediumField } from '../state/fields.ts';
import { isLocal, overview } from '../state/model.ts';
import { hasSolution } from '../state/solve.ts';
import { themeValue } from '../state/theme.ts';
import { layers, shownField } from '../state/view.ts';
import { lineFeature, setFeatures, toMap } from './handle.ts';

const offsetM = ({ slipM, openingM }: PatchOutline): number => Math.hypot(slipM, openingM);

const patches = computed(() => overview.value?.sources.flatMap((source) => source.patches) ?? []);

/** Until there is a field to show, the slip is the picture. */
export const slipIsAlone = computed(() => !hasSolution.value && !isMediumField(shownField.value.name));
const slipShown = computed(() => layers.value.slip || slipIsAlone.value);

const slipScale = computed(() => {
  const [min, max] = autoRange(patches.value.map(offsetM), 'magnitude', 0);
  return { palette: 'sequential', dark: false, min, max } as const;
});

export const slipLegend = computed((): LegendSpec | undefined => {
  if (!slipShown.value || !patches.value.length) return undefined;
  const title = patches.value.some(({ openingM }) => openingM) ? 'Slip and opening' : 'Slip';
  return { title, unit: 'm', scale: slipScale.value };
});

function patchFeature(patch: PatchOutline): Feature {
  const ring = [...patch.corners, patch.corners[0]];
  const properties = { colour: cssColour(slipScale.value, offsetM(patch)), steep: patch.dipDeg > 75 };
  // Seen from above, a vertical patch has no area, and a polygon without one is not drawn at all.
  if (properties.steep) return lineFeature(ring, properties);
  return { type: 'Feature', properties, geometry: { type: 'Polygon', coordinates: [ring.map(toMap)] } };
}

export function attachFaultLayers(view: MapLibreMap): void {
  const source = 'patches';
  const rounded = { 'line-cap': 'round', 'line-join': 'round' } as const;
  setFeatures(view, source, []);
  setFeatures(view, 'medium-edge', []);
  view.addLayer({ id: 'medium-edge', type: 'line', source: 'medium-edge', paint: { 'line-dasharray': [5, 3] } });
  view.addLayer({
    id: 'slip-areas',
    type: 'fill',
    source,
    filter: ['!', ['get', 'steep']],
    paint: { 'fill-color': ['get', 'colour'], 'fill-opacity': 0.85, 'fill-antialias': false },
  });
  view.addLayer({ id: 'outlines', type: 'line', source, layout: rounded });
  view.addLayer({
    id: 'slip-lines',
    type: 'line',
    source,
    filter: ['get', 'steep'],
    layout: { 'line-join': 'round' },
    paint: { 'line-color': ['get', 'colour'], 'line-width': 6 },
  });

  effect(() => {
    // The largest slip is drawn last, so that it is what shows of a steep fault.
    setFeatures(view, source, patches.value.toSorted((a, b) => offsetM(a) - offsetM(b)).map(patchFeature));
    const few = patches.value.length <= 30;
    view.setPaintProperty('outlines', 'line-width', few ? 1.2 : 0.6);
    view.setPaintProperty('outlines', 'line-opacity', few ? 0.8 : patches.value.length < 1500 ? 0.2 : 0.1);
  });
  effect(() => {
    const outline = isLocal.value ? undefined : overview.value?.medium.outline;
    setFeatures(view, 'medium-edge', outline ? [lineFeature([...outline, outline[0]])] : []);
  });
  effect(() => {
    const visible = { 'slip-areas': slipShown.value, 'slip-lines': slipShown.value, outlines: layers.value.outlines };
    for (const [id, on] of Object.entries(visible)) view.setLayoutProperty(id, 'visibility', on ? 'visible' : 'none');
    view.setPaintProperty('outlines', 'line-color', themeValue('text'));
    view.setPaintProperty('medium-edge', 'line-color', themeValue('accent'));
  });
}
