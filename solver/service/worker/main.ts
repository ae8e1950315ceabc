/** A process that reads files or solves, under Node or as one of Electron's utility processes. */
import { setImmediate } from 'node:timers/promises';
import { confineFilesUnder } from '../../formats/named-file.ts';
import { answerCalls, type Handle } from '../answering.ts';
import type { Answer, Call } from '../protocol.ts';
import type { WorkerFolders } from '../worker-process.ts';
import { matrixHandlers } from './matrix.ts';
import { readingHandlers } from './reading.ts';
import { shareReadsIn } from './shared-reads.ts';
import { solvingHandlers } from './solving.ts';

interface ParentPort {
  on(event: 'message', listener: (event: { data: Call }) => void): void;
  postMessage(answer: Answer): void;
}

const firstParent = process.ppid;
const { parentPort } = process as { parentPort?: ParentPort };

function send(answer: Answer): void {
  if (parentPort) parentPort.postMessage(answer);
  // With the host gone there is nobody to work for, and a solve would otherwise run to its end.
  else if (process.ppid === firstParent) process.send!(answer);
  else process.kill(process.pid, 'SIGKILL');
}

const folders = JSON.parse(process.argv.at(-2)!) as WorkerFolders;
shareReadsIn(folders.scratch);
if (folders.uploads) confineFilesUnder(folders.uploads);

const handlers = { ...readingHandlers, ...solvingHandlers(send), ...matrixHandlers(send) };

/** Each request starts in a turn of its own, so that an abort that has arrived meanwhile is seen first. */
let turn: Promise<unknown> = Promise.resolve();
const handle: Handle = async (name, params, signal) => {
  await (turn = turn.then(() => setImmediate()));
  signal.throwIfAborted();
  return handlers[name as keyof typeof handlers](params as never, signal);
};

const receive = answerCalls(handle, send);
if (parentPort) parentPort.on('message', ({ data }) => receive(data));
else process.on('message', receive).on('disconnect', () => process.exit());

// A utility process only warns of this, and its request would hang.
process.on('unhandledRejection', (error) => {
  console.error(error);
  process.exit(1);
});
