import { solveBox, solveHalfSpace } from '../amr/index.ts';
import type { CommonSettings, Moduli, Solution, SolveProgress } from '../amr/index.ts';
import { moduliTable } from '../earth/medium-table.ts';
import { uniformMedium } from '../earth/medium.ts';
import { requireDislocations } from '../earth/place.ts';
import { wantsUniform } from './outputs.ts';
import type { PreparedStudy } from './prepared.ts';
import { resolutionFor, type Resolution, type SolvedStudy } from './resolution.ts';

export interface RunOptions extends Pick<CommonSettings, 'threads' | 'memoryBudgetBytes' | 'onProgress'> {
  /** Called with each mesh but the last. It may be sampled until the returned promise settles. */
  onMesh?: (solved: SolvedStudy) => void | Promise<void>;
  /** The same for the solve in a uniform half-space. Throwing from it stops that solve. */
  onUniformMesh?: () => Promise<void>;
}

/** However large the rupture, the promised accuracy holds from no farther than this from the fault. */
const FULL_ACCURACY_KM = 3;

async function solve(
  prepared: PreparedStudy,
  resolution: Resolution,
  moduli: Moduli,
  options: RunOptions,
): Promise<Solution> {
  const { model, loads, study } = prepared;
  const { quality, jumps, maxLevel, refineThresholdM } = study.accuracy;
  const { threads, memoryBudgetBytes, onProgress, onMesh } = options;
  const showMesh = onMesh && ((solution: Solution) => onMesh({ prepared, resolution, solution }));
  const common: CommonSettings = { jumps, threads, memoryBudgetBytes, onProgress, onMesh: showMesh };
  if (model) {
    const own = model.settings;
    const mesh = { maxLevel: maxLevel ?? own.maxLevel, refineThreshold: refineThresholdM ?? own.refineThreshold };
    const minLevel = Math.min(own.minLevel ?? 0, mesh.maxLevel);
    return solveBox({ ...model.problem, moduli, ...loads }, { ...own, ...common, ...mesh, minLevel });
  }
  const problem = { moduli, ...loads, targets: resolution.targets };
  const mesh = { quality, maxLevel, refineThreshold: refineThresholdM, maxFaultDistance: FULL_ACCURACY_KM };
  return solveHalfSpace(problem, { ...common, ...mesh });
}

/** Solves the same faults with λ = μ = 30 GPa, unless that is what has been solved. */
export async function addUniform(solved: SolvedStudy, options: RunOptions = {}): Promise<SolvedStudy> {
  const { prepared, resolution, solution } = solved;
  if (solved.uniform) return solved;
  const moduli = moduliTable(uniformMedium(), prepared.frame);
  const own = prepared.moduli;
  const already = own.kind === 'table' && [own.lambda, own.mu].every((all) => all.every((gpa) => gpa === moduli.mu[0]));
  const second = { ...options, onMesh: options.onUniformMesh };
  return { ...solved, uniform: already ? solution : await solve(prepared, resolution, moduli, second) };
}

/** The one way in which a study is solved, for the window and the command line alike. */
export async function runStudy(prepared: PreparedStudy, options: RunOptions = {}): Promise<SolvedStudy> {
  if (!prepared.model) requireDislocations(prepared.faults);
  const resolution = await resolutionFor(prepared);
  const solves = wantsUniform(prepared) ? 2 : 1;
  const part = (index: number): RunOptions => ({
    ...options,
    onProgress: (progress: SolveProgress) =>
      options.onProgress?.({ ...progress, fraction: (index + progress.fraction) / solves }),
  });
  const solved = { prepared, resolution, solution: await solve(prepared, resolution, prepared.moduli, part(0)) };
  if (solves === 1) return solved;
  return addUniform(solved, part(1)).catch((error: unknown) => {
    disposeSolved(solved);
    throw error;
  });
}

export function disposeSolved({ solution, uniform }: SolvedStudy): void {
  solution.dispose();
  if (uniform !== solution) uniform?.dispose();
}
