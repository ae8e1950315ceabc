import type { JSX } from 'preact';
import { formatNumber, rounded } from '../../solver/base/number-text.ts';
import { AXES, type Axis } from '../../solver/base/vector.ts';
import { RangeFields } from '../colour/range-fields.tsx';
import { offeredFields, offeredSpec } from '../state/offered-fields.ts';
import { hasSolution, result } from '../state/solve.ts';
import { bound, Button, Checkbox, NumberField, OptionalNumber, Select, Slider } from '../ui/controls.tsx';
import { Popover } from '../ui/popover.tsx';
import { sidesKm } from './block.ts';
import { block, slicePoint, sliceStepKm } from './samples.ts';
import { fieldLegend, groundExaggeration, isoValues, meshLevels } from './scales.ts';
import { change, settings } from './settings.ts';

const LAYERS = [
  ['volume', 'Volume'],
  ['slices', 'Slices'],
  ['isosurface', 'Isosurface'],
  ['ground', 'Ground'],
  ['faults', 'Faults'],
  ['mesh', 'Mesh'],
] as const;

function BoxSettings(): JSX.Element | null {
  if (!block.value) return null;
  const field = bound(settings.value, change);
  const [eastKm, northKm, downKm] = sidesKm(block.value);
  return (
    <>
      <Slider
        label="Width"
        text={`${formatNumber(eastKm)} × ${formatNumber(northKm)} km`}
        min={0.2}
        max={3}
        step={0.1}
        {...field('width')}
      />
      <OptionalNumber
        label="Bottom"
        unit="km"
        min={0.001}
        max={6371}
        placeholder={formatNumber(downKm)}
        {...field('depthKm')}
      />
      <NumberField label="Vertical exaggeration" min={0.1} max={20} {...field('verticalExaggeration')} />
    </>
  );
}

export function VolumeBar(): JSX.Element {
  const shown = settings.value;
  return (
    <div class="row map-bar" role="toolbar" aria-label="3-D view">
      <Select
        bare
        label="Field in 3-D"
        options={offeredFields.value}
        value={offeredSpec(shown.field, false).name}
        disabled={!hasSolution.value}
        onChange={(field) => change({ field, range: undefined })}
      />
      <div class="row volume-layers" role="group" aria-label="Layers">
        {LAYERS.map(([layer, label]) => (
          <Button
            key={layer}
            kind="quiet"
            disabled={!hasSolution.value && layer !== 'faults'}
            pressed={shown[layer]}
            onClick={() => change({ [layer]: !shown[layer] })}
          >
            {label}
          </Button>
        ))}
      </div>
      <span class="grow" />
      <Popover label="Colours" icon="sliders">
        {fieldLegend.value && <RangeFields legend={fieldLegend.value} onChange={(range) => change({ range })} />}
        <Button pressed={!shown.range} onClick={() => change({ range: undefined })}>
          Automatic
        </Button>
        {result.value?.hasUniform && (
          <Checkbox
            label="Difference from the half-space"
            value={shown.difference}
            onChange={(difference) => change({ difference, range: undefined })}
          />
        )}
      </Popover>
      <Popover label="Box" icon="fit">
        <BoxSettings />
      </Popover>
    </div>
  );
}

const SLICE_NAMES = ['East', 'North', 'Depth'];

function SliceSlider({ axis }: { axis: Axis }): JSX.Element | null {
  if (!block.value || !slicePoint.value) return null;
  const { slicesShown, slicesKm } = settings.value;
  const { lower, upper } = block.value;
  const [low, high] = axis === 2 ? [0, -lower[2]] : [lower[axis], upper[axis]];
  const step = sliceStepKm(block.value, axis);
  const km = axis === 2 ? -slicePoint.value[2] : slicePoint.value[axis];
  return (
    <div class="row volume-slice">
      <input
        type="checkbox"
        aria-label={`Show the ${SLICE_NAMES[axis].toLowerCase()} slice`}
        checked={slicesShown[axis]}
        onChange={() => change({ slicesShown: slicesShown.with(axis, !slicesShown[axis]) })}
      />
      <Slider
        label={`${SLICE_NAMES[axis]} slice`}
        text={`${formatNumber(km, 4)} km`}
        min={rounded(Math.ceil(low / step) * step, 12)}
        max={high}
        step={step}
        value={km}
        onChange={(to) => change({ slicesKm: slicesKm.with(axis, to), slicesShown: slicesShown.with(axis, true) })}
      />
    </div>
  );
}

/** The handles of the layers that are shown. */
export function LayerControls(): JSX.Element | null {
  const shown = settings.value;
  const [isoValue, opposite] = isoValues.value;
  const levels = meshLevels.value;
  const field = bound(shown, change);
  if (!hasSolution.value) return null;
  return (
    <div class="floating stack volume-controls">
      {shown.volume && <Slider label="Volume opacity" min={0} max={1} step={0.02} {...field('density')} />}
      {shown.slices && AXES.map((axis) => <SliceSlider key={axis} axis={axis} />)}
      {shown.isosurface && (
        <Slider
          label="Isosurface at"
          text={`${opposite ? '±' : ''}${formatNumber(isoValue)} ${fieldLegend.value?.unit ?? ''}`}
          {...{ min: 0.01, max: 1, step: 0.01 }}
          {...field('isoShare')}
        />
      )}
      {shown.ground && (
        <OptionalNumber
          label="Ground exaggeration"
          min={0}
          max={1e12}
          {...field('groundExaggeration')}
          value={groundExaggeration.value}
        />
      )}
      {levels && !shown.slices && (
        <Slider
          label="Mesh from level"
          text={`${levels.from} of ${levels.finest}`}
          {...{ min: levels.coarsest, max: levels.finest, step: 1 }}
          value={levels.from}
          onChange={(coarsestLevel) => change({ coarsestLevel })}
        />
      )}
    </div>
  );
}
