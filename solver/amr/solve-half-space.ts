/**
 * Dislocations in a half-space, to a stated accuracy at the places asked for.
 *
 * The threshold on the weighted curvature falls in stages, each of which about halves the cells wherever they matter.
 * Every stage starts from the last one's solution, and the difference between the last two gives the error estimate.
 */
import { type Box, measureNewBricks, openOctants, refineBest, refineWhere, type Candidate } from './adapt/octants.ts';
import { largestNorm } from './adapt/probes.ts';
import { survey, type Survey } from './adapt/survey.ts';
import { halfSpaceBox } from './half-space-box.ts';
import { Hierarchy } from './hierarchy.ts';
import { RESULT } from './kernels/layout.ts';
import { cellSize } from './mesh/grid.ts';
import type { HalfSpaceProblem } from './problem.ts';
import { budgetWarning, progressReporter, tooLarge } from './reporting.ts';
import { sample, solutionOf, type Findings } from './sampling/solution.ts';
import { settle } from './settle.ts';
import type { HalfSpaceSettings, Quality, Solution } from './solution.ts';

const T = (n: string, d: number): number => Number(process.env[n] ?? d);
/**
 * `tolerance` is the largest error aimed at, and `threshold` the weighted curvature that is left unrefined,
 * both as shares of the peak displacement.
 */
const PRESETS: Record<Quality, { tolerance: number; threshold: number }> = {
  preview: { tolerance: 2e-2, threshold: T('TAU', 1e-2) },
  standard: { tolerance: 2e-3, threshold: T('TAU', 5e-4) },
  precise: { tolerance: 4e-4, threshold: T('TAU', 5e-5) },
};
const STAGES = 4;
const STAGE_FACTOR = T('F', 12);
/** The error that is left, as a share of the change that the last stage made. A third, if all cells were halved. */
const ERROR_OVER_CHANGE = 0.5;
/** The share of the tolerance that V-cycles may leave unconverged. */
const UNCONVERGED = 0.04;

/** The solution at the probes, and each target's peak. */
function watchProbes(hierarchy: Hierarchy, { goal, probes, firstProbe, leastPeak }: Survey): () => Float64Array {
  return () => {
    const values = sample(hierarchy, 'smeared', probes);
    leastPeak.forEach(
      (least, n) =>
        (goal.weights[n] = 1 / Math.max(least, largestNorm(values, undefined, firstProbe[n], firstProbe[n + 1]))),
    );
    return values;
  };
}

/** The largest difference between two sets of probe values, each as a share of its target's peak. */
function relativeChange({ goal, firstProbe }: Survey, a: Float64Array, b: Float64Array): number {
  return Math.max(...goal.weights.map((weight, n) => weight * largestNorm(a, b, firstProbe[n], firstProbe[n + 1])));
}

async function adapt(hierarchy: Hierarchy, scales: Survey, settings: HalfSpaceSettings): Promise<Solution> {
  const { context, octree } = hierarchy;
  const { baseLevel } = context.grid;
  const { beyond, weights } = scales.goal;
  const { tolerance, threshold } = PRESETS[settings.quality];
  const maxLevel = Math.min(baseLevel + (settings.maxLevel ?? Infinity), hierarchy.deepestPossibleLevel);
  const findings: Findings = { errorEstimate: { max: NaN, beyond }, residuals: [], warnings: [] };
  const report = progressReporter(hierarchy, findings, settings);

  const readProbes = watchProbes(hierarchy, scales);
  let values: Float64Array = new Float64Array(scales.probes.length);
  const solve = (allowed: number): void => {
    const changes = settle(hierarchy, () => {
      const before = values;
      values = readProbes();
      return relativeChange(scales, values, before) / allowed;
    });
    findings.residuals.push(changes.map((change) => change * allowed));
    if (process.env.V)
      console.error(
        hierarchy.cellsByLevel().reduce((a, b) => a + b),
        hierarchy.finestLevel,
        changes.map((x) => x.toPrecision(2)).join(' '),
      );
  };
  const wanted = (limit: number): Candidate[] => {
    const open = octree.levels.slice(baseLevel, maxLevel).flat();
    measureNewBricks(hierarchy, open, 'all');
    hierarchy.runOn('weigh', open);
    return openOctants(hierarchy, open, (brick, octant) => context.f32[brick + RESULT + octant], limit);
  };

  const firstLevel = Math.round(Math.log2(cellSize(context.grid, 0, 0) / (scales.size / 2)));
  const nearSources = ({ centre, lower, upper }: Box): boolean => scales.distance(centre) < 0.9 * (upper[0] - lower[0]);
  if (!refineWhere(hierarchy, Math.min(firstLevel, maxLevel), nearSources)) throw tooLarge(hierarchy);
  solve(0.03);

  let sharp = sample(hierarchy, 'displacement', scales.probes);
  let [before, complete] = [new Float64Array(values.length) as Float64Array, true];
  for (let stage = STAGES - 1; complete; stage--) {
    const last = settings.refineThreshold === undefined ? threshold : settings.refineThreshold * Math.min(...weights);
    const allowed = UNCONVERGED * tolerance * 4 ** Math.max(stage, 0);
    let rounds = 0;
    for (let some; complete && (some = wanted(last * STAGE_FACTOR ** stage)).length > 0; rounds++) {
      await settings.onMesh?.(solutionOf(hierarchy, findings));
      report('mesh', 4 ** -stage * (1 - 0.75 * 0.6 ** rounds));
      complete = refineBest(hierarchy, some);
      solve(4 * allowed);
      report('solve', 4 ** -stage * (1 - 0.75 * 0.6 ** (rounds + 1)));
    }
    if (rounds > 0) {
      if (stage < 2 || !complete) solve(allowed);
      // A stage cut short by the budget is judged together with the one before it.
      if (complete) before = sharp;
      sharp = sample(hierarchy, 'displacement', scales.probes);
      findings.errorEstimate = { max: ERROR_OVER_CHANGE * largestNorm(sharp, before), beyond };
    }
    if (stage <= 0) break;
  }
  if (!complete) findings.warnings.push(budgetWarning(hierarchy));
  return solutionOf(hierarchy, findings);
}

export async function solveHalfSpace(problem: HalfSpaceProblem, settings: HalfSpaceSettings): Promise<Solution> {
  const scales = survey(problem);
  const reach = Math.max(scales.radius * Math.sqrt(4 / PRESETS[settings.quality].tolerance), 16 * scales.targetRadius);
  const hierarchy = new Hierarchy(
    halfSpaceBox(problem.moduli, problem.dislocations, scales.centre, reach, scales.size),
    settings,
    scales.goal,
  );
  try {
    return await adapt(hierarchy, scales, settings);
  } catch (error) {
    hierarchy.dispose();
    throw error;
  }
}
