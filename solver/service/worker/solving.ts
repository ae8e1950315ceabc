/** Solves one study, keeps its solution, and answers questions about it. */
import type { SolveProgress } from '../../amr/index.ts';
import type { Progress } from '../../base/progress.ts';
import { summarise } from '../../export/summary.ts';
import { expectedError } from '../../results/expected-error.ts';
import { compareObservations } from '../../results/observed.ts';
import { sampleProfile, sampleSection } from '../../results/profiles.ts';
import { sampleReceivers } from '../../results/receivers.ts';
import { meshBoxes, sampleBox, samplePoints, sampleRaster } from '../../results/sample-fields.ts';
import { giveSameAnswers, whatIsNeeded } from '../../study/needs-solve.ts';
import { prepareStudy } from '../../study/prepare.ts';
import type { SolvedStudy } from '../../study/resolution.ts';
import { addUniform, runStudy } from '../../study/run.ts';
import type { Handlers } from '../platform.ts';
import type { SolveResult } from '../protocol.ts';
import type { resultRequests } from '../requests.ts';
import { forWindow, overviewForWindow, withWarningsWorded } from '../wording.ts';
import type { ServiceEvent } from '../worker-process.ts';
import { createGate } from './gate.ts';
import { throttled } from './throttled.ts';

type SolverRequest = 'solve' | 'addUniform' | 'updateResult' | 'export' | keyof typeof resultRequests;

/** After showing a mesh, a solve works this many times as long as that took before it shows another. */
const WORK_PER_PAUSE = 6;

export function solvingHandlers(emit: (event: ServiceEvent) => void): Handlers<SolverRequest> {
  const gate = createGate();
  const onProgress = throttled((data: SolveProgress) => emit({ event: 'progress', data }));
  let solved: SolvedStudy;
  let adding: Promise<SolvedStudy> | undefined;
  let final = false;
  let seconds = 0;
  let updates = 0;

  /** The id is left for the service to fill in. */
  const result = (): SolveResult => ({
    id: 0,
    final,
    hasUniform: solved.uniform !== undefined,
    overview: overviewForWindow(solved.prepared.overview),
    summary: { ...summarise(solved, forWindow), seconds },
  });

  const sampling =
    <Request, Reply>(answer: (solved: SolvedStudy, request: Request) => Reply) =>
    (request: Request, signal: AbortSignal): Promise<Reply> =>
      gate.pass(() => {
        signal.throwIfAborted();
        return answer(solved, request);
      });

  return {
    async solve({ study, threads }) {
      const started = performance.now();
      let nextShowAt = 0;
      const keep = (latest: SolvedStudy): void => {
        solved = latest;
        seconds = (performance.now() - started) / 1000;
      };
      async function onMesh(partial: SolvedStudy): Promise<void> {
        const paused = performance.now();
        if (paused < nextShowAt) return;
        keep(partial);
        emit({ event: 'result', data: result() });
        await gate.openBriefly();
        nextShowAt = paused + (1 + WORK_PER_PAUSE) * (performance.now() - paused);
      }
      keep(await runStudy(await prepareStudy(study), { threads, onProgress, onMesh }));
      final = true;
      gate.open();
      return result();
    },

    // Ending the process would lose the result that it holds, so a cancelled solve stops at its next mesh instead.
    async addUniform(_, signal) {
      await adding?.catch(() => {});
      if (!solved.uniform) {
        adding = addUniform(solved, {
          onProgress,
          async onUniformMesh() {
            await gate.drain();
            signal.throwIfAborted();
          },
        });
        const { uniform } = await adding;
        solved = { ...solved, uniform };
      }
      emit({ event: 'result', data: result() });
      return result();
    },

    async updateResult({ study }) {
      const turn = ++updates;
      const { needs, prepared } = await whatIsNeeded(solved, study);
      // Of two edits that are checked at once, the later stands.
      if (prepared && final && turn === updates && !giveSameAnswers(prepared, solved.prepared)) {
        solved = { ...solved, prepared };
        emit({ event: 'result', data: result() });
      }
      return { needs };
    },

    points: sampling(samplePoints),
    raster: sampling(sampleRaster),
    box: sampling(sampleBox),
    profile: sampling(sampleProfile),
    section: sampling(sampleSection),
    receivers: sampling(sampleReceivers),
    observations: sampling((latest) => compareObservations(latest).map(withWarningsWorded)),
    expectedError: async (subject) => expectedError(solved, subject),
    mesh: sampling(meshBoxes),

    async export(spec, signal) {
      const { writeExport } = await import('../../export/export.ts');
      const report = throttled(({ fraction }: Progress) => emit({ event: 'task', data: { name: 'export', fraction } }));
      await writeExport(solved, spec, (progress) => {
        signal.throwIfAborted();
        report(progress);
      });
    },
  };
}
