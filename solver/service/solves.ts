/** One window's solves. Each has its own process, which keeps the solution; cancelling ends the process. */
import { Failed } from '../failure.ts';
import type { Params, SolveResult } from './protocol.ts';
import type { ServiceEvent, StartWorker, WorkerProcess } from './worker-process.ts';

interface Solve {
  worker: WorkerProcess;
  result?: SolveResult;
}

export interface Solves {
  solve(params: Params<'solve'>, signal: AbortSignal): Promise<SolveResult>;
  follow(): Promise<SolveResult>;
  addUniform(): Promise<SolveResult>;
  cancel(): void;
  discard(): void;
  result(): SolveResult | undefined;
  /** The process whose result is shown. */
  shown(): WorkerProcess;
  /** The same, but it throws while a solve runs, so that nothing coarse or out of date is exported. */
  finished(): WorkerProcess;
}

const noResult = (message: string): Failed => new Failed({ kind: 'no-result', message });

export function createSolves(startWorker: StartWorker, emit: (event: ServiceEvent) => void): Solves {
  /** The last finished solve is kept until the next has finished, so that a failure loses nothing. */
  let kept: Solve | undefined;
  let running: Solve | undefined;
  let latest: Promise<SolveResult> | undefined;
  let addingUniform = new AbortController();
  let announced: SolveResult | undefined;
  let lastId = 0;

  const current = (): Solve | undefined => (running?.result ? running : kept);

  function announce(): void {
    const result = current()?.result;
    if (result === announced) return;
    announced = result;
    if (result) result.id = ++lastId;
    emit({ event: 'result', data: result && { ...result } });
  }

  function start(): Solve {
    const solve: Solve = {
      worker: startWorker('solver', {
        event(event) {
          if (event.event !== 'result') return emit(event);
          solve.result = event.data;
          announce();
        },
        died(message) {
          if (solve !== kept) return;
          kept = undefined;
          if (!running) emit({ event: 'problem', data: { message: `${message} Solve again to get the result back.` } });
          announce();
        },
      }),
    };
    return solve;
  }

  async function run(params: Params<'solve'>, signal: AbortSignal): Promise<SolveResult> {
    cancel();
    const solve = (running = start());
    try {
      solve.result = await solve.worker.call('solve', params, signal);
      kept?.worker.retire();
      kept = solve;
      return solve.result;
    } catch (error) {
      solve.worker.end();
      throw error;
    } finally {
      if (running === solve) running = undefined;
      announce();
    }
  }

  function cancel(): void {
    running?.worker.end();
    addingUniform.abort();
  }

  function finished(): Solve {
    if (running) throw noResult('Wait for the solve to finish, or cancel it.');
    if (!kept) throw noResult('There is no result yet. Solve first.');
    return kept;
  }

  return {
    solve: (params, signal) => (latest = run(params, signal)),
    follow: () => latest ?? Promise.reject(noResult('The solve was lost with the connection. Solve again.')),
    async addUniform() {
      const solve = finished();
      addingUniform = new AbortController();
      // Its result also comes as an event, which `announce` has numbered by now.
      await solve.worker.call('addUniform', {}, addingUniform.signal);
      return solve.result!;
    },
    cancel,
    discard() {
      cancel();
      kept?.worker.end();
      kept = running = undefined;
      announce();
    },
    result: () => current()?.result,
    shown: () => (running?.result ? running : (kept ?? finished())).worker,
    finished: () => finished().worker,
  };
}
