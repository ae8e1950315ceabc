/** Strain, stress, tilt and Coulomb stress over a depth slice. */
import { computed, signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Orientation } from '../../solver/base/field-settings.ts';
import { isDerivative, needOf, type FieldName } from '../../solver/base/fields.ts';
import { rounded } from '../../solver/base/number-text.ts';
import { senseOf } from '../dialogs/describe.ts';
import { openExportDialog } from '../dialogs/export-dialog.tsx';
import { hasSource, overview } from '../state/model.ts';
import { choicesOf, COULOMB_FIELDS, PLAIN_FIELDS } from '../state/offered-fields.ts';
import { hasSolution } from '../state/solve.ts';
import { centroidKm, dominantOrientation, drivingStress } from '../state/source-geometry.ts';
import { editStudy, study, studyNumber } from '../state/study.ts';
import { depthKm, showField, shownField } from '../state/view.ts';
import { Button, NumberField, Select } from '../ui/controls.tsx';
import { Note, Section } from '../ui/layout.tsx';
import { mapField } from './parts.tsx';
import { ReceiverFaults } from './receiver-panels.tsx';
import { RegionalStressFields } from './regional-stress-fields.tsx';

/** The quantity and depth that are chosen while the map shows something else. */
const chosen = signal<{ name?: FieldName; depthKm?: number }>({});
studyNumber.subscribe(() => (chosen.value = {}));

const onMap = computed(() => isDerivative(shownField.value.name));
const quantity = computed(() => (onMap.value ? shownField.value.name : (chosen.value.name ?? 'coulomb')));
const slipDepthKm = computed(() => (overview.value ? rounded(centroidKm(overview.value)[2], 2) : 0));
const sliceKm = computed(() =>
  onMap.value ? depthKm.value : (chosen.value.depthKm ?? study.value.stressDepthsKm.at(-1) ?? slipDepthKm.value),
);

const likeSource = computed(
  (): Orientation =>
    (overview.value && dominantOrientation(overview.value)) ?? { strikeDeg: 0, dipDeg: 90, rakeDeg: 0 },
);
const receiver = computed(() => study.value.coulomb.receiver ?? likeSource.value);
const statingSource = computed(() => overview.value?.sources.find(({ regionalAxes }) => regionalAxes));
const guessedStress = computed(() => drivingStress(likeSource.value));
const regionalStress = computed(() => {
  const stated = statingSource.value?.regionalAxes;
  return study.value.coulomb.regionalStress ?? { ...guessedStress.value, ...(stated && { axes: stated }) };
});

/** Says where the axes came from, since a guess looks like a measurement once it is in the fields. */
function RegionalStressOrigin(): JSX.Element | null {
  const source = statingSource.value;
  const inUse = (axes: unknown): boolean => JSON.stringify(axes) === JSON.stringify(regionalStress.value.axes);
  if (source && inUse(source.regionalAxes)) return <p class="hint">As stated in {source.name}.</p>;
  if (inUse(guessedStress.value.axes)) {
    return <Note kind="warning">A guess: the stress that would drive the source. Enter the region’s own.</Note>;
  }
  return source ? <p class="hint">Not the regional stress that {source.name} states.</p> : null;
}

/** Writes into the study the defaults that a quantity rests on, and the depth at which the mesh must resolve it. */
function adopt(name: FieldName, atKm?: number): void {
  editStudy('map stress', (draft) => {
    if (needOf(name) === 'receiver') draft.coulomb.receiver = receiver.value;
    if (needOf(name) === 'regionalStress') draft.coulomb.regionalStress = regionalStress.value;
    if (atKm !== undefined && !draft.stressDepthsKm.includes(atKm)) draft.stressDepthsKm.push(atKm);
  });
}

function choose(name: FieldName, atKm: number): void {
  chosen.value = { name, depthKm: atKm };
  if (!onMap.value) return;
  adopt(name);
  showField({ name, compare: shownField.value.compare }, atKm);
}

function ReceiverFields(): JSX.Element {
  const { strikeDeg, dipDeg, rakeDeg } = receiver.value;
  const set = (part: keyof Orientation) => (degrees: number) =>
    editStudy('change the receiver', (draft) => (draft.coulomb.receiver = { ...receiver.value, [part]: degrees }));
  return (
    <>
      <div class="columns" role="group" aria-label="Receiver">
        <NumberField label="Strike" unit="°" value={strikeDeg} onChange={set('strikeDeg')} />
        <NumberField label="Dip" unit="°" min={0} max={90} value={dipDeg} onChange={set('dipDeg')} />
        <NumberField label="Rake" unit="°" value={rakeDeg} onChange={set('rakeDeg')} />
      </div>
      <p class="hint">
        {senseOf(rakeDeg)} receivers{study.value.coulomb.receiver ? '' : ', like the source'}
      </p>
    </>
  );
}

export function StressSection(): JSX.Element {
  const [name, atKm] = [quantity.value, sliceKm.value];
  const show = (): void => {
    adopt(name, atKm);
    mapField({ name }, atKm);
  };
  return (
    <Section title="Coulomb stress, stress and strain" folded>
      <Select
        label="Quantity"
        options={[
          ...choicesOf('Coulomb stress', [...COULOMB_FIELDS, 'optimal_strike', 'optimal_dip', 'optimal_rake']),
          ...PLAIN_FIELDS.filter(({ value }) => isDerivative(value)),
        ]}
        value={name}
        onChange={(to) => choose(to, atKm)}
      />
      {needOf(name) === 'receiver' && <ReceiverFields />}
      {needOf(name) === 'regionalStress' && <RegionalStressFields value={regionalStress.value} />}
      {needOf(name) === 'regionalStress' && <RegionalStressOrigin />}
      <div class="columns">
        <NumberField label="At depth" unit="km" min={0} max={6371} value={atKm} onChange={(km) => choose(name, km)} />
        <NumberField
          label="Friction"
          {...{ min: 0, max: 2 }}
          value={study.value.coulomb.friction}
          onChange={(friction) => editStudy('change the friction', (draft) => (draft.coulomb.friction = friction))}
        />
      </div>
      <div class="columns">
        <Button disabled={!hasSource.value} onClick={show}>
          Show on the map
        </Button>
        <Button icon="export" disabled={!onMap.value || !hasSolution.value} onClick={() => openExportDialog('geotiff')}>
          Export…
        </Button>
      </div>
      <ReceiverFaults />
    </Section>
  );
}
