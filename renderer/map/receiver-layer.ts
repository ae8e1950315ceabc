/** Receiver faults, coloured by their Coulomb stress. */
import { effect } from '@preact/signals';
import type { LineLayerSpecification, MapLibreMap } from 'maplibre-gl';
import { receiverLegend, shownReceivers } from '../state/receivers.ts';
import { themeValue } from '../state/theme.ts';
import { setFeatures, setLayerLegend } from './handle.ts';
import { patchFeatures, patchLayers } from './patch-layers.ts';

export function attachReceivers(view: MapLibreMap): void {
  const source = 'receivers';
  const paint: LineLayerSpecification['paint'] = { 'line-width': ['case', ['get', 'steep'], 8, 2] };
  setFeatures(view, source, []);
  view.addLayer({ id: 'receiver-edges', type: 'line', source, layout: { 'line-join': 'round' }, paint });
  for (const layer of patchLayers('receiver', source, 1)) view.addLayer(layer);
  effect(() => {
    const legend = receiverLegend.value;
    const features = patchFeatures(shownReceivers.value, ({ coulombMPa }) => coulombMPa, legend);
    setFeatures(view, source, features);
    view.setPaintProperty('receiver-edges', 'line-color', themeValue('text'));
    setLayerLegend(source, legend);
  });
}
