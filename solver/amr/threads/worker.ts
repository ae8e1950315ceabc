/** A thread of the pool. It never returns to its event loop, and reads its messages when a job needs them. */
import { receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';
import { scratchOf } from '../mesh/arena.ts';
import * as board from './board.ts';
import { openContext, refreshViews, type Context, type Scene } from './context.ts';

const { shared, port, thread } = workerData as { shared: board.Board; port: MessagePort; thread: number };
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

process.on('exit', () => Atomics.store(words, board.DIED, 1));
Atomics.add(words, board.STARTED, 1);
for (;;) {
  const end = Atomics.load(words, board.END);
  const threads = Atomics.load(words, board.THREADS);
  if (thread >= threads) {
    Atomics.wait(words, board.THREADS, threads);
    continue;
  }
  const group = board.claim(shared, thread);
  if (group < 0) {
    board.awaitChange(words, board.END, end, board.WORKERS_ASLEEP);
    continue;
  }
  try {
    const context = contextOf(words[board.SCENE]);
    refreshViews(context);
    board.work(shared, context, group);
  } catch (error) {
    port.postMessage(error instanceof Error ? error.message : String(error));
    Atomics.store(words, board.FAILED, 1);
  }
  Atomics.add(words, board.DONE, 1);
  if (Atomics.load(words, board.MAIN_ASLEEP)) Atomics.notify(words, board.DONE);
}
