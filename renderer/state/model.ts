/** What the service says of the study as it stands, before any solve. */
import { computed, signal } from '@preact/signals';
import type { StudyOverview, TraceLayer } from '../../solver/study/overview.ts';

export const overview = signal<StudyOverview>();
export const traceLayers = signal<readonly TraceLayer[]>([]);

/** Whether the model has no place on Earth, so that places are east and north in km. */
export const isLocal = computed(() => !!overview.value?.sources.length && !overview.value.origin);

/** Changes when the service has taken in an edit. Read it wherever an answer depends on the study. */
export const modelVersion = signal(0);
