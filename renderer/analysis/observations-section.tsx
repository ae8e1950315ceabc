import { effect } from '@preact/signals';
import type { JSX } from 'preact';
import { formatCount, formatNumber, roundedTo } from '../../solver/base/number-text.ts';
import type { LineOfSightResidual } from '../../solver/fields/misfit.ts';
import { chooseInput, reviewInput } from '../dialogs/import-dialog.tsx';
import { closeDrawer, display, openDrawer, PART_NAMES, PARTS, setDisplay } from '../state/analysis-display.ts';
import { hasSource } from '../state/model.ts';
import { ensureSolved, solving } from '../state/solve.ts';
import { editStudy, study, studyNumber } from '../state/study.ts';
import { layers } from '../state/view.ts';
import { bound, Button, Checkbox, OptionalNumber, Segmented } from '../ui/controls.tsx';
import { Facts, Item, Note, Section, Warnings } from '../ui/layout.tsx';
import { fileName } from '../ui/text.ts';
import { GreensExport } from './greens-export.tsx';
import { arrowKeyM, comparisonAt, comparisons, hasVertical, misfitFacts, sightings, stations } from './observations.ts';
import { ExportButton, mapField } from './parts.tsx';

// The map's own arrows give way to the first stations of a study, and can be brought back.
let clearedFor: number | undefined;
effect(() => {
  if (!stations.value.length || clearedFor === studyNumber.peek()) return;
  clearedFor = studyNumber.peek();
  layers.value = { ...layers.peek(), arrows: false };
});

const toggled = <Value,>(list: Value[], value: Value): Value[] =>
  list.includes(value) ? list.filter((other) => other !== value) : [...list, value];

function mapAlongMeanLook(rows: LineOfSightResidual[]): void {
  const used = rows.filter((row) => row.used);
  const mean = (axis: number): number =>
    roundedTo(used.reduce((sum, { look }) => sum + look[axis], 0) / used.length, 4);
  const look = { east: mean(0), north: mean(1), up: mean(2) };
  editStudy('change the radar', (draft) => (draft.insar = { ...draft.insar, look }));
  mapField({ name: 'los' });
}

function DataSet({ index }: { index: number }): JSX.Element {
  const { file, name = fileName(file.path) } = study.value.observations[index];
  const { model, warnings = [] } = comparisonAt(index) ?? {};
  const { hiddenFiles, drawer } = display.value;
  const suspects = model?.rows.filter(({ suspect }) => suspect).length;
  const remove = (): void => {
    if (drawer?.kind === 'observations') closeDrawer();
    editStudy('remove observations', (draft) => draft.observations.splice(index, 1));
  };
  return (
    <Item
      name={name}
      toggle={{
        verb: 'Show',
        checked: !hiddenFiles.includes(file.path),
        onChange: () => setDisplay({ hiddenFiles: toggled(hiddenFiles, file.path) }),
      }}
      onReview={() => reviewInput('observations', index)}
      onRemove={remove}
    >
      {model ? (
        <>
          <Facts
            facts={[
              ['Rows used', `${formatCount(model.misfit.rows)} of ${formatCount(model.rows.length)}`],
              ['Suspect rows', suspects ? formatCount(suspects) : undefined],
              ...misfitFacts(model.misfit),
            ]}
          />
          <Warnings shown={1} warnings={warnings} />
          {model.kind === 'los' && model.misfit.rows > 0 && (
            <button class="link" onClick={() => mapAlongMeanLook(model.rows)}>
              Map the model along their mean line of sight
            </button>
          )}
          <div class="row spread">
            <Button onClick={() => openDrawer('observations', index)}>Table and plot</Button>
            <ExportButton
              label="CSV"
              name={`observations-${index + 1}.csv`}
              settings={{ kind: 'observations', index }}
            />
          </div>
        </>
      ) : (
        <Button disabled={!hasSource.value || solving.value || comparisons.pending.value} onClick={ensureSolved}>
          Solve to compare
        </Button>
      )}
    </Item>
  );
}

const DIRECTIONS = [
  { value: 'horizontal', label: 'Horizontal' },
  { value: 'vertical', label: 'Vertical' },
] as const;

function ArrowSettings(): JSX.Element {
  const { arrows, vertical } = display.value;
  return (
    <div class="stack" role="group" aria-label="GNSS arrows">
      <div class="row spread">
        {PARTS.map((part) => (
          <Checkbox
            key={part}
            label={PART_NAMES[part]}
            value={arrows.includes(part)}
            onChange={() => setDisplay({ arrows: toggled(arrows, part) })}
          />
        ))}
      </div>
      {hasVertical.value && (
        <Segmented
          label="Direction"
          options={DIRECTIONS}
          value={vertical ? 'vertical' : 'horizontal'}
          onChange={(to) => setDisplay({ vertical: to === 'vertical', arrowKeyM: undefined })}
        />
      )}
      <OptionalNumber
        label="Arrow in the key"
        unit="m"
        above={0}
        placeholder={`Automatic: ${formatNumber(arrowKeyM.value)}`}
        {...bound(display.value, setDisplay)('arrowKeyM')}
      />
      <p class="hint">Residuals are observed less modelled. Ellipses are 95%.</p>
    </div>
  );
}

export function ObservationsSection(): JSX.Element {
  const { observations, points } = study.value;
  return (
    <Section key={observations.length > 0} title="Observations" folded={!observations.length}>
      {observations.map((_, index) => (
        <DataSet key={index} index={index} />
      ))}
      {comparisons.error.value && <Note kind="error">{comparisons.error.value}</Note>}
      {stations.value.length > 0 && <ArrowSettings />}
      {sightings.value.length > 0 && (
        <Segmented
          label="Line-of-sight dots"
          options={PARTS.map((value) => ({ value, label: PART_NAMES[value] }))}
          {...bound(display.value, setDisplay)('dots')}
        />
      )}
      <Button icon="add" onClick={() => chooseInput('observations')}>
        Add GNSS or InSAR data…
      </Button>
      {(observations.length > 0 || points) && <GreensExport />}
    </Section>
  );
}
