/** What the service says of the study as it stands, before any solve. */
import { computed, signal } from '@preact/signals';
import type { Setting } from '../../solver/base/message.ts';
import type { TraceLayer } from '../../solver/results/trace-layers.ts';
import type { InputProblem } from '../../solver/service/protocol.ts';
import type { StudyOverview } from '../../solver/study/overview.ts';

/** Absent while the study cannot be read, when `modelError` says why. */
export const overview = signal<StudyOverview>();
export const modelError = signal<string>();
/** The setting that would mend that error, if it names one. */
export const missingSetting = signal<Setting>();
export const traceLayers = signal<readonly TraceLayer[]>([]);
export const tracesError = signal<string>();
export const inputProblems = signal<readonly InputProblem[]>([]);

/** An edit is being taken in. */
export const reading = signal(false);

/** Settles once the study as it stands has been read. */
export function modelRead(): Promise<void> {
  let stop: () => void;
  return new Promise<void>((resolve) => (stop = reading.subscribe((busy) => busy || resolve()))).then(() => stop());
}

/** Whether the model has no place on Earth, so that places are east and north in km. */
export const isLocal = signal(false);

/** Changes when the service has taken in an edit. Read it wherever an answer depends on the study. */
export const modelVersion = signal(0);

export const hasSource = computed(() => !!overview.value?.sources.length);
