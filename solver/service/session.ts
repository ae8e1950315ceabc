/** The service, as one window sees it. It checks each request and passes all heavy work to other processes. */
import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { Failed, refused } from '../failure.ts';
import type { InputFile } from '../files/input-file.ts';
import { writeWholeFile } from '../files/write.ts';
import { confineFilesUnder } from '../formats/named-file.ts';
import type { Study } from '../study/study.ts';
import { inputPaths, requireReadable, requireWritable, type Access } from './access.ts';
import { answerCalls } from './answering.ts';
import type { Handlers, Platform } from './platform.ts';
import type { Answer, Params, RequestName } from './protocol.ts';
import { readerRequests, requestSchemas, resultRequests } from './requests.ts';
import { removeScratch, scratchFolder } from './scratch.ts';
import { createSolves } from './solves.ts';
import { studyHandlers } from './study-handlers.ts';
import { startWorker, type StartWorker, type WorkerProcess } from './worker-process.ts';

export interface Session {
  /** Names the window's unsaved work. */
  id: string;
  /** Takes any message from the window. One that is not a call is dropped. */
  receive(message: unknown): void;
  /** Tells the window of the result again, after it may have missed events. */
  refresh(): void;
  /** Forgets the unsaved work, when the user has chosen to. */
  discardUnsaved(): Promise<void>;
  close(): void;
}

const callSchema = z.union([
  z.strictObject({ id: z.int(), name: z.string(), params: z.unknown() }),
  z.strictObject({ abort: z.int() }),
]);

interface NamedPaths {
  path?: string;
  newPath?: string;
  morePaths?: string[];
  study?: Study;
  file?: InputFile;
}

const readsItsPath: readonly RequestName[] = ['inspect', 'openStudy'];

/** Checks paths by their parameter's name, so no request can be forgotten. `path` is written to unless listed above. */
function checkAccess(access: Access, name: RequestName, params: object): void {
  const { path, newPath, morePaths = [], study, file } = params as NamedPaths;
  if (path !== undefined && readsItsPath.includes(name)) requireReadable(access, [path]);
  else if (path !== undefined) requireWritable(access, path);
  if (newPath !== undefined) requireReadable(access, [newPath]);
  requireReadable(access, morePaths);
  if (file) requireReadable(access, [file.path]);
  if (study) requireReadable(access, inputPaths(study));
}

/** Handlers that hand each of these requests to a worker as it is. */
function passedOn<Name extends RequestName>(
  requests: Record<Name, unknown>,
  worker: () => WorkerProcess,
): Handlers<Name> {
  const pass = (name: Name) => (params: Params<Name>, signal: AbortSignal) => worker().call(name, params, signal);
  return Object.fromEntries(Object.keys(requests).map((name) => [name, pass(name as Name)])) as Handlers<Name>;
}

export function openSession(platform: Platform, send: (answer: Answer) => void): Session {
  const id = randomUUID();
  // This process takes checksums, which read the files that an upload names, so it must be confined like a worker.
  if (platform.uploads) confineFilesUnder(platform.uploads.folder);
  const folders = { scratch: scratchFolder(), uploads: platform.uploads?.folder };
  const start: StartWorker = (role, listeners) => startWorker(platform.launch, folders, role, listeners);
  const solves = createSolves(start, send);
  const studies = studyHandlers(platform, id);
  let readerProcess = start('reader');
  let matrixProcess: WorkerProcess | undefined;
  let closed = false;

  function reader(): WorkerProcess {
    if (!readerProcess.alive) readerProcess = start('reader');
    return readerProcess;
  }

  function awake<Result>(work: Promise<Result>): Promise<Result> {
    return work.finally(platform.keepAwake?.());
  }

  const handlers: Handlers = {
    ...studies,
    ...passedOn(readerRequests, reader),
    ...passedOn(resultRequests, solves.shown),

    solve: (params, signal) => awake(solves.solve(params, signal)),
    followSolve: solves.follow,
    addUniform: () => awake(solves.addUniform()),
    cancel() {
      solves.cancel();
      matrixProcess?.end();
    },
    updateResult: (params, signal) =>
      solves.result() ? solves.shown().call('updateResult', params, signal) : { needs: 'solve' },
    discardResult: solves.discard,
    greens(params, signal) {
      matrixProcess?.end();
      const worker = (matrixProcess = start('greens', { event: send }));
      return awake(worker.call('greens', params, signal).finally(worker.end));
    },
    export: (params, signal) => awake(solves.finished().call('export', params, signal)),

    writeFile({ path, bytes }) {
      // Opening a study grants access to its inputs, so only `saveStudy`, which checks them, may write one.
      if (/\.json$/i.test(path)) throw refused('That name is for a study. Choose another.');
      return writeWholeFile(path, bytes);
    },
  };

  const answer = answerCalls((text, params, signal) => {
    if (!Object.hasOwn(requestSchemas, text)) throw refused(`There is no request "${text}".`);
    const name = text as RequestName;
    const parsed = requestSchemas[name].safeParse(params);
    if (!parsed.success) throw new Failed({ kind: 'input', message: z.prettifyError(parsed.error) });
    checkAccess(platform.access, name, parsed.data);
    return handlers[name](parsed.data as never, signal);
  }, send);

  platform.windows.add(id);
  return {
    id,
    receive(message) {
      const call = callSchema.safeParse(message);
      if (call.success && !closed) void answer(call.data);
    },
    refresh: () => send({ event: 'result', data: solves.result() }),
    discardUnsaved: async () => studies.autosave({}, new AbortController().signal),
    close() {
      closed = true;
      platform.windows.delete(id);
      solves.discard();
      readerProcess.end();
      matrixProcess?.end();
      removeScratch(folders.scratch);
    },
  };
}
