import { effect } from '@preact/signals';
import type { Coordinates, ImageSource, MapLibreMap } from 'maplibre-gl';
import { wrapLongitude } from '../../solver/base/angles.ts';
import type { Extent } from '../../solver/base/extent.ts';
import { isMediumField } from '../../solver/base/fields.ts';
import { paint, type ColourScale } from '../colour/scales.ts';
import { stale } from '../state/solve.ts';
import { opacity } from '../state/view.ts';
import { ABOVE_FIELD } from './base-layers.ts';
import { AROUND_SIZE, drawnField, fieldLegend } from './field-data.ts';
import type { MapRaster } from './grid.ts';
import { toMap } from './handle.ts';

const IDS = ['field-around', 'field'] as const;

function cornersOf(extent: Extent): Coordinates {
  const [left, bottom] = toMap([extent[0], extent[1]]);
  const [right, top] = toMap([extent[2], extent[3]]);
  // An image across 180 is drawn only if its centre is within [−180, 180).
  const turn = wrapLongitude((left + right) / 2, -1e-9) - (left + right) / 2;
  return [
    [left + turn, top],
    [right + turn, top],
    [right + turn, bottom],
    [left + turn, bottom],
  ];
}

function show(view: MapLibreMap, id: (typeof IDS)[number], raster?: MapRaster, scale?: ColourScale): void {
  view.setLayoutProperty(id, 'visibility', raster && scale ? 'visible' : 'none');
  if (!raster || !scale) return;
  const image = new ImageData(paint(scale, raster.values), raster.width, raster.height);
  if (id === 'field-around') {
    // A hole for the detail, since the two would otherwise show through each other.
    for (let row = AROUND_SIZE; row < 2 * AROUND_SIZE; row++) {
      image.data.fill(0, 4 * (row * raster.width + AROUND_SIZE), 4 * (row * raster.width + 2 * AROUND_SIZE));
    }
  }
  view.getSource<ImageSource>(id)?.updateImage({ image, coordinates: cornersOf(raster.extent) });
}

export function attachFieldLayer(view: MapLibreMap): void {
  for (const id of IDS) {
    const coordinates = cornersOf([0, 0, 1, 1]);
    view.addSource(id, { type: 'image', coordinates });
    // Smoothing between pixels would blur the offset at a fault.
    const paint = { 'raster-resampling': 'nearest', 'raster-fade-duration': 0 } as const;
    view.addLayer({ id, type: 'raster', source: id, paint }, ABOVE_FIELD);
  }
  effect(() => {
    show(view, 'field', drawnField.value?.detail, fieldLegend.value?.scale);
    show(view, 'field-around', drawnField.value?.around, fieldLegend.value?.scale);
  });
  effect(() => {
    const faded = stale.value && !!drawnField.value && !isMediumField(drawnField.value.spec.name);
    for (const id of IDS) {
      view.setPaintProperty(id, 'raster-opacity', opacity.value * (faded ? 0.6 : 1));
      view.setPaintProperty(id, 'raster-saturation', faded ? -0.6 : 0);
    }
  });
}
