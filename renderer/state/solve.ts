import { batch, computed, signal } from '@preact/signals';
import type { SolveProgress } from '../../solver/amr/index.ts';
import { isMediumField } from '../../solver/base/fields.ts';
import type { SolveResult } from '../../solver/service/protocol.ts';
import type { Needs } from '../../solver/study/needs-solve.ts';
import type { Study } from '../../solver/study/study.ts';
import { host, isCancelled } from '../host/index.ts';
import { messageOf } from '../ui/text.ts';
import { isLocal } from './model.ts';
import { reportError } from './notices.ts';
import { study, studyNumber } from './study.ts';
import { askForSurface, mayLackSurface } from './surface-map.ts';
import { showField, shownField } from './view.ts';

export type SolveState =
  | { status: 'idle' | 'cancelled' | 'done' }
  | { status: 'solving'; startedAt: number; progress?: SolveProgress }
  | { status: 'failed'; message: string };

export const solveState = signal<SolveState>({ status: 'idle' });
export const solving = computed(() => solveState.value.status === 'solving');

const latest = signal<{ result: SolveResult; version: number }>();
let versions = 0;

/** A result in local kilometres cannot be drawn once the model has been given a place, nor the other way round. */
const usable = computed(() => (!latest.value?.result.overview.origin === isLocal.value ? latest.value : undefined));

export const result = computed(() => usable.value?.result);

/** 0 while there is nothing to sample. It changes with each mesh, and with each edit that changes an answer. */
export const solutionVersion = computed(() => usable.value?.version ?? 0);
export const hasSolution = computed(() => solutionVersion.value > 0);

const outdated = signal(false);

/** The study has changed, since the solution was worked out, in a way that needs a new solve. */
export const stale = computed(() => outdated.value && hasSolution.value);

/** The solve under way. */
let running: { study: Study } | undefined;
let checks = 0;

/** Asks what solve the study now needs, and hands the result the edits that need none. Only the service knows. */
export async function checkResult(): Promise<Needs> {
  const turn = ++checks;
  if (!latest.peek()) return 'solve';
  // A study that cannot be read is answered by no result.
  const { needs } = await host
    .request('updateResult', { study: study.peek() })
    .catch(() => ({ needs: 'solve' }) as const);
  if (turn === checks) outdated.value = needs === 'solve';
  return needs;
}

async function follow(start: (study: Study) => Promise<SolveResult>): Promise<void> {
  const run = (running = { study: study.peek() });
  solveState.value = { status: 'solving', startedAt: performance.now() };
  const outcome = await start(run.study).then(
    (): SolveState => ({ status: 'done' }),
    (error): SolveState =>
      isCancelled(error) ? { status: 'cancelled' } : { status: 'failed', message: messageOf(error) },
  );
  // The study may have been edited meanwhile, and a cancelled solve brings back an earlier result.
  if (running === run) await checkResult();
  if (running !== run) return;
  running = undefined;
  solveState.value = outcome;
}

export async function solve(): Promise<void> {
  if (mayLackSurface()) {
    const number = studyNumber.peek();
    await askForSurface();
    if (studyNumber.peek() !== number) return;
  }
  if (isMediumField(shownField.peek().name)) showField({ name: 'magnitude' });
  return follow((asked) => host.request('solve', { study: asked }));
}

/** Does as little as makes the result answer the study as it now stands. */
export async function ensureSolved(): Promise<void> {
  const needs = running || !hasSolution.peek() ? 'solve' : await checkResult();
  if (needs === 'solve') return solve();
  if (needs === 'uniform') return follow(() => host.request('addUniform', {}));
}

export const cancelSolve = (): void => void host.request('cancel', {}).catch(reportError);

export function discardResult(): void {
  if (running) cancelSolve();
  if (running || latest.peek()) host.request('discardResult', {}).catch(reportError);
  running = undefined;
  batch(() => {
    latest.value = undefined;
    solveState.value = { status: 'idle' };
  });
}

host.on('progress', (progress) => {
  const state = solveState.peek();
  if (state.status === 'solving') solveState.value = { ...state, progress };
});

host.on('result', (next) => {
  // A result with no solve behind it belongs to a study that has been closed.
  if (!running && !latest.peek()) return;
  const wasPartial = latest.peek()?.result.final === false;
  batch(() => {
    if (!latest.peek()) outdated.value = false;
    latest.value = next && { result: next, version: ++versions };
  });
  // The first mesh of a new solve has replaced the last result.
  if (next && !next.final && !wasPartial) void checkResult();
});
