/** Opening, saving and mending studies. */
import { batch } from '@preact/signals';
import type { OpenedStudy } from '../../solver/service/protocol.ts';
import { host } from '../host/index.ts';
import { stopDrawing } from '../map/line-tool.tsx';
import { inputProblems, overview, reading, traceLayers } from '../state/model.ts';
import { notices, notify } from '../state/notices.ts';
import { restoreView, withView } from '../state/saved-view.ts';
import { discardResult, solve } from '../state/solve.ts';
import {
  BLANK_STUDY,
  editStudy,
  fileStem,
  markSaved,
  replaceStudy,
  study,
  studyName,
  studyPath,
  unsaved,
} from '../state/study.ts';
import { started, tab } from '../state/view.ts';
import { Button } from '../ui/controls.tsx';
import { showDialog } from '../ui/dialog-host.tsx';
import { Dialog } from '../ui/layout.tsx';
import { fileName } from '../ui/text.ts';

/** False if the user cancels. */
export async function saveStudy(where: 'same' | 'ask' = 'same'): Promise<boolean> {
  const path = (where === 'same' && studyPath.peek()) || (await host.chooseStudyPath(fileStem()));
  if (!path) return false;
  const sent = study.peek();
  markSaved(sent, await host.request('saveStudy', { path, study: withView(sent) }), path);
  notify(`Saved ${fileName(path)}.`);
  return true;
}

/** Whether the present study may be closed. */
async function mayClose(): Promise<boolean> {
  if (!unsaved.peek()) return true;
  const answer = await showDialog<'save' | 'discard'>((close) => (
    <Dialog
      title="Save your changes?"
      onClose={() => close()}
      onSubmit={() => close('save')}
      action="Save"
      between={<Button onClick={() => close('discard')}>Don’t save</Button>}
    >
      <p>{studyName.value} has changes that are not saved.</p>
    </Dialog>
  ));
  return answer === 'save' ? saveStudy() : answer === 'discard';
}

function load(opened: OpenedStudy, state: 'saved' | 'unsaved' = 'saved'): void {
  stopDrawing();
  discardResult();
  batch(() => {
    notices.value = [];
    overview.value = undefined;
    traceLayers.value = [];
    inputProblems.value = opened.problems;
    reading.value = true;
    started.value = opened.study !== BLANK_STUDY;
    tab.value = 'map';
    replaceStudy({ ...opened.study }, opened.path, state);
    restoreView(opened.study);
  });
}

export async function newStudy(): Promise<void> {
  if (await mayClose()) load({ study: BLANK_STUDY, problems: [] });
}

export async function openStudy(known?: string): Promise<void> {
  const [path] = known ? [known] : await host.chooseFiles({ title: 'Open a study', kind: 'study' });
  if (path && (await mayClose())) load(await host.request('openStudy', { path }));
}

/** The example is there to be seen, so it is solved at once. */
export async function openExample(): Promise<void> {
  if (!(await mayClose())) return;
  load(await host.request('example', {}));
  await solve();
}

export async function recoverStudy(id: string): Promise<void> {
  if (await mayClose()) load(await host.request('recover', { id }), 'unsaved');
}

/** With the same path twice, accepts a file that has changed. With none, asks where the file is now. */
export async function relocateInput(oldPath: string, known?: string): Promise<void> {
  const [newPath] = known ? [known] : await host.chooseFiles({ title: `Locate ${fileName(oldPath)}`, kind: 'input' });
  if (!newPath) return;
  const mended = await host.request('relocateInput', { study: study.peek(), oldPath, newPath });
  editStudy(`${known ? 'accept' : 'locate'} ${fileName(oldPath)}`, (draft) => Object.assign(draft, mended.study));
  inputProblems.value = mended.problems;
}
