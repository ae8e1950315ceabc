/** Fault traces, and the card that describes the one that was picked. */
import { computed, effect, signal } from '@preact/signals';
import type { MapLibreMap, MapMouseEvent } from 'maplibre-gl';
import type { JSX } from 'preact';
import { formatLength } from '../../solver/base/number-text.ts';
import type { TraceLayer } from '../../solver/results/trace-layers.ts';
import { sourceFromTrace } from '../dialogs/source-dialog.tsx';
import { isLocal, traceLayers } from '../state/model.ts';
import { study } from '../state/study.ts';
import { dark, themeValue } from '../state/theme.ts';
import { layers } from '../state/view.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { Facts } from '../ui/layout.tsx';
import { addPainter, lineFeature, project, setFeatures } from './handle.ts';
import { pathThrough, strokeWithHalo } from './ink.ts';
import { lengthKm } from './places.ts';

export type Trace = TraceLayer['lines'][number];

export const pickedTrace = signal<Trace>();

const REACH_PX = 6;

const hiddenLayers = computed(() => study.value.traces.map(({ hidden }) => (hidden ? 'x' : '-')).join(''));
const shownTraces = computed(() =>
  isLocal.value || !layers.value.traces
    ? []
    : traceLayers.value.flatMap(({ index, lines }) => (hiddenLayers.value[index] === 'x' ? [] : lines)),
);

function traceAt(view: MapLibreMap, { point: { x, y } }: MapMouseEvent): Trace | undefined {
  if (!shownTraces.peek().length) return undefined;
  // The nearest wins where several are within reach.
  for (const reach of [1, 3, REACH_PX]) {
    const box: [[number, number], [number, number]] = [
      [x - reach, y - reach],
      [x + reach, y + reach],
    ];
    const [feature] = view.queryRenderedFeatures(box, { layers: ['traces'] });
    if (feature) return shownTraces.peek()[feature.properties.index];
  }
  return undefined;
}

export function attachTraces(view: MapLibreMap): void {
  setFeatures(view, 'traces', []);
  view.addLayer({ id: 'traces', type: 'line', source: 'traces', layout: { 'line-join': 'round' } });
  view.setPaintProperty('traces', 'line-width', 1.2);
  effect(() => void view.setPaintProperty('traces', 'line-color', dark.value ? '#5fd0a0' : '#0b6b47'));
  effect(() => {
    setFeatures(
      view,
      'traces',
      shownTraces.value.map(({ points }, index) => lineFeature(points, { index })),
    );
    if (!shownTraces.value.includes(pickedTrace.peek()!)) pickedTrace.value = undefined;
  });
  addPainter((context) => {
    const pixels = pickedTrace.value?.points.map((place) => project(view, place));
    if (pixels) strokeWithHalo(context, pathThrough(pixels), themeValue('accent'), 3.5);
  });
  view.on('click', (event) => event.defaultPrevented || (pickedTrace.value = traceAt(view, event)));
  view.on('mousemove', (event) => (view.getCanvasContainer().style.cursor = traceAt(view, event) ? 'pointer' : ''));
}

export function TraceCard(): JSX.Element | null {
  const trace = pickedTrace.value;
  if (!trace) return null;
  const close = (): void => void (pickedTrace.value = undefined);
  return (
    <section
      class="floating stack map-card"
      aria-label="Picked trace"
      onKeyDown={({ key }) => key === 'Escape' && close()}
    >
      <div class="row item-head">
        <h3 class="grow ellipsis" title={trace.name}>
          {trace.name || 'Unnamed trace'}
        </h3>
        <IconButton icon="close" label="Close" onClick={close} />
      </div>
      <Facts
        facts={[['Length', formatLength(1000 * lengthKm(trace.points, false))], ...Object.entries(trace.attributes)]}
      />
      <Button kind="primary" onClick={async () => (await sourceFromTrace(trace.points, trace.name)) && close()}>
        Make it a source…
      </Button>
    </section>
  );
}
