/** The sources' patches, in outline and coloured by slip. */
import { computed, effect } from '@preact/signals';
import type { Feature } from 'geojson';
import type { MapLibreMap } from 'maplibre-gl';
import { isMediumField } from '../../solver/base/fields.ts';
import type { Position } from '../../solver/earth/slip-model.ts';
import type { PatchOutline } from '../../solver/sources/overview.ts';
import { offsetM, slipLegendOf } from '../colour/slip.ts';
import { overview } from '../state/model.ts';
import { hasSolution } from '../state/solve.ts';
import { themeValue } from '../state/theme.ts';
import { layers, shownField } from '../state/view.ts';
import { ABOVE_FIELD } from './base-layers.ts';
import { setFeatures, toMap } from './handle.ts';
import { patchFeatures, patchLayers } from './patch-layers.ts';

const patches = computed(() => overview.value?.sources.flatMap((source) => source.patches) ?? []);

/** Until there is a field to show, the slip is the picture. */
export const slipIsAlone = computed(() => !hasSolution.value && !isMediumField(shownField.value.name));
const slipShown = computed(() => layers.value.slip || slipIsAlone.value);

export const slipLegend = computed(() =>
  slipShown.value && patches.value.length ? slipLegendOf(patches.value) : undefined,
);

/** Each edge once: firm where the fault meets the ground or stands upright, and faint elsewhere, to spare the field. */
function outlineFeatures(all: PatchOutline[]): Feature[] {
  const edges = new Map<string, { ends: Position[]; firm: boolean }>();
  for (const { corners, dipDeg } of all) {
    corners.forEach((from, i) => {
      const ends = [from, corners[(i + 1) % corners.length]];
      const key = ends
        .map(([x, y]) => `${x.toFixed(4)} ${y.toFixed(4)}`)
        .sort()
        .join();
      const firm = dipDeg > 88 || ends.every(([, , depthKm]) => depthKm < 0.05) || !!edges.get(key)?.firm;
      edges.set(key, { ends, firm });
    });
  }
  const faint = { width: 0.6, opacity: all.length <= 30 ? 0.7 : all.length < 1500 ? 0.14 : 0.08 };
  return [true, false].map((firm) => ({
    type: 'Feature',
    properties: firm ? { width: 1.1, opacity: 0.9 } : faint,
    geometry: {
      type: 'MultiLineString',
      coordinates: [...edges.values()].filter((edge) => edge.firm === firm).map(({ ends }) => ends.map(toMap)),
    },
  }));
}

export function attachFaultLayers(view: MapLibreMap): void {
  const source = 'patches';
  setFeatures(view, source, []);
  setFeatures(view, 'outlines', []);
  const [areas, lines] = patchLayers('slip', source, 0.8);
  view.addLayer(areas, ABOVE_FIELD);
  view.addLayer({
    id: 'outlines',
    type: 'line',
    source: 'outlines',
    paint: { 'line-width': ['get', 'width'], 'line-opacity': ['get', 'opacity'] },
  });
  view.addLayer(lines);

  effect(() => setFeatures(view, source, patchFeatures(patches.value, offsetM, slipLegend.value)));
  const outlined = computed(() => layers.value.outlines);
  effect(() => setFeatures(view, 'outlines', outlined.value ? outlineFeatures(patches.value) : []));
  effect(() => void view.setPaintProperty('outlines', 'line-color', themeValue('text')));
}
