/**
 * The process's one pool of threads. The main thread works too, and threads take groups as they become free,
 * so slow cores, and threads that have not started yet, hold nothing up.
 */
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { packagePath } from '../../package-root.ts';
import type { Batch } from './batch.ts';
import * as board from './board.ts';
import type { Context, Scene } from './context.ts';
import { runGroup, TASK_NAMES, type TaskName } from './tasks.ts';

const shared = board.makeBoard();
const { words } = shared;
const ports: MessagePort[] = [];
let failure: string | undefined;

/** Starts threads until there are `threads` with the main one. They live as long as the process. */
export function startThreads(threads: number): void {
  while (ports.length < threads - 1 && !failure) {
    const { port1, port2 } = new MessageChannel();
    try {
      const workerData = { shared, port: port2, thread: ports.length + 1 };
      const options = { workerData, transferList: [port2], execArgv: [] };
      const worker = new Worker(packagePath('dist/kernels/worker.cjs'), options);
      worker.on('error', (error: Error) => (failure = error.message)).unref();
      ports.push(port1);
    } catch (error) {
      failure = String(error);
    }
  }
}

/** Why the pool has no threads, if they were asked for and could not start. */
export function threadFailure(): string | undefined {
  return Atomics.load(words, board.STARTED) === 0 ? failure : undefined;
}

export function announce(scene: Scene | number): void {
  for (const port of ports) port.postMessage(scene);
}

/** Does a task for every item of a batch, and returns when all are done. */
export function runJob(context: Context, threads: number, name: TaskName, batch: Batch, args: readonly number[]): void {
  const task = TASK_NAMES.indexOf(name);
  shared.args.set(args);
  if (threads === 1 || batch.groups <= 1) {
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
  for (let done; (done = Atomics.load(words, board.DONE)) !== end;) {
    board.awaitChange(words, board.DONE, done, board.MAIN_ASLEEP);
  }
  if (Atomics.exchange(words, board.FAILED, 0)) {
    for (const port of ports) {
      for (let sent; (sent = receiveMessageOnPort(port));) errors.push(new Error(sent.message as string));
    }
  }
  if (errors.length > 0) throw errors[0];
}
