import { batch, computed, signal } from '@preact/signals';
import type { Study } from '../../solver/study/study.ts';
import { fileName } from '../ui/format.ts';
import { record, startHistory, stepBack, stepForward } from './history.ts';

/** The window needs a study before the service has answered. A test holds this equal to the solver’s. */
export const BLANK_STUDY: Study = {
  format: 'slipfield-study',
  version: 1,
  sources: [],
  traces: [],
  medium: { kind: 'auto' },
  accuracy: { quality: 'standard' },
  stressDepthsKm: [],
  coulomb: { friction: 0.4, receiverFaults: [] },
  observations: [],
  profiles: [],
  compareUniform: false,
  exports: [],
};

const history = signal(startHistory(BLANK_STUDY));
const saved = signal<Study | undefined>(BLANK_STUDY);

/** Never changed in place: use `editStudy`. */
export const study = computed(() => history.value.present);
/** Absent until the study has a file of its own. */
export const studyPath = signal<string>();
/** Counts the studies that this window has held, so that what belongs to the last one can be dropped. */
export const studyNumber = signal(0);
export const unsaved = computed(() => study.value !== saved.value);
export const undoLabel = computed((): string | undefined => history.value.past[0]?.label);
export const redoLabel = computed((): string | undefined => history.value.future[0]?.label);

/** Whether there is anything to solve. */
export const hasLoad = computed(() => !!study.value.model || study.value.sources.some(({ disabled }) => !disabled));

export const studyName = computed(() => {
  const [first] = study.value.sources;
  const path = studyPath.value ?? (first?.kind === 'file' ? first.file.path : study.value.model?.path);
  return study.value.name ?? (path ? fileName(path).replace(/(\.slipfield)?\.[^.]*$/, '') : 'Untitled study');
});

/** One step to undo. `change` alters a copy in place; `label` completes "Undo …", as in "change dip". */
export function editStudy(label: string, change: (draft: Study) => void): void {
  const draft = structuredClone(study.peek());
  change(draft);
  if (JSON.stringify(draft) !== JSON.stringify(study.peek())) history.value = record(history.peek(), label, draft);
}

export const undo = (): void => void (history.value = stepBack(history.peek()));
export const redo = (): void => void (history.value = stepForward(history.peek()));

export function replaceStudy(next: Study, path: string | undefined, state: 'saved' | 'unsaved' = 'saved'): void {
  batch(() => {
    history.value = startHistory(next);
    saved.value = state === 'saved' ? next : undefined;
    studyPath.value = path;
    studyNumber.value++;
  });
}

/** `written` is `sent` with its checksums. Edits made while it was being written stay, as unsaved ones. */
export function markSaved(sent: Study, written: Study, path: string): void {
  batch(() => {
    if (study.peek() === sent) history.value = { ...history.peek(), present: written };
    saved.value = written;
    studyPath.value = path;
  });
}
