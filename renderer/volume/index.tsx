import './volume.css';
import { computed, effect, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { RADIANS } from '../../solver/base/angles.ts';
import { formatCount, formatLat, formatLon } from '../../solver/base/number-text.ts';
import { Legend } from '../colour/legend.tsx';
import { figureMakers } from '../state/figure.ts';
import { steady } from '../state/live-answer.ts';
import { settingsOf } from '../state/offered-fields.ts';
import { receiverCaption } from '../state/receivers.ts';
import { hasSolution } from '../state/solve.ts';
import { dominantOrientation } from '../state/source-geometry.ts';
import { studyNumber } from '../state/study.ts';
import { themeValue } from '../state/theme.ts';
import { viewError } from '../state/view-error.tsx';
import { tab } from '../state/view.ts';
import { Button, IconButton } from '../ui/controls.tsx';
import { Note } from '../ui/layout.tsx';
import { messageOf } from '../ui/text.ts';
import { LayerControls, VolumeBar } from './controls.tsx';
import { listenForGestures } from './gestures.ts';
import { isosurfaces, showLayers } from './layers.ts';
import { orbitFrom, zoomed, type Orbit } from './orbit.ts';
import { block, groundColours, groundMotion, mesh, model, slices, volume } from './samples.ts';
import { fieldShown, groundExaggeration, legends } from './scales.ts';
import { settings } from './settings.ts';
import { createStage } from './stage.ts';

const answers = [volume, ...slices, groundColours, groundMotion, mesh, isosurfaces];
const drawing = signal(false);
const failure = signal<string>();
/** A graphics card resets when a laptop wakes or changes screens, and the scene is then built anew. */
const restarts = signal(0);
const MOST_RESTARTS = 10;
const busy = computed(() => drawing.value || answers.some(({ pending }) => pending.value));

/** Faces the largest fault from its hanging wall, a little aslant. A steep one is seen from its southern side. */
const home = steady((): Orbit => {
  const { strikeDeg = 90, dipDeg = 90 } = (model.value && dominantOrientation(model.value)) ?? {};
  const fromNorth = Math.cos((strikeDeg + 90) * RADIANS) > 0;
  return orbitFrom(strikeDeg + (dipDeg > 60 && fromNorth ? 270 : 90) - 25, 27);
});
const moved = signal<Orbit>();
studyNumber.subscribe(() => (moved.value = undefined));
const move = (change: (orbit: Orbit) => Orbit): void => void (moved.value = change(moved.peek() ?? home.value));

/** What a reader of the picture must be told. */
const caption = computed(() => {
  const { ground, verticalExaggeration } = settings.value;
  const origin = model.value?.origin;
  return [
    volume.answer.value && settingsOf(volume.answer.value.spec),
    origin && `Axes from ${formatLon(origin.lon, 3)} ${formatLat(origin.lat, 3)}`,
    verticalExaggeration !== 1 && `Vertical exaggeration ${verticalExaggeration}`,
    ground && hasSolution.value && `Ground motion × ${formatCount(groundExaggeration.value)}`,
  ]
    .filter(Boolean)
    .join(' · ');
});

const volumeError = viewError(
  () => fieldShown.value && volume.answer.value && { kind: 'volume', fields: [volume.answer.value.spec] },
  'the whole volume, so its error is not estimated',
);

/** Gives the function that ends the scene. */
function startScene(canvas: HTMLCanvasElement): () => void {
  const stage = createStage(canvas, {
    onBusy: (value) => (drawing.value = value),
    onError: (error) => (failure.value = messageOf(error)),
    onLost() {
      if (restarts.peek() < MOST_RESTARTS) restarts.value++;
      else failure.value = 'The graphics card keeps resetting. Save the study and start Slipfield again.';
    },
  });
  const gestures = new AbortController();
  listenForGestures(canvas, move, gestures.signal);
  figureMakers.volume = async () => {
    while (busy.peek()) await new Promise((resolve) => setTimeout(resolve, 50));
    const pixelRatio = Math.max(2, devicePixelRatio);
    const errors = [await volumeError.caption(), settings.peek().faults ? await receiverCaption() : ''];
    return {
      layers: [stage.snapshot(pixelRatio)],
      pixelRatio,
      legends: legends.peek(),
      errors,
      credit: caption.peek(),
    };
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
    () => gestures.abort(),
    () => stage.dispose(),
  ];
  return () => stops.forEach((stop) => stop());
}

function Legends(): JSX.Element {
  const problem = failure.value ?? answers.map(({ error }) => error.value).find(Boolean);
  return (
    <div class="row volume-legends">
      {legends.value.map((legend) => (
        <Legend key={legend.title} {...legend} />
      ))}
      {problem ? (
        <Note kind="error">{problem}</Note>
      ) : (
        <p class="hint grow">
          {!hasSolution.value && 'Solve to see displacement and stress.'}
          {volumeError.text()}
        </p>
      )}
    </div>
  );
}

export default function VolumeView(): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    try {
      failure.value = undefined;
      return startScene(canvas.current!);
    } catch (error) {
      failure.value = messageOf(error);
      return undefined;
    }
  }, [restarts.value]);
  return (
    <>
      <VolumeBar />
      <div class="volume-area" aria-busy={busy}>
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
        </div>
      </div>
      <Legends />
      <div class="row map-status">
        <span class="grow ellipsis">Drag to turn · Shift and drag to pan · Scroll to zoom</span>
        {caption}
      </div>
    </>
  );
}
