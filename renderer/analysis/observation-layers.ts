/** GNSS arrows with their error ellipses, and line-of-sight dots. */
import { effect } from '@preact/signals';
import type { Feature } from 'geojson';
import type { MapLibreMap } from 'maplibre-gl';
import { RADIANS } from '../../solver/base/angles.ts';
import type { GnssResidual } from '../../solver/fields/misfit.ts';
import { cssColour } from '../colour/scales.ts';
import { project, setFeatures, setLayerLegend, toMap } from '../map/handle.ts';
import { addArrow, strokeWithHalo, type Pixel } from '../map/ink.ts';
import { display, PARTS, type Part } from '../state/analysis-display.ts';
import { themeValue } from '../state/theme.ts';
import { arrowKeyM, arrowM, dotLegend, dotPart, sightings, stations, valuesM, vertical } from './observations.ts';

export const KEY_PX = 40;
/** Standard deviations to 95% confidence, in one dimension. */
const SIGMAS = 1.96;

export const partColour = (part: Part): string =>
  themeValue({ observed: 'text', modelled: 'series-1', residual: 'series-3' }[part]);

function addUncertainty(path: Path2D, { ellipse, sigmaM }: GnssResidual, [x, y]: Pixel, pixelsPerM: number): void {
  if (vertical.value) {
    const reach = SIGMAS * sigmaM[2] * pixelsPerM;
    if (reach > 1) path.rect(x - 2, y - reach, 4, 2 * reach);
  } else if (ellipse && ellipse.semiMajorM * pixelsPerM > 1) {
    const [major, minor] = [ellipse.semiMajorM * pixelsPerM, ellipse.semiMinorM * pixelsPerM];
    const turn = (ellipse.azimuthDeg - 90) * RADIANS;
    path.moveTo(x + major * Math.cos(turn), y + major * Math.sin(turn));
    path.ellipse(x, y, major, minor, turn, 0, 2 * Math.PI);
  }
}

export function addCross(path: Path2D, [x, y]: Pixel): void {
  for (const slant of [-3.5, 3.5]) {
    path.moveTo(x - 3.5, y - slant);
    path.lineTo(x + 3.5, y + slant);
  }
}

export function paintStations(context: CanvasRenderingContext2D, view: MapLibreMap): void {
  if (!stations.value.length) return;
  const pixelsPerM = KEY_PX / arrowKeyM.value;
  const placed = stations.value.map((station) => ({ station, at: project(view, [station.lon, station.lat]) }));
  const parts = PARTS.filter((part) => display.value.arrows.includes(part));
  parts.forEach((part, order) => {
    const [arrows, ellipses] = [new Path2D(), new Path2D()];
    // Upright arrows would hide one another.
    const aside = vertical.value ? 5 * (order - (parts.length - 1) / 2) : 0;
    for (const { station, at } of placed) {
      const [right, up] = arrowM(station, part).map((metres) => metres * pixelsPerM);
      if (!station.used || Number.isNaN(right + up)) continue;
      const [x, y] = [at[0] + aside, at[1]];
      addArrow(arrows, [x, y], [right, -up]);
      if (part !== 'modelled') addUncertainty(ellipses, station, [x + right, y - up], pixelsPerM);
    }
    strokeWithHalo(context, ellipses, partColour(part), 0.7);
    strokeWithHalo(context, arrows, partColour(part), 1.5);
  });
  const [sites, suspects] = [new Path2D(), new Path2D()];
  for (const { station, at } of placed) {
    if (station.suspect) addCross(suspects, at);
    else sites.rect(at[0] - 0.75, at[1] - 0.75, 1.5, 1.5);
  }
  strokeWithHalo(context, sites, themeValue('text'), 1.5);
  strokeWithHalo(context, suspects, themeValue('error'), 1.75);
}

const MOST_OUTLINED = 600;

export function attachSightings(view: MapLibreMap): void {
  const id = 'sightings';
  setFeatures(view, id, []);
  view.addLayer({ id, type: 'circle', source: id, paint: { 'circle-color': ['get', 'colour'] } });
  effect(() => {
    const legend = dotLegend.value;
    const features = sightings.value.flatMap((row): Feature[] => {
      const [value] = valuesM(row, dotPart.value);
      if (!legend || !Number.isFinite(value)) return [];
      const properties = { colour: cssColour(legend.scale, value), suspect: !!row.suspect };
      return [{ type: 'Feature', properties, geometry: { type: 'Point', coordinates: toMap([row.lon, row.lat]) } }];
    });
    const few = features.length <= MOST_OUTLINED;
    setFeatures(view, id, features);
    view.setPaintProperty(id, 'circle-radius', few ? 4 : 3);
    view.setPaintProperty(id, 'circle-stroke-width', ['case', ['get', 'suspect'], 2, few ? 0.5 : 0]);
    view.setPaintProperty(id, 'circle-stroke-color', themeValue('muted'));
    setLayerLegend(id, legend);
  });
}
