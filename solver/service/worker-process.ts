/** The service's handle on a process that does its heavy work. */
import { cancelled, Failed } from '../failure.ts';
import type { Answer, Call, Params, Replies, RequestName } from './protocol.ts';

/** The reader imports files, a solver solves one study and keeps its solution, and `greens` computes one matrix. */
export type WorkerRole = 'reader' | 'solver' | 'greens';

interface Child {
  send(call: Call): void;
  /** At once, even in the middle of a computation. */
  kill(): void;
}

interface ChildListeners {
  message(answer: Answer): void;
  /** The cause is a few words, such as "signal SIGKILL". */
  exit(cause: string): void;
}

/** Starts `dist/node/worker.js` with these arguments. Each host has its own way. */
export type Launch = (role: WorkerRole, words: string[], listeners: ChildListeners) => Child;

export type ServiceEvent = Extract<Answer, { event: string }>;

export interface WorkerProcess {
  readonly alive: boolean;
  call<Name extends RequestName>(name: Name, params: Params<Name>, signal?: AbortSignal): Promise<Replies[Name]>;
  /** Ends the process now. What it was doing fails as cancelled. */
  end(): void;
  /** Ends it once it has answered everything. */
  retire(): void;
}

export interface WorkerListeners {
  event?(event: ServiceEvent): void;
  /** The process ended without being told to. */
  died?(message: string): void;
}

const titles: Record<WorkerRole, string> = {
  reader: 'The process that reads files',
  solver: 'The solver',
  greens: 'The solver',
};

export type StartWorker = (role: WorkerRole, listeners?: WorkerListeners) => WorkerProcess;

export interface WorkerFolders {
  /** Shared by one window's workers. */
  scratch: string;
  uploads?: string;
}

export function startWorker(
  launch: Launch,
  folders: WorkerFolders,
  role: WorkerRole,
  listeners: WorkerListeners = {},
): WorkerProcess {
  const pending = new Map<number, { resolve(reply: never): void; reject(error: Failed): void }>();
  let lastId = 0;
  let ended: Failed | undefined;
  let retiring = false;

  function finish(reason: Failed): void {
    ended = reason;
    for (const { reject } of pending.values()) reject(reason);
    pending.clear();
  }

  function end(): void {
    if (ended) return;
    finish(cancelled());
    child.kill();
  }

  // The role is an argument only so that it shows in a list of processes.
  const child = launch(role, [JSON.stringify(folders), `slipfield-${role}`], {
    message(answer) {
      if (ended) return;
      if ('event' in answer) return listeners.event?.(answer);
      const request = pending.get(answer.id);
      pending.delete(answer.id);
      if ('failure' in answer) request?.reject(new Failed(answer.failure));
      else request?.resolve(answer.reply as never);
      if (retiring && !pending.size) end();
    },
    exit(cause) {
      if (ended) return;
      const advice = /SIGKILL|SIGABRT|oom|killed/.test(cause)
        ? ' It was killed, or the machine ran out of memory.'
        : '';
      const message = `${titles[role]} stopped unexpectedly (${cause}).${advice} Your study is unchanged.`;
      finish(new Failed({ kind: 'crashed', message }));
      listeners.died?.(message);
    },
  });

  return {
    get alive() {
      return !ended;
    },
    call: (name, params, signal) =>
      new Promise((resolve, reject) => {
        if (ended || signal?.aborted) throw ended ?? cancelled();
        const id = ++lastId;
        pending.set(id, { resolve, reject });
        child.send({ id, name, params });
        signal?.addEventListener('abort', () => {
          if (pending.has(id)) child.send({ abort: id });
          reject(cancelled());
        });
      }),
    end,
    retire() {
      retiring = true;
      if (!pending.size) end();
    },
  };
}
