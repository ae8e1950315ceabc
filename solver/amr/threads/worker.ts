/** A thread of the pool. It never returns to its event loop, and reads its messages when a job needs them. */
import { receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';
import { scratchOf } from '../mesh/arena.ts';
import { openContext, refreshViews, type Context, type Scene } from './context.ts';
import * as queue from './queue.ts';
import { runGroup, type PoolJob } from './tasks.ts';

const { shared, port, thread } = workerData as { shared: queue.Queue; port: MessagePort; thread: number };
const { words } = shared;
const contexts = new Map<number, Context>();

/** A message is a new scene, or the number of one that has ended. */
function contextOf(id: number): Context {
  while (!contexts.has(id)) {
    const message = receiveMessageOnPort(port)!.message as Scene | number;
    if (typeof message === 'number') contexts.delete(message);
    else contexts.set(message.id, openContext(message, scratchOf(thread)));
  }
  return contexts.get(id)!;
}

let job: PoolJob | undefined;
let jobStart = 0;

process.on('exit', () => Atomics.store(words, queue.DIED, 1));
Atomics.add(words, queue.STARTED, 1);
for (;;) {
  const end = Atomics.load(words, queue.END);
  const threads = Atomics.load(words, queue.THREADS);
  if (thread >= threads) {
    Atomics.wait(words, queue.THREADS, threads);
    continue;
  }
  const group = queue.claim(shared, thread);
  if (group < 0) {
    queue.awaitChange(words, queue.END, end, queue.WORKERS_ASLEEP);
    continue;
  }
  try {
    if (!job || jobStart !== words[queue.START]) [job, jobStart] = [queue.readJob(shared), words[queue.START]];
    const context = contextOf(job.scene);
    refreshViews(context);
    runGroup(context, job, group);
  } catch (error) {
    port.postMessage(error);
    Atomics.store(words, queue.FAILED, 1);
  }
  Atomics.add(words, queue.DONE, 1);
  if (Atomics.load(words, queue.MAIN_ASLEEP)) Atomics.notify(words, queue.DONE);
}
