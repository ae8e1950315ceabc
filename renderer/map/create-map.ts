import 'maplibre-gl/dist/maplibre-gl.css';
import { effect, signal } from '@preact/signals';
import { MapLibreMap, setWorkerUrl } from 'maplibre-gl';
import { clamp, type Extent } from '../../solver/base/extent.ts';
import { isLocal, overview, reading, traceLayers } from '../state/model.ts';
import { fitRequest, viewport } from '../state/view.ts';
import { paintArrows } from './arrows.ts';
import { attachBaseLayers } from './base-layers.ts';
import { attachContours } from './contour-layer.ts';
import { attachFaultLayers } from './fault-layers.ts';
import { followField } from './field-data.ts';
import { attachFieldLayer } from './field-layer.ts';
import { paintGraticule, paintScaleBar } from './graticule.ts';
import { addPainter, fromMap, map, painters, toMap } from './handle.ts';
import { attachLineTool } from './line-tool.tsx';
import { paintMediumEdge } from './medium-edge.ts';
import { mapExtentOf } from './places.ts';
import { attachReceivers } from './receiver-layer.ts';
import { attachCursor } from './status-bar.tsx';
import { attachTraces } from './trace-layer.ts';

const WORLD: Extent = [-170, -55, 190, 70];

function studyExtent(): Extent {
  const { extent, medium, sources } = overview.peek() ?? {};
  if (extent && sources?.length) {
    // The study's extent is that of an export, with more far field than a first look needs.
    const [dx, dy] = [0.14 * (extent[2] - extent[0]), 0.14 * (extent[3] - extent[1])];
    return [extent[0] + dx, extent[1] + dy, extent[2] - dx, extent[3] - dy];
  }
  const places = medium?.outline ?? traceLayers.peek().flatMap(({ lines }) => lines.flatMap(({ points }) => points));
  if (extent || !places.length) return extent ?? WORLD;
  const [west, south, east, north] = mapExtentOf(places, false);
  const margin = 0.15 * Math.max(east - west, north - south);
  return [west - margin, south - margin, east + margin, north + margin];
}

function followCamera(view: MapLibreMap): void {
  const rest = (): void => {
    const { clientWidth: width, clientHeight: height } = view.getCanvas();
    const [west, north] = fromMap(view.unproject([0, 0]));
    const [east, south] = fromMap(view.unproject([width, height]));
    viewport.value = { extent: [west, south, east, north], width, height };
  };
  view.on('moveend', rest);
  rest();

  let wasLocal = isLocal.peek();
  effect(() => {
    if (reading.value) return;
    // The old view means nothing once places have changed from degrees to km, or back.
    const request =
      fitRequest.value ?? (isLocal.value === wasLocal ? undefined : { target: 'study' as const, padding: 0 });
    wasLocal = isLocal.value;
    if (!request) return;
    fitRequest.value = undefined;
    const [west, south, east, north] = request.target === 'study' ? studyExtent() : request.target;
    const [left, bottom, right, top] = [...toMap([west, south]), ...toMap([east, north])];
    const padding = Math.min(request.padding, view.getCanvas().clientHeight / 4);
    view.fitBounds([left, clamp(bottom, -85, 85), right, clamp(top, -85, 85)], {
      padding,
      animate: false,
      maxZoom: 17,
    });
  });
}

function paintOverlay(view: MapLibreMap, canvas: HTMLCanvasElement): void {
  const frame = signal(0);
  let moved = false;
  view.on('move', () => (moved = true));
  // In step with the map's own drawing, so that the two do not slide over each other.
  view.on('render', () => {
    if (moved) frame.value++;
    moved = false;
  });
  const context = canvas.getContext('2d')!;
  effect(() => {
    void frame.value;
    const { width, height, clientWidth } = view.getCanvas();
    Object.assign(canvas, { width, height });
    context.scale(width / clientWidth, width / clientWidth);
    for (const painter of painters.value) {
      context.save();
      painter(context, view);
      context.restore();
    }
  });
}

/** `attachMore` adds layers above the map’s own. */
export function createMap(
  container: HTMLElement,
  overlay: HTMLCanvasElement,
  attachMore: (view: MapLibreMap) => void,
): void {
  setWorkerUrl(new URL('maplibre-gl-worker.mjs', location.href).href);
  const view = new MapLibreMap({
    container,
    style: { version: 8, sources: {}, layers: [], transition: { duration: 0 } },
    bounds: [...WORLD],
    attributionControl: false,
    dragRotate: false,
    maxPitch: 0,
    maxZoom: 20,
    fadeDuration: 0,
    // Tiles then load as images, which is all that the content policy allows from elsewhere.
    refreshExpiredTiles: false,
    canvasContextAttributes: { preserveDrawingBuffer: true },
  });
  view.touchZoomRotate.disableRotation();
  view.keyboard.disableRotation();
  view.once('load', () => {
    attachBaseLayers(view);
    attachFieldLayer(view);
    attachContours(view);
    attachFaultLayers(view);
    addPainter(paintMediumEdge);
    addPainter(paintGraticule);
    addPainter(paintArrows);
    // Before the others that listen for clicks, since it takes those that it uses.
    attachLineTool(view);
    attachTraces(view);
    attachCursor(view);
    attachReceivers(view);
    attachMore(view);
    addPainter(paintScaleBar);
    followCamera(view);
    followField();
    paintOverlay(view, overlay);
    map.value = view;
  });
}
