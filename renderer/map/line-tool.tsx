/** Lets the user draw a line on the map, with the mouse or the keyboard. */
import { signal } from '@preact/signals';
import type { MapLibreMap, MapMouseEvent } from 'maplibre-gl';
import type { JSX } from 'preact';
import type { Place } from '../../solver/base/extent.ts';
import { formatKm } from '../../solver/base/number-text.ts';
import { isLocal } from '../state/model.ts';
import { themeValue } from '../state/theme.ts';
import { tab } from '../state/view.ts';
import { Button } from '../ui/controls.tsx';
import { addPainter, fromMap, map, project } from './handle.ts';
import { drawLabel, pathThrough, strokeWithHalo } from './ink.ts';
import { lengthKm } from './places.ts';

type Polyline = [number, number][];

interface Drawing {
  prompt: string;
  /** The line is finished as soon as it has this many points. */
  mostPoints: number;
  points: Polyline;
  resolve: (line: Polyline | undefined) => void;
}

export const drawing = signal<Drawing>();
const pointer = signal<Place>();

/** Resolves to the places of the line, or to nothing if the user gives up. */
export function drawLine(prompt: string, mostPoints = Infinity): Promise<Polyline | undefined> {
  stopDrawing();
  tab.value = 'map';
  requestAnimationFrame(() => map.peek()?.getCanvas().focus());
  return new Promise((resolve) => (drawing.value = { prompt, mostPoints, points: [], resolve }));
}

export function stopDrawing(line?: Polyline): void {
  drawing.peek()?.resolve(line);
  drawing.value = pointer.value = undefined;
}

function finish(): void {
  const points = drawing.peek()?.points ?? [];
  if (points.length >= 2) stopDrawing(points);
}

function addPoint(view: MapLibreMap, place: Place): void {
  const current = drawing.peek();
  if (!current) return;
  const last = current.points.at(-1);
  // A second click on the last point, as in a double click, ends the line.
  const [from, to] = [last && project(view, last), project(view, place)];
  if (from && Math.hypot(to[0] - from[0], to[1] - from[1]) < 5) return finish();
  const points: Polyline = [...current.points, [Number(place[0].toFixed(5)), Number(place[1].toFixed(5))]];
  drawing.value = { ...current, points };
  if (points.length >= current.mostPoints) finish();
}

function paintDrawing(context: CanvasRenderingContext2D, view: MapLibreMap): void {
  if (!drawing.value) return;
  const line = pointer.value ? [...drawing.value.points, pointer.value] : drawing.value.points;
  const pixels = line.map((place) => project(view, place));
  const path = pathThrough(pixels);
  for (const [x, y] of pixels) path.rect(x - 2.5, y - 2.5, 5, 5);
  strokeWithHalo(context, path, themeValue('accent'), 2);
  if (pixels.length < 2) return;
  const [x, y] = pixels[pixels.length - 1];
  drawLabel(context, formatKm(lengthKm(line, isLocal.value)), [x + 10, y - 10]);
}

export function attachLineTool(view: MapLibreMap): void {
  addPainter(paintDrawing);
  view.on('click', (event: MapMouseEvent) => {
    if (!drawing.peek()) return;
    // Tells the other listeners that this click is taken, even if it ends the line.
    event.preventDefault();
    addPoint(view, fromMap(event.lngLat));
  });
  let lastUse = -Infinity;
  view.on('mousedown', () => drawing.peek() && (lastUse = performance.now()));
  view.on('dblclick', (event) => performance.now() - lastUse < 700 && event.preventDefault());
  view.on('mousemove', (event) => drawing.peek() && (pointer.value = fromMap(event.lngLat)));
  view.on('move', ({ originalEvent }) => {
    if (drawing.peek() && originalEvent instanceof KeyboardEvent) pointer.value = fromMap(view.getCenter());
  });
  addEventListener('keydown', (event) => {
    const current = drawing.peek();
    if (!current || (event.key !== 'Escape' && event.target !== view.getCanvas())) return;
    if (event.key === 'Escape') stopDrawing();
    else if (event.key === 'Enter') finish();
    else if (event.key === ' ') addPoint(view, fromMap(view.getCenter()));
    else if (event.key === 'Backspace') drawing.value = { ...current, points: current.points.slice(0, -1) };
  });
}

export function LineToolBar(): JSX.Element | null {
  if (!drawing.value) return null;
  const { prompt, points, mostPoints } = drawing.value;
  return (
    <div class="floating row map-banner" role="status">
      <div class="grow">
        <p>{prompt}</p>
        <p class="hint">Keys: arrows move the map, Space adds its centre, Backspace takes a point back.</p>
      </div>
      {mostPoints > 2 && (
        <Button kind="primary" disabled={points.length < 2} onClick={finish}>
          Finish
        </Button>
      )}
      <Button onClick={() => stopDrawing()}>Cancel</Button>
    </div>
  );
}
