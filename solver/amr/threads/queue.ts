/**
 * The shared words through which the main thread hands out one job at a time. Each group of a job is a ticket, and
 * ticket numbers run on from job to job, so a thread that wakes late can never take a group of the wrong job.
 */
import type { PoolJob } from './tasks.ts';

// The words of the queue. Those that different threads write are a cache line apart.
const LINE = 16;
/** The next ticket to be taken, and how many are done. */
const NEXT = 0;
export const DONE = NEXT + LINE;
/** The current job's first ticket, and one past its last. */
export const START = DONE + LINE;
export const END = START + 1;
const JOB_LENGTH = END + 1;
/** How many threads may take part. */
export const THREADS = JOB_LENGTH + 1;
/** Whether a task has thrown, how many threads have started, and whether one has ended. */
export const FAILED = THREADS + 1;
export const STARTED = FAILED + 1;
export const DIED = STARTED + 1;
export const MAIN_ASLEEP = START + LINE;
export const WORKERS_ASLEEP = MAIN_ASLEEP + LINE;

export interface Queue {
  words: Int32Array;
  /** The current job, as JSON. */
  job: Uint16Array;
}

export function makeQueue(): Queue {
  return {
    words: new Int32Array(new SharedArrayBuffer(4 * (WORKERS_ASLEEP + LINE))),
    job: new Uint16Array(new SharedArrayBuffer(1024)),
  };
}

export function writeJob({ words, job }: Queue, next: PoolJob): void {
  const text = JSON.stringify(next);
  if (text.length > job.length) throw new Error(`The settings of the task "${next.task}" are too long.`);
  for (let n = 0; n < text.length; n++) job[n] = text.charCodeAt(n);
  words[JOB_LENGTH] = text.length;
}

/** Only a thread that holds one of the job's tickets may read it. */
export const readJob = ({ words, job }: Queue): PoolJob =>
  JSON.parse(Reflect.apply(String.fromCharCode, undefined, job.subarray(0, words[JOB_LENGTH])) as string) as PoolJob;

/** The number of a group of the current job that is now this thread's to do, or -1 if none is left. */
export function claim({ words }: Queue, thread: number): number {
  for (;;) {
    const ticket = Atomics.load(words, NEXT);
    if (((Atomics.load(words, END) - ticket) | 0) <= 0 || thread >= Atomics.load(words, THREADS)) return -1;
    if (Atomics.compareExchange(words, NEXT, ticket, (ticket + 1) | 0) === ticket) return (ticket - words[START]) | 0;
  }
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
