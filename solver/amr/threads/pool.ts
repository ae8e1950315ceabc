/**
 * The process's one pool of threads. The main thread works too, and threads take groups as they become free,
 * so slow cores, and threads that have not started yet, hold nothing up.
 */
import { setTimeout } from 'node:timers/promises';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { packagePath } from '../../package-root.ts';
import { RunFailure } from '../../base/run-failure.ts';
import type { Batch } from './batch.ts';
import * as queue from './queue.ts';
import type { Context, Scene } from './context.ts';
import { runGroup, TASK_NAMES, type TaskName } from './tasks.ts';

const shared = queue.makeQueue();
const { words } = shared;
const ports: MessagePort[] = [];
/** Why each thread that is missing could not start. */
const failures: string[] = [];
/** A thread has died with a group in hand. The queue's counts are then wrong for good, and the main thread works alone. */
let broken = false;

/**
 * A thread that runs out of memory is ended without a word, and the event loop that would tell of it is held. A group
 * takes milliseconds, so this many silent seconds mean the same. They are counted one by one, since a laptop may sleep.
 */
const SILENT_SECONDS = 120;
const START_MS = 5000;

/** Starts threads until there are `threads` with the main one. They live as long as the process. */
export function startThreads(threads: number): void {
  while (ports.length < threads - 1 && failures.length === 0) {
    const { port1, port2 } = new MessageChannel();
    try {
      const workerData = { shared, port: port2, thread: ports.length + 1 };
      const options = { workerData, transferList: [port2], execArgv: [] };
      const worker = new Worker(packagePath('dist/kernels/worker.cjs'), options);
      worker.on('error', (error: Error) => failures.push(error.message)).unref();
      ports.push(port1);
    } catch (error) {
      failures.push(String(error));
    }
  }
}

/** Gives the event loop the turns that it needs to hear of threads that could not start. */
export async function threadsAccountedFor(): Promise<void> {
  const end = performance.now() + START_MS;
  while (Atomics.load(words, queue.STARTED) + failures.length < ports.length && performance.now() < end)
    await setTimeout(2);
}

/** How many of the threads asked for are at work, and if some are known not to be, why. */
export function threadsInUse(asked: number): { threads: number; warnings: string[] } {
  const threads = broken ? 1 : failures.length > 0 ? Math.min(asked, 1 + Atomics.load(words, queue.STARTED)) : asked;
  if (threads === asked) return { threads, warnings: [] };
  const used = threads === 1 ? 'one thread was' : `${threads} threads were`;
  const cause = broken ? 'another had died' : `the others could not start: ${failures[0]}`;
  return { threads, warnings: [`Only ${used} used, because ${cause}`] };
}

export function announce(scene: Scene | number): void {
  for (const port of ports) port.postMessage(scene);
}

/** Does a task for every item of a batch, and returns when all are done. */
export function runJob(context: Context, threads: number, name: TaskName, batch: Batch, args: readonly number[]): void {
  const task = TASK_NAMES.indexOf(name);
  shared.args.set(args);
  if (threads === 1 || broken || batch.groups <= 1) {
    for (let group = 0; group < batch.groups; group++) runGroup(context, task, batch.list, group, shared.args);
    return;
  }
  if (Atomics.exchange(words, queue.THREADS, threads) !== threads) Atomics.notify(words, queue.THREADS);
  const end = (words[queue.END] + batch.groups) | 0;
  words[queue.START] = words[queue.END];
  words[queue.TASK] = task;
  words[queue.SCENE] = context.id;
  words[queue.LIST] = batch.list;
  Atomics.store(words, queue.END, end);
  if (Atomics.load(words, queue.WORKERS_ASLEEP)) Atomics.notify(words, queue.END);

  const errors: unknown[] = [];
  for (let group = queue.claim(shared, 0); group >= 0; group = queue.claim(shared, 0)) {
    try {
      queue.work(shared, context, group);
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
      for (let sent; (sent = receiveMessageOnPort(port));) errors.push(new Error(sent.message as string));
    }
  }
  if (errors.length > 0) throw errors[0];
}
