/**
 * The shared words through which the main thread hands out one job at a time. Each group of a job is a ticket, and
 * ticket numbers run on from job to job, so a thread that wakes late can never take a group of the wrong job.
 */
import type { Context } from './context.ts';
import { runGroup } from './tasks.ts';

// Words that different threads write are a cache line apart.
export const NEXT = 0;
export const DONE = 16;
export const END = 32;
export const START = 33;
export const TASK = 34;
export const SCENE = 35;
export const LIST = 36;
export const THREADS = 37;
export const FAILED = 38;
export const STARTED = 39;
export const DIED = 40;
export const MAIN_ASLEEP = 48;
export const WORKERS_ASLEEP = 64;

export interface Queue {
  words: Int32Array;
  args: Float64Array;
}

export function makeQueue(): Queue {
  return {
    words: new Int32Array(new SharedArrayBuffer(4 * 80)),
    args: new Float64Array(new SharedArrayBuffer(8 * 16)),
  };
}

/** The number of a group of the current job that is now this thread's to do, or -1 if none is left. */
export function claim({ words }: Queue, thread: number): number {
  for (;;) {
    const ticket = Atomics.load(words, NEXT);
    if (((Atomics.load(words, END) - ticket) | 0) <= 0 || thread >= Atomics.load(words, THREADS)) return -1;
    if (Atomics.compareExchange(words, NEXT, ticket, (ticket + 1) | 0) === ticket) return (ticket - words[START]) | 0;
  }
}

export function work({ words, args }: Queue, context: Context, group: number): void {
  runGroup(context, words[TASK], words[LIST], group, args);
}

/** Jobs follow each other within microseconds, so a short spin saves a wake-up; a long one would starve other programs. */
const SPINS = 20000;

/** Waits until a word no longer holds `value`, and says whether it came to that. `asleep` counts the waiters that need a notification. */
export function awaitChange(
  words: Int32Array,
  word: number,
  value: number,
  asleep: number,
  mostMs = Infinity,
): boolean {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(words, word) !== value) return true;
  Atomics.add(words, asleep, 1);
  const outcome = Atomics.wait(words, word, value, mostMs);
  Atomics.sub(words, asleep, 1);
  return outcome !== 'timed-out';
}
