/** Shows what was understood of a file, asks what it does not say, and adds it to the study. */
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { isMediumField } from '../../solver/base/fields.ts';
import type { ReadOptions } from '../../solver/base/input-error.ts';
import { formatCount } from '../../solver/base/number-text.ts';
import { mediaOf, type InputFile, type Study } from '../../solver/study/study.ts';
import { host } from '../host/index.ts';
import { MEDIUM_DEPTH_KM } from '../map/map-bar.tsx';
import { mapExtentOf } from '../map/places.ts';
import { isLocal, modelRead, overview } from '../state/model.ts';
import { reportError } from '../state/notices.ts';
import { solving } from '../state/solve.ts';
import { editStudy, hasLoad, study } from '../state/study.ts';
import { fitMap, showField, shownField } from '../state/view.ts';
import { Checkbox, Select } from '../ui/controls.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog, Facts, Note, Warnings, type Fact } from '../ui/layout.tsx';
import { fileName } from '../ui/text.ts';
import { describeCoverage, describeSize } from './describe.ts';
import { openStudy } from './documents.tsx';
import { addInput, addMedium, inputAt, ROLE_NAMES, STACKINGS, type InputRole, type Stacking } from './input-roles.ts';
import { useInspection } from './inspection.ts';
import { Ask, OptionsField } from './questions.tsx';
import { useTrial } from './trial.ts';

interface Import {
  path: string;
  role?: InputRole;
  /** The file's place in the study, when it is there already. */
  index?: number;
  /** Other files chosen with it that could be slices of the same medium. */
  siblings?: string[];
}

type Outcome = 'study' | { role: InputRole; change: (draft: Study) => void; usedPaths: string[] };

const ROLES = Object.entries(ROLE_NAMES).map(([value, label]) => ({ value: value as InputRole, label }));
const STACKING_CHOICES = Object.entries(STACKINGS).map(([value, label]) => ({ value: value as Stacking, label }));

function ImportDialog({ job, close }: { job: Import; close: (outcome?: Outcome) => void }): JSX.Element {
  const { path, index, siblings = [] } = job;
  const existing = job.role && index !== undefined ? inputAt(study.peek(), job.role, index) : undefined;
  const [askedRole, setAskedRole] = useState(job.role);
  const [options, setOptions] = useState<ReadOptions>(existing?.options ?? {});
  const [given, setGiven] = useState<ReadOptions>({});
  const [replace, setReplace] = useState(false);
  const [stacking, setStacking] = useState<Stacking>('replace');
  const [stacked, setStacked] = useState(true);
  const { busy, inspection, questions, error } = useInspection(path, askedRole, options, stacked ? siblings : []);
  useEffect(() => void (inspection?.kind === 'study' && close('study')), [inspection]);

  const suggested = questions.flatMap(({ option, columns }) =>
    columns?.suggested ? [[option, columns.suggested.join(',')]] : [],
  );
  const answers: ReadOptions = { ...Object.fromEntries(suggested), ...options, ...given };
  const role = askedRole ?? (inspection?.kind === 'study' ? undefined : inspection?.kind);
  const unread = Object.keys(answers).some((option) => answers[option] !== options[option]);
  const understood = inspection && role && !unread;
  const slices = role === 'medium' && stacked ? siblings : [];
  const change = (draft: Study): void => {
    const file: InputFile = { ...existing, path, options: Object.keys(options).length ? { ...options } : undefined };
    if (existing) return void Object.assign(inputAt(draft, role!, index!)!, file);
    if (role === 'slip' && replace) draft.sources = [];
    if (role === 'medium') addMedium(draft, file, slices, stacking);
    else addInput(draft, role!, file);
  };
  const trial = useTrial(understood && (role === 'slip' || role === 'medium') ? change : undefined);
  const source =
    role === 'slip'
      ? trial.overview?.sources.find((each, i, all) => (existing ? each.index === index : i === all.length - 1))
      : undefined;
  const facts: Fact[] = [
    ['Format', inspection?.title],
    ...(inspection?.facts ?? []).map(({ label, value }): Fact => [label, value]),
    ['In this study', source && `Mw ${describeSize(source)} from ${trial.overview?.medium.name}`],
    ['Coverage', trial.overview && describeCoverage(trial.overview.medium)],
  ];
  const { warnings: ofMedia, parts = [] } = trial.overview?.medium ?? {};
  // In a stack, each medium's own warnings are led by its name. This one's are in its inspection.
  const ofStack = ofMedia?.filter((warning) => !parts.some(({ name }) => warning.startsWith(`${name}: `)));
  const more = role === 'medium' ? ofStack : source?.warnings;
  // Whether two media can be stacked is known only from the trial.
  const mayNotStack = role === 'medium' && stacking !== 'replace' && !trial.overview;
  const restart = (to: InputRole | undefined): void => {
    setAskedRole(to);
    setOptions({});
    setGiven({});
  };

  return (
    <Dialog
      title={fileName(path)}
      wide={questions.some(({ columns }) => columns)}
      onClose={() => close()}
      onSubmit={() => (understood ? close({ role, change, usedPaths: slices }) : setOptions(answers))}
      action={!understood ? 'Continue' : existing ? 'Done' : 'Add to study'}
      disabled={understood ? mayNotStack : !(unread && questions.every(({ option }) => answers[option]?.trim()))}
    >
      {!existing && !questions.some(({ option }) => option === 'kind') && (
        <Select label="Read as" placeholder="Whatever it holds" options={ROLES} value={role} onChange={restart} />
      )}
      {questions.map((question) => (
        <Ask
          key={question.option}
          question={question}
          answer={answers[question.option]}
          onAnswer={(answer) => setGiven({ ...given, [question.option]: answer })}
        />
      ))}
      {busy && (
        <p class="hint" role="status">
          Reading the file…
        </p>
      )}
      {error && !unread && <Note kind="error">{error}</Note>}
      {understood && (
        <>
          <Facts facts={facts} />
          {trial.error && <Note kind="error">{trial.error}</Note>}
          <Warnings shown={5} warnings={[...new Set([...inspection.warnings, ...(more ?? [])])]} />
        </>
      )}
      {understood && role === 'slip' && !existing && study.value.sources.length > 0 && (
        <Checkbox
          label={`Replace the ${formatCount(study.value.sources.length, 'source')} already in the study`}
          value={replace}
          onChange={setReplace}
        />
      )}
      {understood && role === 'medium' && !existing && study.value.medium.kind === 'file' && (
        <Select label="The study has a medium" options={STACKING_CHOICES} value={stacking} onChange={setStacking} />
      )}
      {(role === 'medium' || (!role && error)) && !existing && siblings.length > 0 && (
        <Checkbox
          label={`Read ${formatCount(siblings.length, 'other file')} with it, as slices of one medium`}
          value={stacked}
          onChange={setStacked}
        />
      )}
      <OptionsField
        options={options}
        onChange={(to) => {
          setOptions(to);
          setGiven({});
        }}
      />
    </Dialog>
  );
}

/** Puts what was added in sight, so that a misplaced file is seen at once. */
async function reveal(role: InputRole): Promise<void> {
  if (role === 'slip' || role === 'input' || !hasLoad.peek()) fitMap('study', 0);
  await modelRead();
  const { medium, extent } = overview.peek() ?? {};
  if (solving.peek() || (role !== 'slip' && role !== 'medium')) return;
  if (role === 'medium' && (medium?.outline || medium?.coverage !== undefined))
    showField({ name: 'mu' }, MEDIUM_DEPTH_KM);
  else if (isMediumField(shownField.peek().name)) showField({ name: 'magnitude' });
  if (extent && medium?.outline && (medium.coverage ?? 1) < 0.99) {
    fitMap(mapExtentOf([extent.slice(0, 2), extent.slice(2), ...medium.outline], isLocal.peek()));
  }
}

/** Gives the other paths that went into the study with this one. */
async function review(job: Import): Promise<string[]> {
  const outcome = await showDialog<Outcome>((close) => <ImportDialog job={job} close={close} />);
  if (outcome === 'study') await openStudy(job.path);
  if (typeof outcome !== 'object') return [];
  const isNew = job.index === undefined;
  editStudy(`${isNew ? 'import' : 'read again'} ${fileName(job.path)}`, outcome.change);
  if (isNew) void reveal(outcome.role);
  return outcome.usedPaths;
}

/** Slices of one medium are named alike but for their numbers. */
const namePattern = (path: string): string => fileName(path).replace(/[\d.]+/g, '#');

/** Takes files one after another, studies first so that the rest go into them. */
export async function importPaths(paths: string[], role?: InputRole): Promise<void> {
  const isStudy = (path: string): boolean => /\.slipfield\.json$/i.test(path);
  let waiting = paths.toSorted((a, b) => Number(isStudy(b)) - Number(isStudy(a)));
  while (waiting.length) {
    const [path, ...rest] = waiting;
    const siblings = rest.filter((other) => namePattern(other) === namePattern(path));
    const used = await (isStudy(path) ? openStudy(path) : review({ path, role, siblings })).catch(reportError);
    waiting = rest.filter((other) => !(used && used.includes(other)));
  }
}

/** Lets the user pick files, and imports them. With no role, each file's content decides. */
export async function chooseInput(role?: InputRole): Promise<void> {
  const title = role ? `Import: ${ROLE_NAMES[role].toLowerCase()}` : 'Import';
  const paths = await host.chooseFiles({ title, kind: 'input', multiple: true }).catch(reportError);
  if (paths) await importPaths(paths, role);
}

/** Shows again what was understood of a file in the study, and lets its questions be answered anew. */
export async function reviewInput(role: InputRole, index: number): Promise<void> {
  const file = inputAt(study.peek(), role, index);
  const siblings = role === 'medium' ? mediaOf(study.peek())[index]?.moreFiles?.map(({ path }) => path) : [];
  if (file) await review({ path: file.path, role, index, siblings }).catch(reportError);
}
