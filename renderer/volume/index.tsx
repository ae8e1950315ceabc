import './volume.css';
import { computed, effect, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { steady } from '../analysis/live-answer.ts';
import { dominantOrientation } from '../analysis/source-geometry.ts';
import { Legend } from '../colour/legend.tsx';
import { figureMakers } from '../frame/figure.ts';
import { isDerivedField } from '../state/fields.ts';
import { hasSolution } from '../state/solve.ts';
import { studyNumber } from '../state/study.ts';
import { themeValue } from '../state/theme.ts';
import { tab } from '../state/view.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { formatCount, formatLat, formatLon, messageOf } from '../ui/format.ts';
import { Note } from '../ui/layout.tsx';
import { LayerControls, VolumeBar } from './controls.tsx';
import { listenForGestures } from './gestures.ts';
import { isosurfaces, showLayers } from './layers.ts';
import { orbitFrom, zoomed, type Orbit } from './orbit.ts';
import { block, groundColours, groundMotion, mesh, model, slices, volume } from './samples.ts';
import { groundExaggeration, legends } from './scales.ts';
import { settings } from './settings.ts';
import { createStage } from './stage.ts';

const answers = [volume, ...slices, groundColours, groundMotion, mesh, isosurfaces];
const drawing = signal(false);
const failure = signal<string>();
const busy = computed(() => drawing.value || answers.some(({ pending }) => pending.value));

/** Faces the largest fault from its hanging wall, a little aslant. A steep one is seen from its southern side. */
const home = steady((): Orbit => {
  const { strikeDeg = 90, dipDeg = 90 } = (model.value && dominantOrientation(model.value)) ?? {};
  const fromNorth = Math.cos(((strikeDeg + 90) * Math.PI) / 180) > 0;
  return orbitFrom(strikeDeg + (dipDeg > 60 && fromNorth ? 270 : 90) - 25, 27);
});
const moved = signal<Orbit>();
const move = (change: (orbit: Orbit) => Orbit): void => void (moved.value = change(moved.peek() ?? home.value));

/** What a reader of the picture must be told. */
const caption = computed(() => {
  const { ground, verticalExaggeration } = settings.value;
  const origin = model.value?.origin;
  return [
    origin && `Axes from ${formatLon(origin.lon, 3)} ${formatLat(origin.lat, 3)}`,
    verticalExaggeration !== 1 && `Vertical exaggeration ${verticalExaggeration}`,
    ground && hasSolution.value && `Ground motion × ${formatCount(groundExaggeration.value)}`,
  ]
    .filter(Boolean)
    .join(' · ');
});

/** Gives the function that ends the scene. */
function startScene(canvas: HTMLCanvasElement): () => void {
  const stage = createStage(canvas, (value) => (drawing.value = value));
  const gestures = new AbortController();
  listenForGestures(canvas, move, gestures.signal);
  figureMakers.volume = async () => {
    while (busy.peek()) await new Promise((resolve) => setTimeout(resolve, 50));
    const pixelRatio = Math.max(2, devicePixelRatio);
    return { layers: [stage.snapshot(pixelRatio)], pixelRatio, legends: legends.peek(), credit: caption.peek() };
  };
  const framing = steady(
    () =>
      block.value &&
      tab.value === 'volume' && {
        block: block.value,
        orbit: moved.value ?? home.value,
        verticalExaggeration: settings.value.verticalExaggeration,
        background: themeValue('surface'),
        ink: themeValue('muted'),
        font: `12px ${themeValue('font')}`,
      },
  );
  const stops = [
    showLayers(stage),
    effect(() => stage.frame(framing.value || undefined)),
    studyNumber.subscribe(() => (moved.value = undefined)),
    () => gestures.abort(),
    () => stage.dispose(),
  ];
  return () => stops.forEach((stop) => stop());
}

function Legends(): JSX.Element | null {
  const problem = failure.value ?? answers.map(({ error }) => error.value).find(Boolean);
  const field = volume.answer.value?.spec.name;
  if (!legends.value.length && !problem) return null;
  return (
    <div class="floating stack map-legends">
      {problem && <Note kind="error">{problem}</Note>}
      {legends.value.map((legend) => (
        <Legend key={legend.title} {...legend} />
      ))}
      {!hasSolution.value && <Note>Solve to see displacement and stress.</Note>}
      {field && isDerivedField(field) && (
        <p class="hint volume-hint">Rough near faults, except at the depths and sections that the mesh was made for.</p>
      )}
    </div>
  );
}

export default function VolumeView(): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    try {
      return startScene(canvas.current!);
    } catch (error) {
      failure.value = messageOf(error);
      return undefined;
    }
  }, []);
  return (
    <>
      <VolumeBar />
      <div class="map-area volume-area" aria-busy={busy}>
        <canvas
          ref={canvas}
          class="volume-canvas"
          tabIndex={0}
          role="img"
          aria-label="3-D scene"
          hidden={!block.value}
        />
        {!block.value && <p class="hint volume-empty">Add a source to see it in 3-D.</p>}
        <div class="map-furniture">
          <LayerControls />
          <div class="floating stack map-zoom">
            <IconButton icon="add" label="Zoom in" onClick={() => move((orbit) => zoomed(orbit, 1.25))} />
            <IconButton icon="minus" label="Zoom out" onClick={() => move((orbit) => zoomed(orbit, 0.8))} />
            <IconButton icon="fit" label="Reset the view" onClick={() => (moved.value = undefined)} />
          </div>
          <div class="floating row volume-views" role="group" aria-label="Look from">
            {(
              [
                ['Above', 180, 90],
                ['South', 180, 0],
                ['East', 90, 0],
              ] as const
            ).map(([label, azimuthDeg, elevationDeg]) => (
              <Button key={label} kind="quiet" onClick={() => (moved.value = orbitFrom(azimuthDeg, elevationDeg))}>
                {label}
              </Button>
            ))}
          </div>
          <Legends />
        </div>
      </div>
      <div class="row map-status">
        <span class="grow ellipsis">Drag to turn · Shift and drag to pan · Scroll to zoom</span>
        {caption}
      </div>
    </>
  );
}
