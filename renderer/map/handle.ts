/** What the rest of the window may use of the map. */
import { signal } from '@preact/signals';
import type { Feature } from 'geojson';
import type { GeoJSONSource, MapLibreMap } from 'maplibre-gl';
import { wrapLongitude } from '../../solver/base/angles.ts';
import { clamp } from '../../solver/base/extent.ts';
import type { LegendSpec } from '../colour/legend.tsx';
import { isLocal } from '../state/model.ts';
import { mapToPlace, placeToMap, type LngLat } from './places.ts';

/** Set once its style has loaded. It never rotates or tilts, and lives as long as the window. */
export const map = signal<MapLibreMap>();

/** From a place to MapLibre's coordinates, and back. They differ only in a model with no place on Earth. */
export const toMap = (place: readonly number[]): LngLat => placeToMap(place, isLocal.value);
export const fromMap = ({ lng, lat }: { lng: number; lat: number }): [number, number] =>
  mapToPlace([lng, lat], isLocal.value);

/** Where a place is on the screen, in CSS pixels from the map's top left. */
export function project(view: MapLibreMap, place: readonly number[]): [number, number] {
  const [lng, lat] = toMap(place);
  const { x, y } = view.project([wrapLongitude(lng, view.getCenter().lng), clamp(lat, -89, 89)]);
  return [x, y];
}

/** A line through places, in one piece across 180. */
export function lineFeature(places: readonly (readonly number[])[], properties: Feature['properties'] = {}): Feature {
  const coordinates = places.map(toMap);
  for (let i = 1; i < coordinates.length; i++)
    coordinates[i][0] = wrapLongitude(coordinates[i][0], coordinates[i - 1][0]);
  return { type: 'Feature', properties, geometry: { type: 'LineString', coordinates } };
}

/** Fills a GeoJSON source, which is made at the first call. */
export function setFeatures(view: MapLibreMap, id: string, features: Feature[]): void {
  const data = { type: 'FeatureCollection', features } as const;
  const source = view.getSource<GeoJSONSource>(id);
  if (source) void source.setData(data);
  else view.addSource(id, { type: 'geojson', data, tolerance: 0.1 });
}

/** Draws over the map in CSS pixels. It is called again when the map moves, or a signal that it read changes. */
export type Painter = (context: CanvasRenderingContext2D, view: MapLibreMap) => void;

export const painters = signal<readonly Painter[]>([]);

/** Returns the function that removes it. */
export function addPainter(painter: Painter): () => void {
  painters.value = [...painters.peek(), painter];
  return () => void (painters.value = painters.peek().filter((other) => other !== painter));
}

/** Legends of layers other than the field, by any key. They show on the map and in its picture. */
export const layerLegends = signal<Readonly<Record<string, LegendSpec | undefined>>>({});

export function setLayerLegend(key: string, legend: LegendSpec | undefined): void {
  layerLegends.value = { ...layerLegends.peek(), [key]: legend };
}
