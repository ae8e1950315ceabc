/** Fault patches on the map, for sources and receivers alike. */
import type { Feature } from 'geojson';
import type { AddLayerObject, ExpressionSpecification } from 'maplibre-gl';
import type { PatchOutline } from '../../solver/sources/overview.ts';
import type { LegendSpec } from '../colour/legend.tsx';
import { cssColour } from '../colour/scales.ts';
import { lineFeature, toMap } from './handle.ts';

/** Patches coloured by a value, or none without a legend. The highest is drawn last, so that it is what shows of a steep fault. */
export function patchFeatures<P extends PatchOutline>(
  all: P[],
  valueOf: (patch: P) => number,
  legend?: LegendSpec,
): Feature[] {
  const featureOf = (patch: P): Feature => {
    const ring = [...patch.corners, patch.corners[0]];
    const properties = { colour: cssColour(legend!.scale, valueOf(patch)), steep: patch.dipDeg > 75 };
    // Seen from above, a vertical patch has no area, and a polygon without one is not drawn at all.
    if (properties.steep) return lineFeature(ring, properties);
    return { type: 'Feature', properties, geometry: { type: 'Polygon', coordinates: [ring.map(toMap)] } };
  };
  return legend ? all.toSorted((a, b) => valueOf(a) - valueOf(b)).map(featureOf) : [];
}

/** The two layers that draw them. */
export function patchLayers(
  name: string,
  source: string,
  opacity: number,
): [areas: AddLayerObject, lines: AddLayerObject] {
  const colour: ExpressionSpecification = ['get', 'colour'];
  const fill = { 'fill-color': colour, 'fill-opacity': opacity };
  const line = { layout: { 'line-join': 'round' }, paint: { 'line-color': colour, 'line-width': 6 } } as const;
  return [
    { id: `${name}-areas`, type: 'fill', source, filter: ['!', ['get', 'steep']], paint: fill },
    { id: `${name}-lines`, type: 'line', source, filter: ['get', 'steep'], ...line },
  ];
}
