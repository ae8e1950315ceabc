/** The study's medium beside a uniform half-space. */
import type { JSX } from 'preact';
import { isLength, isSolvedFor } from '../../solver/base/fields.ts';
import type { Misfit } from '../../solver/fields/misfit.ts';
import { openExportDialog } from '../dialogs/export-dialog.tsx';
import { display, setDisplay } from '../state/analysis-display.ts';
import { hasSource, overview } from '../state/model.ts';
import { ensureSolved, result, solving } from '../state/solve.ts';
import { editStudy, study } from '../state/study.ts';
import { depthKm, showField, shownField, tab } from '../state/view.ts';
import { Button, Checkbox, Segmented } from '../ui/controls.tsx';
import { Facts, Note, Section } from '../ui/layout.tsx';
import { change as changeVolume, settings as volumeSettings } from '../volume/settings.ts';
import { comparisonAt, misfitFacts } from './observations.ts';

const MODELS = [
  { value: 'own', label: 'This Earth' },
  { value: 'uniform', label: 'Half-space' },
  { value: 'difference', label: 'Difference' },
] as const;

function show(model: (typeof MODELS)[number]['value']): void {
  const { name } = shownField.value;
  const compare = model === 'own' ? undefined : model;
  if (isSolvedFor(name)) showField({ name, compare }, depthKm.value);
  else showField({ name: 'magnitude', compare });
  tab.value = 'map';
}

async function compare(): Promise<void> {
  editStudy('compare with a half-space', (draft) => (draft.compareUniform = true));
  await ensureSolved();
  if (result.value?.hasUniform) show('difference');
}

const Pair = ({ label, own, uniform }: { label: string; own?: string; uniform?: string }): JSX.Element => (
  <tr>
    <td>{label}</td>
    <td>{own}</td>
    <td>{uniform}</td>
  </tr>
);

function MisfitRows({ name, own, uniform }: { name: string; own: Misfit; uniform: Misfit }): JSX.Element {
  const others = misfitFacts(uniform);
  return (
    <tbody>
      <tr>
        <th colSpan={3} class="ellipsis" title={name}>
          {name}
        </th>
      </tr>
      {misfitFacts(own).map(
        ([label, value], n) => value && <Pair key={label} label={label} own={value} uniform={others[n][1]} />,
      )}
    </tbody>
  );
}

/** One kind has a sign and the other has none, so a range that was fixed for one would clip the other. */
function chooseKind(vectorDifference: boolean): void {
  const { field, difference } = volumeSettings.peek();
  if (difference && isLength(field)) changeVolume({ range: undefined });
  const { sectionField, sectionRange } = display.peek();
  setDisplay({ vectorDifference, sectionRange: isLength(sectionField) ? undefined : sectionRange });
}

function Outcome(): JSX.Element {
  const { mw, uniformMw, sources } = result.value!.overview;
  const field = shownField.value;
  const compared = field.compare === 'excess' ? 'difference' : field.compare;
  return (
    <>
      <Segmented label="Model on the map" options={MODELS} value={compared ?? 'own'} onChange={show} />
      {compared === 'difference' && isLength(field.name) && (
        <Checkbox
          label="Length of the difference vector"
          value={display.value.vectorDifference}
          onChange={chooseKind}
        />
      )}
      <table class="table analysis-table comparison" aria-label="This Earth and the half-space">
        <thead>
          <tr>
            <td />
            <th>This Earth</th>
            <th>Half-space</th>
          </tr>
        </thead>
        <tbody>
          <Pair label="Mw" own={mw?.toFixed(2)} uniform={uniformMw?.toFixed(2)} />
        </tbody>
        {study.value.observations.map((_, index) => {
          const set = comparisonAt(index);
          return (
            set?.uniform && (
              <MisfitRows key={index} name={set.name} own={set.model.misfit} uniform={set.uniform.misfit} />
            )
          );
        })}
      </table>
      <Facts
        facts={sources.map(({ name, statedMw }) => [
          sources.length > 1 ? `Mw stated in ${name}` : 'Mw stated in the file',
          statedMw?.toFixed(2),
        ])}
      />
      <p class="hint">
        The half-space has λ = μ = 30 GPa and the same slip.
        {!study.value.observations.length && ' Add observations to see which fits better.'}
      </p>
      <div class="columns">
        <Button icon="export" disabled={!compared} onClick={() => openExportDialog('geotiff')}>
          Export…
        </Button>
        <Button onClick={() => editStudy('stop comparing', (draft) => (draft.compareUniform = false))}>
          Stop comparing
        </Button>
      </div>
    </>
  );
}

export function DifferenceSection(): JSX.Element {
  if (study.value.compareUniform && result.value?.hasUniform) {
    return (
      <Section title="What did the 3-D Earth change?">
        {overview.value?.medium.from === 'uniform' && <Note>This study’s medium is itself a uniform half-space.</Note>}
        <Outcome />
      </Section>
    );
  }
  return (
    <div class="section stack">
      <Button
        title="Solve in a uniform half-space too, and map the difference"
        disabled={!hasSource.value || solving.value}
        onClick={compare}
      >
        What did the 3-D Earth change?
      </Button>
    </div>
  );
}
