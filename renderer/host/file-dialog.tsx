/** Open and Save for the browser host, over the folders that the user opened on the machine that runs it. */
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatBytes } from '../../solver/base/number-text.ts';
import { MIB } from '../../solver/base/units.ts';
import type { FolderEntry, Listing } from '../../solver/service/browser-routes.ts';
import { Button } from '../ui/controls.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog, Note } from '../ui/layout.tsx';
import { messageOf } from '../ui/text.ts';
import type { ChooseOptions } from './host.ts';
import { post } from './routes.ts';
import { pickLocalFiles, upload } from './upload.tsx';
import './file-dialog.css';

interface FolderViewProps {
  roots: string[];
  folder: string;
  onFolder(path: string): void;
  /** The row for a file, or nothing to hide it. */
  row(entry: FolderEntry): ComponentChildren;
}

function FolderView({ roots, folder, onFolder, row }: FolderViewProps): JSX.Element {
  const [listing, setListing] = useState<Listing | Error>();
  useEffect(() => void post('list', { path: folder }).then(setListing, setListing), [folder]);
  if (listing instanceof Error) return <Note kind="error">{listing.message}</Note>;
  const link = (label: string, path: string): JSX.Element => (
    <button type="button" class="link" onClick={() => onFolder(path)}>
      {label}
    </button>
  );
  const rows = (listing?.entries ?? [])
    .map((entry) => ({ entry, content: entry.kind === 'folder' ? link(`${entry.name}/`, entry.path) : row(entry) }))
    .filter(({ content }) => content);
  return (
    <>
      {roots.length > 1 && <div class="row wrap">{roots.map((root) => link(root, root))}</div>}
      <div class="hint folder-path">{folder}</div>
      <ul class="card folder-list" aria-label="Files">
        {listing?.parent && <li>{link('‹ Up', listing.parent)}</li>}
        {rows.map(({ entry, content }) => (
          <li key={entry.path}>{content}</li>
        ))}
        {listing && !rows.length && <li class="hint">Nothing here yet.</li>}
      </ul>
    </>
  );
}

function OpenDialog(props: ChooseOptions & { roots: string[]; finish(paths: string[]): void }): JSX.Element {
  const { title, kind, multiple, roots, finish } = props;
  const [folder, setFolder] = useState(roots[0]);
  const [chosen, setChosen] = useState<string[]>([]);
  const [problem, setProblem] = useState<string>();
  const settle = (paths: Promise<string[]>): void =>
    void paths.then(
      (opened) => opened.length && finish(opened),
      (error) => setProblem(messageOf(error)),
    );
  const toggle = (path: string): void =>
    setChosen(chosen.includes(path) ? chosen.filter((other) => other !== path) : [...(multiple ? chosen : []), path]);
  const row = (entry: FolderEntry): ComponentChildren =>
    (kind === 'input' || entry.kind === 'study') && (
      <label class="check" onDblClick={() => settle(post('choose', { paths: [entry.path] }))}>
        <input
          type={multiple ? 'checkbox' : 'radio'}
          name="file"
          aria-label={entry.name}
          checked={chosen.includes(entry.path)}
          onChange={() => toggle(entry.path)}
        />
        <span class="grow ellipsis">{entry.name}</span>
        <span class="hint">{formatSize(entry.bytes ?? 0)}</span>
      </label>
    );
  return (
    <Dialog
      title={title}
      onClose={() => finish([])}
      onSubmit={() => settle(post('choose', { paths: chosen }))}
      action="Open"
      disabled={!chosen.length}
      aside={
        <div class="grow">
          <Button onClick={() => settle(pickLocalFiles().then(upload))}>From this computer…</Button>
        </div>
      }
    >
      <FolderView roots={roots} folder={folder} onFolder={setFolder} row={row} />
      {problem && <Note kind="error">{problem}</Note>}
    </Dialog>
  );
}

const formatSize = (bytes: number): string => (bytes < MIB ? `${Math.ceil(bytes / 1024)} KiB` : formatBytes(bytes));

function SaveDialog(props: { name: string; roots: string[]; finish(path: string | undefined): void }): JSX.Element {
  const { roots, finish } = props;
  const [folder, setFolder] = useState(roots[0]);
  const [name, setName] = useState(props.name);
  const [problem, setProblem] = useState<string>();
  const [taken, setTaken] = useState<string>();
  useEffect(() => setTaken(undefined), [folder, name]);
  const save = (): void =>
    void post('studyPath', { folder, name }).then(
      ({ path, exists }) => (exists && taken !== path ? setTaken(path) : finish(path)),
      (error) => setProblem(messageOf(error)),
    );
  return (
    <Dialog
      title="Save the study"
      onClose={() => finish(undefined)}
      onSubmit={save}
      action={taken ? 'Replace' : 'Save'}
      disabled={!name.trim()}
    >
      <label class="field">
        <span class="field-label">Name</span>
        <input class="input" value={name} onInput={(event) => setName(event.currentTarget.value)} />
      </label>
      <FolderView
        roots={roots}
        folder={folder}
        onFolder={setFolder}
        row={(file) => file.kind === 'study' && file.name}
      />
      {taken && <Note kind="warning">A study of that name is already there.</Note>}
      {problem && <Note kind="error">{problem}</Note>}
    </Dialog>
  );
}

export const chooseHostFiles = async (options: ChooseOptions, roots: string[]): Promise<string[]> =>
  (await showDialog<string[]>((finish) => <OpenDialog {...options} roots={roots} finish={finish} />)) ?? [];

export const chooseHostStudyPath = (name: string, roots: string[]): Promise<string | undefined> =>
  showDialog<string>((finish) => <SaveDialog name={name} roots={roots} finish={finish} />);
