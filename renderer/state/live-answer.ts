import { batch, computed, effect, signal, untracked, type ReadonlySignal } from '@preact/signals';
import { isPassing } from '../host/index.ts';
import { messageOf } from '../ui/text.ts';
import { solutionVersion } from './solve.ts';

export interface LiveAnswer<Answer> {
  /** The last answer stays until the next one comes. */
  answer: ReadonlySignal<Answer | undefined>;
  error: ReadonlySignal<string | undefined>;
  pending: ReadonlySignal<boolean>;
}

/**
 * Asks again whenever the question or the solution changes. There is one request at a time and only the latest
 * question waits for it, so a dragged slider gets a steady run of answers and no queue.
 */
export function liveAnswer<Question, Answer>(
  question: () => Question | undefined | false,
  ask: (question: Question) => Promise<Answer>,
): LiveAnswer<Answer> {
  const answer = signal<Answer>();
  const error = signal<string>();
  const pending = signal(false);
  const current = computed(() => (solutionVersion.value && question()) || undefined);
  const key = computed(() => current.value && JSON.stringify([solutionVersion.value, current.value]));

  async function catchUp(): Promise<void> {
    pending.value = true;
    for (let asked: string | undefined; key.peek() && key.peek() !== asked;) {
      asked = key.peek();
      const [outcome] = await Promise.allSettled([ask(current.peek()!)]);
      if (!key.peek()) break;
      batch(() => {
        answer.value = outcome.status === 'fulfilled' ? outcome.value : undefined;
        error.value =
          outcome.status === 'fulfilled' || isPassing(outcome.reason) ? undefined : messageOf(outcome.reason);
      });
    }
    pending.value = false;
  }

  effect(() => {
    if (!key.value) answer.value = error.value = undefined;
    else if (!pending.peek()) untracked(() => void catchUp());
  });
  return { answer, error, pending };
}

/** A computed value that stays the same object for as long as it stays equal, so that nothing is redrawn for it. */
export function steady<Value>(compute: () => Value): ReadonlySignal<Value> {
  let last: Value;
  return computed(() => {
    const next = compute();
    return (last = JSON.stringify(next) === JSON.stringify(last) ? last : next);
  });
}
