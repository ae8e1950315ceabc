/** The offline map, and the online tiles that the user may ask for. */
import { effect } from '@preact/signals';
import type { MapLibreMap } from 'maplibre-gl';
import { isLocal } from '../state/model.ts';
import { dark } from '../state/theme.ts';
import { onlineTiles } from '../state/view.ts';

const COLOURS = {
  light: { sea: '#cfdfe8', land: '#f6f5f0', coast: '#4d6673', border: '#777d83' },
  dark: { sea: '#0d161e', land: '#272c30', coast: '#8fa5b3', border: '#858d95' },
};

export const TILE_CREDIT = 'Map © OpenStreetMap contributors';

/** The lowest layer that is drawn over the field. */
export const ABOVE_FIELD = 'borders';

export function attachBaseLayers(view: MapLibreMap): void {
  const source = 'basemap';
  view.addSource(source, { type: 'geojson', data: new URL('basemap.json', location.href).href, maxzoom: 10 });
  const isLand = ['==', ['geometry-type'], 'Polygon'] as never;
  view.addLayer({ id: 'sea', type: 'background' });
  view.addLayer({ id: 'land', type: 'fill', source, filter: isLand, paint: { 'fill-antialias': false } });
  view.addLayer({
    id: 'borders',
    type: 'line',
    source,
    filter: ['!', isLand],
    paint: { 'line-width': 0.8, 'line-dasharray': [4, 2] },
  });
  view.addLayer({ id: 'coasts', type: 'line', source, filter: isLand, paint: { 'line-width': 0.8 } });

  effect(() => {
    const colours = COLOURS[dark.value ? 'dark' : 'light'];
    view.setPaintProperty('sea', 'background-color', isLocal.value ? colours.land : colours.sea);
    view.setPaintProperty('land', 'fill-color', colours.land);
    view.setPaintProperty('coasts', 'line-color', colours.coast);
    view.setPaintProperty('borders', 'line-color', colours.border);
    for (const id of ['land', 'coasts', 'borders']) {
      view.setLayoutProperty(id, 'visibility', isLocal.value ? 'none' : 'visible');
    }
  });

  effect(() => {
    if (!onlineTiles.value || isLocal.value) return undefined;
    const tiles = ['https://tile.openstreetmap.org/{z}/{x}/{y}.png'];
    view.addSource('online', { type: 'raster', tiles, tileSize: 256, maxzoom: 19 });
    const order = view.getLayersOrder();
    view.addLayer({ id: 'online', type: 'raster', source: 'online' }, order[order.indexOf('land') + 1]);
    return () => void view.removeLayer('online').removeSource('online');
  });
}
