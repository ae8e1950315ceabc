/** Receiver faults, coloured by their Coulomb stress. */
import { effect } from '@preact/signals';
import type { Feature } from 'geojson';
import type { MapLibreMap } from 'maplibre-gl';
import { cssColour } from '../colour/scales.ts';
import { receiverLegend, shownReceivers, type Receiver } from '../state/receivers.ts';
import { themeValue } from '../state/theme.ts';
import { lineFeature, setFeatures, setLayerLegend, toMap } from './handle.ts';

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
