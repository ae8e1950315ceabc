/** Keeps the service, the window's title and the recovery file in step with the study. */
import { batch, effect, untracked } from '@preact/signals';
import type { Study } from '../../solver/study/study.ts';
import { ServiceError } from '../host/host.ts';
import { host } from '../host/index.ts';
import { messageOf } from '../ui/text.ts';
import { drafts } from '../ui/typing.ts';
import {
  inputProblems,
  isLocal,
  missingSetting,
  modelError,
  modelVersion,
  overview,
  reading,
  traceLayers,
  tracesError,
} from './model.ts';
import { dismiss, notices, notify } from './notices.ts';
import { withView } from './saved-view.ts';
import { checkResult } from './solve.ts';
import { study, studyName, studyPath, unsaved } from './study.ts';
import { themeChoice } from './theme.ts';

const AUTOSAVE_DELAY_MS = 400;
const DISCONNECTED = 'The connection to Slipfield is lost. Your work is kept here while it tries again.';

let pending: AbortController | undefined;

/** Keeps the old value if the new one is equal, so that thousands of patches are not drawn again for nothing. */
const keepEqual = <T>(old: T, next: T): T => (JSON.stringify(old) === JSON.stringify(next) ? old : next);

async function readStudy(asked: Study): Promise<void> {
  pending?.abort();
  const { signal } = (pending = new AbortController());
  reading.value = true;
  void checkResult();
  const [model, traces, problems] = await Promise.allSettled([
    host.request('prepare', { study: asked }, signal),
    asked.traces.length ? host.request('traces', { study: asked }, signal) : [],
    host.request('checkInputs', { study: asked }, signal),
  ]);
  if (signal.aborted) return;
  batch(() => {
    overview.value = model.status === 'fulfilled' ? keepEqual(overview.peek(), model.value) : undefined;
    modelError.value = model.status === 'rejected' ? messageOf(model.reason) : undefined;
    missingSetting.value = model.status === 'rejected' ? (model.reason as ServiceError).setting : undefined;
    if (model.status === 'fulfilled') isLocal.value = !!model.value.extent && !model.value.origin;
    traceLayers.value = traces.status === 'fulfilled' ? keepEqual(traceLayers.peek(), traces.value) : [];
    tracesError.value = traces.status === 'rejected' ? messageOf(traces.reason) : undefined;
    if (problems.status === 'fulfilled') inputProblems.value = problems.value;
    modelVersion.value++;
    reading.value = false;
  });
}

export function startSync(): void {
  effect(() => {
    const asked = study.value;
    untracked(() => void readStudy(asked));
  });
  // The user may have changed an input in another program.
  addEventListener('focus', () => void readStudy(study.peek()));

  effect(() => {
    host.setState({
      title: `${studyName.value} – Slipfield`,
      unsaved: unsaved.value || drafts.value > 0,
      path: studyPath.value,
      theme: themeChoice.value,
    });
  });
  effect(() => {
    const work = unsaved.value ? study.value : undefined;
    const path = studyPath.value;
    const timer = setTimeout(() => {
      host.request('autosave', work ? { study: withView(work), path } : {}).catch((error) => {
        if (work) notify(`Unsaved work cannot be kept for recovery. ${messageOf(error)}`, 'warning');
      });
    }, AUTOSAVE_DELAY_MS);
    return () => clearTimeout(timer);
  });

  host.on('problem', ({ message }) => notify(message, 'error'));
  host.on('connection', ({ connected }) => {
    if (!connected) return notify(DISCONNECTED, 'error');
    notices.peek().forEach((notice) => notice.text === DISCONNECTED && dismiss(notice));
    void readStudy(study.peek());
  });
}
