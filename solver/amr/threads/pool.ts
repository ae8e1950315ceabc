/**
 * The process's one pool of threads. The main thread works too, and threads take groups as they become free,
 * so slow cores, and threads that have not started yet, hold nothing up.
 */
import { setTimeout } from 'node:timers/promises';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { packagePath } from '../../package-root.ts';
import { RunFailure } from '../../base/run-failure.ts';
import type { Batch } from './batch.ts';
import * as board from './board.ts';
import type { Context, Scene } from './context.ts';
import { runGroup, TASK_NAMES, type TaskName } from './tasks.ts';

const shared = board.makeBoard();
const { words } = shared;
const ports: MessagePort[] = [];
/** Why each thread that is missing could not start. */
const failures: string[] = [];
/** A thread has died with a group in hand. The board's counts are then wrong for good, and the main thread works alone. */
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
  while (Atomics.load(words, board.STARTED) + failures.length < ports.length && performance.now() < end)
    await setTimeout(2);
}

/** How many of the threads asked for are at work, and if some are known not to be, why. */
export function threadsInUse(asked: number): { threads: number; warnings: string[] } {
  const threads = broken ? 1 : failures.length > 0 ? Math.min(asked, 1 + Atomics.load(words, board.STARTED)) : asked;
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
  if (Atomics.exchange(words, board.THREADS, threads) !== threads) Atomics.notify(words, board.THREADS);
  const end = (words[board.END] + batch.groups) | 0;
  words[board.START] = words[board.END];
  words[board.TASK] = task;
  words[board.SCENE] = context.id;
  words[board.LIST] = batch.list;
  Atomics.store(words, board.END, end);
  if (Atomics.load(words, board.WORKERS_ASLEEP)) Atomics.notify(words, board.END);

  const errors: unknown[] = [];
  for (let group = board.claim(shared, 0); group >= 0; group = board.claim(shared, 0)) {
    try {
      board.work(shared, context, group);
    } catch (error) {
      errors.push(error);
    }
    Atomics.add(words, board.DONE, 1);
  }
  for (let done, silent = 0; (done = Atomics.load(words, board.DONE)) !== end;) {
    silent = board.awaitChange(words, board.DONE, done, board.MAIN_ASLEEP, 1000) ? 0 : silent + 1;
    broken = silent >= (Atomics.load(words, board.DIED) ? 1 : SILENT_SECONDS);
    if (broken)
      throw new RunFailure(
        "One of the solver's threads died, perhaps for lack of memory. Try again with fewer threads.",
      );
  }
  if (Atomics.exchange(words, board.FAILED, 0)) {
    for (const port of ports) {
      for (let sent; (sent = receiveMessageOnPort(port));) errors.push(new Error(sent.message as string));
    }
  }
  if (errors.length > 0) throw errors[0];
}
