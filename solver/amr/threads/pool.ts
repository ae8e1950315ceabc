/**
 * The process's one pool of threads. The main thread works too, and threads take groups as they become free,
 * so slow cores, and threads that have not started yet, hold nothing up.
 */
import { setTimeout } from 'node:timers/promises';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { Message } from '../../base/message.ts';
import { RunFailure } from '../../base/run-failure.ts';
import { packagePath } from '../../package-root.ts';
import type { Context, Scene } from './context.ts';
import * as queue from './queue.ts';
import { runGroup, type PoolJob } from './tasks.ts';

const shared = queue.makeQueue();
const { words } = shared;
const ports: MessagePort[] = [];
/** Why each thread that is missing could not start. */
const failures: string[] = [];
/** A thread has died with a group in hand. The queue's counts are then wrong for good, and the main thread works alone. */
let broken = false;

/**
 * A thread that runs out of memory is ended at once, and the event that reports it cannot arrive during a solve. A group
 * takes milliseconds, so after this many seconds without progress a thread is taken to be dead. They are counted one by
 * one, and not by the clock, since a laptop may sleep.
 */
const SILENT_SECONDS = 120;
const START_MS = 5000;

/** Starts threads until there are `threads` with the main one. They live as long as the process. */
export function startThreads(threads: number): void {
  while (ports.length < threads - 1 && failures.length === 0) {
    const { port1, port2 } = new MessageChannel();
    try {
      const workerData = { shared, port: port2, thread: ports.length + 1 };
      const options = { workerData, transferList: [port2], execArgv: [], resourceLimits: { codeRangeSizeMb: 32 } };
      const worker = new Worker(packagePath('dist/kernels/worker.cjs'), options);
      worker.on('error', (error: Error) => failures.push(error.message)).unref();
      ports.push(port1);
    } catch (error) {
      failures.push(String(error));
    }
  }
}

/** Waits until each thread has started or failed to. A failure is an event, which a solve gives no chance to arrive. */
export async function threadsAccountedFor(): Promise<void> {
  const end = performance.now() + START_MS;
  while (Atomics.load(words, queue.STARTED) + failures.length < ports.length && performance.now() < end)
    await setTimeout(2);
}

/** How many of the threads asked for are at work, and if some are known not to be, why. */
export function threadsInUse(asked: number): { threads: number; warnings: Message[] } {
  const threads = broken ? 1 : failures.length > 0 ? Math.min(asked, 1 + Atomics.load(words, queue.STARTED)) : asked;
  if (threads === asked) return { threads, warnings: [] };
  const used = threads === 1 ? 'one thread was' : `${threads} threads were`;
  const cause = broken ? 'another had died' : `the others could not start: ${failures[0]}`;
  return { threads, warnings: [{ cause: `Only ${used} used, because ${cause}` }] };
}

/** Tells the other threads of a new scene, or that the one with this number has ended. */
export function announce(scene: Scene | number): void {
  for (const port of ports) port.postMessage(scene);
}

/** Does every group of a job, and returns when all are done. */
export function runJob(context: Context, threads: number, job: PoolJob, groups: number): void {
  if (threads === 1 || broken || groups <= 1) {
    for (let group = 0; group < groups; group++) runGroup(context, job, group);
    return;
  }
  if (Atomics.exchange(words, queue.THREADS, threads) !== threads) Atomics.notify(words, queue.THREADS);
  const end = (words[queue.END] + groups) | 0;
  words[queue.START] = words[queue.END];
  queue.writeJob(shared, job);
  Atomics.store(words, queue.END, end);
  if (Atomics.load(words, queue.WORKERS_ASLEEP)) Atomics.notify(words, queue.END);

  const errors: unknown[] = [];
  for (let group = queue.claim(shared, 0); group >= 0; group = queue.claim(shared, 0)) {
    try {
      runGroup(context, job, group);
    } catch (error) {
      errors.push(error);
    }
    Atomics.add(words, queue.DONE, 1);
  }
  for (let done, silent = 0; (done = Atomics.load(words, queue.DONE)) !== end;) {
    silent = queue.awaitChange(words, queue.DONE, done, queue.MAIN_ASLEEP, 1000) ? 0 : silent + 1;
    broken = silent >= (Atomics.load(words, queue.DIED) ? 1 : SILENT_SECONDS);
    if (broken)
      throw new RunFailure(
        "One of the solver's threads died, perhaps for lack of memory. Try again with fewer threads.",
      );
  }
  if (Atomics.exchange(words, queue.FAILED, 0)) {
    for (const port of ports) {
      for (let sent; (sent = receiveMessageOnPort(port));) errors.push(sent.message);
    }
  }
  if (errors.length > 0) throw errors[0];
}
