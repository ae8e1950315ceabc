/** The offline map, and the online tiles that the user may ask for. */
import { computed, effect, signal } from '@preact/signals';
import type { Feature } from 'geojson';
import type { FilterSpecification, MapLibreMap } from 'maplibre-gl';
import { isLocal } from '../state/model.ts';
import { notify } from '../state/notices.ts';
import { dark } from '../state/theme.ts';
import { onlineTiles, viewport } from '../state/view.ts';
import { featuresOf, sheetsOver } from './basemap-sheets.ts';
import { setFeatures } from './handle.ts';

const COLOURS = {
  light: { sea: '#cfdfe8', land: '#f6f5f0', coast: '#3f7089', border: '#777d83' },
  dark: { sea: '#0d161e', land: '#272c30', coast: '#8fa5b3', border: '#858d95' },
};

export const TILE_CREDIT = 'Map © OpenStreetMap contributors';

/** The lowest layer that is drawn over the field. */
export const ABOVE_FIELD = 'borders';

/** A view wider than this shows the coarse sheet. */
const WIDEST_FINE_DEG = 60;

const wantedSheets = computed(() => {
  if (!viewport.value || isLocal.value) return '';
  const [west, south, east, north] = viewport.value.extent;
  // With a margin, for what a drag brings into view.
  const margin = (east - west) / 3;
  if (east - west > WIDEST_FINE_DEG) return 'world';
  return sheetsOver([west - margin, south - margin, east + margin, north + margin]).join(' ');
});

export const fetchingSheets = signal(false);

async function fetchSheet(name: string, signal: AbortSignal): Promise<Feature[]> {
  return featuresOf(await (await fetch(`basemap_${name}.json`, { signal })).json());
}

export function attachBaseLayers(view: MapLibreMap): void {
  const source = 'basemap';
  const only = (id: string): { id: string; source: string; filter: FilterSpecification } => ({
    id,
    source,
    filter: ['==', ['get', 'kind'], id],
  });
  setFeatures(view, source, []);
  view.addLayer({ id: 'sea', type: 'background' });
  view.addLayer({ ...only('land'), type: 'fill', paint: { 'fill-antialias': false } });
  view.addLayer({ ...only('borders'), type: 'line', paint: { 'line-width': 0.8, 'line-dasharray': [4, 2] } });
  view.addLayer({ ...only('coasts'), type: 'line', paint: { 'line-width': 1.1 } });

  effect(() => {
    const request = new AbortController();
    const names = wantedSheets.value.split(' ').filter(Boolean);
    fetchingSheets.value = true;
    Promise.all(names.map((name) => fetchSheet(name, request.signal)))
      .then((sheets) => request.signal.aborted || setFeatures(view, source, sheets.flat()))
      .catch(
        () => request.signal.aborted || notify('The coasts could not be loaded for this part of the map.', 'warning'),
      )
      .finally(() => request.signal.aborted || (fetchingSheets.value = false));
    return () => request.abort();
  });

  effect(() => {
    const colours = COLOURS[dark.value ? 'dark' : 'light'];
    view.setPaintProperty('sea', 'background-color', isLocal.value ? colours.land : colours.sea);
    view.setPaintProperty('land', 'fill-color', colours.land);
    view.setPaintProperty('coasts', 'line-color', colours.coast);
    view.setPaintProperty('borders', 'line-color', colours.border);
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
