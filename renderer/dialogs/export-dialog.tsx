import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import {
  describeField,
  DISPLACEMENT,
  isDisplacementField,
  isLength,
  isSolvedFor,
  needOf,
  type FieldSpec,
} from '../../solver/base/fields.ts';
import { formatCount } from '../../solver/base/number-text.ts';
import type { Subject } from '../../solver/study/study.ts';
import { host } from '../host/index.ts';
import { offsetKm } from '../map/places.ts';
import { figureMakers, renderFigure } from '../state/figure.ts';
import { isLocal, overview } from '../state/model.ts';
import { reportError } from '../state/notices.ts';
import { PLAIN_FIELDS } from '../state/offered-fields.ts';
import { checkResult, ensureSolved, hasSolution, result, solving, stale } from '../state/solve.ts';
import { editStudy, fileStem, study, studyName } from '../state/study.ts';
import { ErrorNote, viewError } from '../state/view-error.tsx';
import { depthKm, shownField, tab } from '../state/view.ts';
import { bound, Button, Checkbox, IconButton, NumberField, OptionalNumber, Select } from '../ui/controls.tsx';
import { dialogIsOpen, showDialog } from '../ui/dialog-host.tsx';
import { Dialog, Note } from '../ui/layout.tsx';
import { fileName, messageOf } from '../ui/text.ts';
import { FORMATS, settingsFor, type Choices, type Format } from './export-formats.ts';
import { exporting, writeExport, writeOutput } from './export-to.ts';
import { ExtentFields, extentFor, extentProblem, unwrapped, type ExtentChoice } from './extent-fields.tsx';

const FORMAT_CHOICES = Object.entries(FORMATS).map(([value, { label }]) => ({ value: value as Format, label }));
const CRS_CHOICES = [
  { value: 'lonlat', label: 'Longitude and latitude' },
  { value: 'utm', label: 'UTM, the source’s zone' },
  { value: 'epsg', label: 'An EPSG code' },
] as const;

const sameField = (a: FieldSpec, b: FieldSpec): boolean => a.name === b.name && a.compare === b.compare;

function fieldLabel({ name, compare }: FieldSpec): string {
  const label = describeField({ name }).label;
  if (!compare) return label;
  if (compare === 'uniform') return `${label}, in the half-space`;
  return compare === 'difference' && isLength(name) ? `${label} of the difference` : `${label}, minus the half-space’s`;
}

function FieldList({ value, onChange }: { value: FieldSpec[]; onChange: (to: FieldSpec[]) => void }): JSX.Element {
  const [listed, setListed] = useState<FieldSpec[]>([...DISPLACEMENT, { name: 'magnitude' }, shownField.peek()]);
  const distinct = listed.filter((field, i) => listed.findIndex((other) => sameField(field, other)) === i);
  const chosen = (field: FieldSpec): boolean => value.some((other) => sameField(field, other));
  return (
    <div class="field" role="group" aria-label="Fields">
      <span class="field-label">Fields</span>
      <div class="row wrap field-list">
        {distinct.map((field) => (
          <Checkbox
            key={fieldLabel(field)}
            label={fieldLabel(field)}
            value={chosen(field)}
            onChange={(on) => onChange(distinct.filter((other) => (other === field ? on : chosen(other))))}
          />
        ))}
      </div>
      <Select
        bare
        label="Add a field"
        placeholder="Add a field…"
        options={PLAIN_FIELDS.filter(({ value: name }) => !distinct.some((field) => sameField(field, { name })))}
        value={undefined}
        onChange={(name) => {
          setListed([...distinct, { name }]);
          onChange([...value, { name }]);
        }}
      />
    </div>
  );
}

/** A picture travels without its study, so its caption says what it is of. Each view adds how far to trust it. */
function caption(): string[] {
  const model = result.peek()?.overview ?? overview.peek();
  const parts = [
    studyName.peek(),
    model?.mw !== undefined && `Mw ${model.mw.toFixed(2)}`,
    model && `Medium: ${model.medium.name}`,
  ];
  const doubt = stale.peek()
    ? 'Out of date: the inputs changed after this was solved.'
    : result.peek()?.final === false
      ? 'Unfinished solve.'
      : '';
  return [parts.filter(Boolean).join('  ·  '), doubt].filter(Boolean);
}

async function savePicture(name: string): Promise<string | undefined> {
  await checkResult();
  const figure = await figureMakers[tab.peek()]?.();
  if (!figure) throw new Error('This view has nothing to take a picture of yet.');
  const bytes = await renderFigure(figure, caption());
  return writeOutput(name, (path) => host.request('writeFile', { path, bytes }));
}

/** What stays from one export to the next. */
let remembered: Pick<Choices, 'format' | 'crs' | 'epsg' | 'pixelM'> = { format: 'geotiff', crs: 'lonlat' };

function firstChoices(format: Format | undefined): Choices {
  const shown = shownField.peek();
  const plain = isDisplacementField(shown.name) && !shown.compare && !needOf(shown.name);
  const aside = !isSolvedFor(shown.name);
  return {
    ...remembered,
    format: format ?? (hasSolution.peek() ? remembered.format : 'png'),
    fields: plain || aside ? DISPLACEMENT : [shown],
    depthKm: aside ? 0 : depthKm.peek(),
    pointsPath: study.peek().points?.path,
  };
}

function pixelCount(area: ExtentChoice, pixelM: number): string {
  const [west, south, east, north] = unwrapped(extentFor(area)!);
  const [columns, rows] = offsetKm([west, south], [east, north], isLocal.value).map((km) =>
    Math.ceil((1000 * km) / pixelM),
  );
  return `About ${formatCount(columns)} × ${formatCount(rows)} pixels.`;
}

/** What the open dialog would write. */
const planned = signal<Subject>();
const plannedError = viewError(() => planned.value, 'all of this export');

function keepInStudy(settings: Subject, path: string): void {
  editStudy(
    'keep export',
    (draft) => (draft.exports = [...draft.exports.filter((old) => old.path !== path), { ...settings, path }]),
  );
}

function ExportDialog({ format, close }: { format?: Format; close: () => void }): JSX.Element {
  const [choices, setChoices] = useState(() => firstChoices(format));
  const [area, setArea] = useState<ExtentChoice>('study');
  const [keep, setKeep] = useState(false);
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<string>();
  const set = (changes: Partial<Choices>): void => setChoices((old) => ({ ...old, ...changes }));
  const field = bound(choices, set);
  const { kind, ending, about } = FORMATS[choices.format];
  const hasArea = kind === 'map' || kind === 'volume';
  const hasFields = kind !== 'picture' && kind !== 'faults';

  const obstacle = [
    kind !== 'picture' && solving.value && 'Wait for the solve to finish.',
    kind !== 'picture' && !hasSolution.value && 'Solve the study first.',
    hasFields && !choices.fields.length && 'Choose at least one field.',
    hasArea && extentProblem(area),
    kind === 'points' && !choices.pointsPath && 'Choose a file of points.',
  ].find(Boolean);

  const extent = hasArea && area !== 'study' && !extentProblem(area) ? unwrapped(extentFor(area)!) : undefined;
  const settings = settingsFor(choices, extent, isLocal.value);
  useEffect(() => {
    planned.value = obstacle ? undefined : settings;
    return () => void (planned.value = undefined);
  }, [obstacle, JSON.stringify(settings)]);
  // No solve resolves a whole volume.
  const remedy = (kind === 'map' || kind === 'points') && {
    label: 'Keep it in the study and solve',
    run(): void {
      keepInStudy(settings!, fileStem() + ending);
      void ensureSolved();
    },
  };

  const submit = async (): Promise<void> => {
    if (kind === 'map' && !isLocal.value && choices.crs === 'epsg' && !choices.epsg)
      throw new Error('Enter an EPSG code.');
    const name = await (settings ? writeExport(settings, fileStem() + ending) : savePicture(fileStem() + ending));
    if (!name) return;
    const { crs, epsg, pixelM } = choices;
    remembered = { format: settings ? choices.format : remembered.format, crs, epsg, pixelM };
    if (settings && keep) keepInStudy(settings, fileStem() + ending);
    close();
  };
  const choosePoints = async (): Promise<void> => {
    const [pointsPath] = await host.chooseFiles({ title: 'Choose a file of points', kind: 'input' });
    if (pointsPath) set({ pointsPath });
  };
  const attempt = (action: () => Promise<void>) => async () => {
    setFailure(undefined);
    setBusy(true);
    // The dialog may have been closed while a large file was written.
    await action().catch((error) => (dialogIsOpen() ? setFailure(messageOf(error)) : reportError(error)));
    setBusy(false);
  };

  return (
    <Dialog
      title="Export"
      onClose={close}
      onSubmit={attempt(submit)}
      action="Export"
      disabled={busy || !!obstacle}
      closeLabel={busy ? 'Close' : 'Cancel'}
      aside={
        exporting.value ? (
          <progress class="grow" aria-label="Progress" value={exporting.value.fraction} />
        ) : (
          <span class="hint grow">{obstacle}</span>
        )
      }
    >
      <div class="field">
        <Select label="Format" options={FORMAT_CHOICES} {...field('format')} />
        <p class="hint">{about}</p>
      </div>
      {stale.value && (
        <Note kind="warning">The result is out of date. What is exported is from before your last change.</Note>
      )}
      {kind === 'points' && (
        <div class="row">
          <Button onClick={attempt(choosePoints)}>Choose points…</Button>
          <span class="grow ellipsis">{fileName(choices.pointsPath ?? '')}</span>
        </div>
      )}
      {hasFields && <FieldList {...field('fields')} />}
      {hasArea && <ExtentFields value={area} onChange={setArea} />}
      {kind === 'volume' && <OptionalNumber label="Down to" unit="km" above={0} {...field('maxDepthKm')} />}
      {kind === 'map' && (
        <div class="field">
          <div class="columns">
            <OptionalNumber label="Pixel size" unit="m" above={0} {...field('pixelM')} />
            <NumberField label="Depth" unit="km" min={0} {...field('depthKm')} />
          </div>
          <p class="hint">
            {choices.pixelM && !extentProblem(area)
              ? pixelCount(area, choices.pixelM)
              : 'An automatic pixel size follows the area.'}
          </p>
        </div>
      )}
      {kind === 'map' && !isLocal.value && (
        <div class="columns">
          <Select label="Coordinates" options={CRS_CHOICES} {...field('crs')} />
          <NumberField label="EPSG code" whole above={0} disabled={choices.crs !== 'epsg'} {...field('epsg')} />
        </div>
      )}
      {kind !== 'picture' && (
        <Checkbox label="Keep in the study, so that the command line writes it too" value={keep} onChange={setKeep} />
      )}
      {kind !== 'picture' &&
        study.value.exports.map(({ path }, index) => (
          <div key={index} class="row">
            <span class="hint grow ellipsis">Kept: {path}</span>
            <IconButton
              icon="close"
              label={`Remove ${path}`}
              onClick={() => editStudy('remove export', (draft) => draft.exports.splice(index, 1))}
            />
          </div>
        ))}
      <ErrorNote of={plannedError} remedy={remedy || undefined} />
      {failure && <Note kind="error">{failure}</Note>}
    </Dialog>
  );
}

export async function openExportDialog(format?: Format): Promise<void> {
  await showDialog((close) => <ExportDialog format={format} close={close} />);
}
