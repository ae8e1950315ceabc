/** The choice of field, colours and layers, above the map. */
import type { JSX } from 'preact';
import type { Interval } from '../../solver/base/extent.ts';
import { describeField, isDisplacementField, isMediumField, isSolvedFor } from '../../solver/base/fields.ts';
import type { FieldName } from '../../solver/base/fields.ts';
import { colourRangeOf } from '../colour/field-palette.ts';
import { RangeFields } from '../colour/range-fields.tsx';
import { isLocal } from '../state/model.ts';
import { PLAIN_FIELDS } from '../state/offered-fields.ts';
import { hasSolution } from '../state/solve.ts';
import * as view from '../state/view.ts';
import { boundTo, Button, Checkbox, NumberField, OptionalNumber, Segmented, Select, Slider } from '../ui/controls.tsx';
import { Popover } from '../ui/popover.tsx';
import { usedArrowKeyM } from './arrows.ts';
import { usedContourStep } from './contour-layer.ts';
import { slipIsAlone } from './fault-layers.ts';
import { drawnField, fieldLegend } from './field-data.ts';

const MAIN_FIELDS: { value: FieldName; label: string }[] = [
  { value: 'east', label: 'East' },
  { value: 'north', label: 'North' },
  { value: 'up', label: 'Up' },
  { value: 'magnitude', label: 'Magnitude' },
  { value: 'mu', label: 'Medium' },
];

/** Deep enough to be below the soil, and shallow enough to show basins. */
export const MEDIUM_DEPTH_KM = 1;

function choose(name: FieldName): void {
  const from = view.shownField.peek();
  const sameKind = [isDisplacementField, isMediumField].every((is) => is(name) === is(from.name));
  const depthKm = sameKind ? view.depthKm.peek() : isMediumField(name) ? MEDIUM_DEPTH_KM : 0;
  view.showField({ name, compare: isSolvedFor(name) ? from.compare : undefined }, depthKm);
}

function ColourSettings(): JSX.Element {
  const [legend, drawn] = [fieldLegend.value, drawnField.value];
  const percent = `${Math.round(100 * view.opacity.value)}%`;
  const setRange = (range: Interval): void => void (view.fixedRange.value = range);
  return (
    <>
      {legend && <RangeFields legend={legend} onChange={setRange} />}
      {drawn && (
        <div class="columns">
          <Button pressed={!view.fixedRange.value} onClick={() => (view.fixedRange.value = undefined)}>
            Automatic
          </Button>
          <Button onClick={() => setRange(colourRangeOf(drawn.spec, drawn.info, drawn.detail.values))}>
            Fit this view
          </Button>
        </div>
      )}
      <Slider label="Opacity" min={0} max={1} step={0.05} text={percent} {...boundTo(view.opacity)} />
    </>
  );
}

function LayerSettings(): JSX.Element {
  const layers = view.layers.value;
  const toggle = (key: keyof typeof layers, label: string, forced = false): JSX.Element => (
    <Checkbox
      label={label}
      value={layers[key] || forced}
      disabled={forced}
      onChange={(on) => (view.layers.value = { ...layers, [key]: on })}
    />
  );
  const automatic = (value: number | undefined): string => (value ? `Automatic: ${value}` : 'Automatic');
  return (
    <>
      {toggle('arrows', 'Arrows of horizontal displacement')}
      {layers.arrows && (
        <OptionalNumber
          label="Arrow in the key"
          unit="m"
          above={0}
          placeholder={automatic(usedArrowKeyM.value)}
          {...boundTo(view.arrowKeyM)}
        />
      )}
      {toggle('contours', 'Contours')}
      {layers.contours && (
        <OptionalNumber
          label="Contour interval"
          unit={fieldLegend.value?.unit}
          above={0}
          placeholder={automatic(usedContourStep.value)}
          {...boundTo(view.contourStep)}
          value={view.contourStep.value && (usedContourStep.value ?? view.contourStep.value)}
        />
      )}
      {toggle('outlines', 'Patch outlines')}
      {toggle('slip', 'Patches coloured by slip', slipIsAlone.value)}
      {toggle('traces', 'Fault traces')}
      {toggle('graticule', 'Graticule')}
      <Checkbox
        label="Online map from OpenStreetMap"
        value={view.onlineTiles.value}
        disabled={isLocal.value}
        onChange={(on) => {
          view.onlineTiles.value = on;
          if (on) view.opacity.value = Math.min(view.opacity.value, 0.7);
        }}
      />
    </>
  );
}

export function MapBar(): JSX.Element {
  const { name, compare } = view.shownField.value;
  const isMain = MAIN_FIELDS.some(({ value }) => value === name);
  const others = PLAIN_FIELDS.filter((choice) => !MAIN_FIELDS.some(({ value }) => value === choice.value)).map(
    (choice) => ({ ...choice, disabled: !hasSolution.value && !isMediumField(choice.value) }),
  );
  const main = MAIN_FIELDS.map((choice) =>
    choice.value === 'mu' || hasSolution.value ? choice : { ...choice, disabled: true },
  );
  const beforeSolve = hasSolution.value ? [] : [{ value: 'slip', label: 'Slip' } as const];
  return (
    <div class="row map-bar" role="toolbar" aria-label="Map">
      <Segmented
        label="Field"
        options={[...beforeSolve, ...main]}
        value={slipIsAlone.value ? 'slip' : name}
        onChange={(to) => choose(to === 'slip' ? 'magnitude' : to)}
      />
      <Select
        bare
        label="Other fields"
        placeholder={isMain ? 'Other fields…' : describeField({ name }).label}
        options={others}
        value={name}
        onChange={choose}
      />
      <NumberField label="Depth" unit="km" min={0} max={6371} disabled={slipIsAlone.value} {...boundTo(view.depthKm)} />
      <span class="grow" />
      {compare && (
        <Button
          kind="quiet"
          icon="close"
          title="Show the field itself"
          onClick={() => view.showField({ ...view.shownField.value, compare: undefined }, view.depthKm.value)}
        >
          {compare === 'uniform' ? 'Half-space' : 'Difference'}
        </Button>
      )}
      <Popover label="Colours" icon="sliders">
        <ColourSettings />
      </Popover>
      <Popover label="Layers" icon="layers">
        <LayerSettings />
      </Popover>
    </div>
  );
}
