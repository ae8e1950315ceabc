import { batch, computed, signal } from '@preact/signals';
import { activeSources, emptyStudy, type Study } from '../../solver/study/study.ts';
import { fileName } from '../ui/text.ts';
import { record, startHistory, stepBack, stepForward } from './history.ts';
import { started } from './view.ts';

export const BLANK_STUDY = emptyStudy();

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
export const hasLoad = computed(() => !!study.value.model || activeSources(study.value).length > 0);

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

/** The study's name, fit to begin the name of a file on any system. */
export const fileStem = (): string =>
  studyName
    .peek()
    .replace(/[^\p{L}\p{N}._]+/gu, '-')
    .replace(/^[-.]+|[-.]+$/g, '')
    .slice(0, 80) || 'study';

/** Whether the start page is shown. */
export const atStart = computed(() => !started.value && undoLabel.value === undefined);
