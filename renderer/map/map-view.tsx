import './map.css';
import { computed, effect, signal } from '@preact/signals';
import type { MapLibreMap } from 'maplibre-gl';
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Legend } from '../colour/legend.tsx';
import { figureMakers, type Figure } from '../state/figure.ts';
import { isLocal, reading } from '../state/model.ts';
import { receiverCaption } from '../state/receivers.ts';
import { atStart } from '../state/study.ts';
import { fitMap, fitRequest, onlineTiles } from '../state/view.ts';
import { IconButton } from '../ui/controls.tsx';
import { Note } from '../ui/layout.tsx';
import { messageOf } from '../ui/text.ts';
import { fetchingSheets, TILE_CREDIT } from './base-layers.ts';
import { createMap } from './create-map.ts';
import { slipLegend } from './fault-layers.ts';
import { fieldError, fieldLegend, sampling } from './field-data.ts';
import { layerLegends, map } from './handle.ts';
import { drawing, LineToolBar } from './line-tool.tsx';
import { MapBar } from './map-bar.tsx';
import { mapError, MapErrorNote } from './map-error.tsx';
import { StatusBar } from './status-bar.tsx';

const legends = computed(() =>
  [fieldLegend.value, slipLegend.value, ...Object.values(layerLegends.value)].filter((legend) => !!legend),
);
const credit = computed(() => (onlineTiles.value && !isLocal.value ? TILE_CREDIT : undefined));

const rendering = signal(true);
const busy = computed(
  () => rendering.value || sampling.value || fetchingSheets.value || reading.value || !!fitRequest.value,
);

effect(() => {
  map.value?.on('render', () => (rendering.value = true));
  map.value?.on('dataloading', () => (rendering.value = true));
  map.value?.on('idle', () => (rendering.value = false));
});

async function takePicture(overlay: HTMLCanvasElement): Promise<Figure> {
  const view = map.peek();
  if (!view) throw new Error('There is no map to take a picture of.');
  do {
    view.triggerRepaint();
    await view.once('idle');
  } while (sampling.peek());
  const errors = [await mapError.caption(), await receiverCaption()];
  return {
    errors,
    layers: [view.getCanvas(), overlay],
    pixelRatio: view.getPixelRatio(),
    legends: legends.peek(),
    credit: credit.peek(),
  };
}

interface MapViewProps {
  /** Adds the layers of the features, once the map has its own. */
  attachLayers: (view: MapLibreMap) => void;
  /** Cards that float over the map. */
  children: ComponentChildren;
}

export function MapView({ attachLayers, children }: MapViewProps): JSX.Element {
  const container = useRef<HTMLDivElement>(null);
  const overlay = useRef<HTMLCanvasElement>(null);
  const [failure, setFailure] = useState<string>();
  const wanted = !atStart.value;
  const created = useRef(false);
  useEffect(() => {
    if (!wanted || created.current) return;
    created.current = true;
    figureMakers.map = () => takePicture(overlay.current!);
    try {
      createMap(container.current!, overlay.current!, attachLayers);
    } catch (error) {
      setFailure(`The map needs WebGL 2, which did not start. Solving and exports still work. ${messageOf(error)}`);
    }
  }, [wanted]);
  const problem = failure ?? fieldError.value;
  return (
    <>
      <MapBar />
      <div class={`map-area ${drawing.value ? 'drawing' : ''}`} aria-busy={busy.value}>
        <div class="map-canvas" ref={container} />
        <canvas class="map-overlay" ref={overlay} />
        <div class="map-furniture">
          <div class="floating stack map-zoom">
            <IconButton icon="add" label="Zoom in" onClick={() => map.value?.zoomIn()} />
            <IconButton icon="minus" label="Zoom out" onClick={() => map.value?.zoomOut()} />
            <IconButton icon="fit" label="Show the whole study" onClick={() => fitMap('study', 0)} />
          </div>
          {(legends.value.length > 0 || problem || credit.value) && (
            <div class="floating stack map-legends">
              {problem && <Note kind="error">{problem}</Note>}
              {legends.value.map((legend) => (
                <Legend key={legend.title} {...legend} />
              ))}
              <MapErrorNote />
              {credit.value && <p class="hint">{credit.value}</p>}
            </div>
          )}
          {children}
          <LineToolBar />
        </div>
      </div>
      <StatusBar />
    </>
  );
}
