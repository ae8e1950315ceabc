/**
 * Dislocations in a half-space, to a stated accuracy at the places asked for.
 *
 * The threshold on the weighted curvature falls in stages, each of which about halves the cells wherever they matter.
 * Every stage starts from the last one's solution, and the difference between the last two gives the error estimate.
 */
import {
  describeBudget,
  measureNewBricks,
  openOctants,
  refineBest,
  refineWhere,
  type Candidate,
} from './adapt/octants.ts';
import { largestNorm } from './adapt/probes.ts';
import { survey, type Survey } from './adapt/survey.ts';
import { halfSpaceBox } from './half-space-box.ts';
import { Hierarchy } from './hierarchy.ts';
import { RESULT } from './kernels/layout.ts';
import { cellSize } from './mesh/grid.ts';
import type { HalfSpaceProblem } from './problem.ts';
import { sample, solutionOf, type Findings } from './sampling/solution.ts';
import { settle } from './settle.ts';
import type { HalfSpaceSettings, Progress, Quality, Solution } from './solution.ts';

const T = (n: string, d: number): number => Number(process.env[n] ?? d);
/** The largest error aimed at, as a share of the peak displacement. */
const TOLERANCE: Record<Quality, number> = { preview: 2e-2, standard: 2e-3, precise: 4e-4 };
const STAGE_FACTOR = T('F', 16);

async function adapt(hierarchy: Hierarchy, scales: Survey, settings: HalfSpaceSettings): Promise<Solution> {
  const { context, octree } = hierarchy;
  const { baseLevel } = context.grid;
  const { goal, probes, firstProbe, leastPeak } = scales;
  const tolerance = TOLERANCE[settings.quality];
  const maxLevel = Math.min(baseLevel + (settings.maxLevel ?? Infinity), hierarchy.deepestPossibleLevel);
  const findings: Findings = { errorEstimate: { max: NaN, beyond: goal.beyond }, residuals: [], warnings: [] };
  const firstLevel = Math.round(Math.log2(cellSize(context.grid, 0, 0) / (scales.size / 2)));
  refineWhere(
    hierarchy,
    Math.min(firstLevel, maxLevel),
    ({ centre, lower, upper }) => scales.distance(centre) < 0.9 * (upper[0] - lower[0]),
  );

  let values = sample(hierarchy, 'displacement', probes);
  const relative = (a: Float64Array, b: Float64Array): number =>
    Math.max(...leastPeak.map((_, n) => goal.weights[n] * largestNorm(a, b, firstProbe[n], firstProbe[n + 1])));
  const solve = (allowed: number): void => {
    findings.residuals.push(
      settle(hierarchy, () => {
        const before = values;
        values = sample(hierarchy, 'displacement', probes);
        leastPeak.forEach(
          (least, n) =>
            (goal.weights[n] = 1 / Math.max(least, largestNorm(values, undefined, firstProbe[n], firstProbe[n + 1]))),
        );
        return relative(values, before) / allowed;
      }),
    );
  };
  const wanted = (threshold: number): Candidate[] => {
    const open = octree.levels.slice(baseLevel, maxLevel).flat();
    measureNewBricks(hierarchy, open, 'mean');
    hierarchy.runOn('weigh', open);
    return openOctants(hierarchy, open, (brick, octant) => context.f32[brick + RESULT + octant], threshold);
  };
  solve(0.02);
  const last = T('TAU', 0.05) * tolerance ** T('TP', 1);
  let before = values;
  for (let stage = 3; stage >= 0; stage--) {
    const threshold = last * STAGE_FACTOR ** stage;
    const allowed = 0.05 * tolerance * 4 ** stage;
    before = values;
    for (let some; (some = wanted(threshold)).length > 0;) {
      refineBest(hierarchy, some);
      solve(allowed * 4);
      if (process.env.V)
        console.error(
          stage,
          some.length,
          hierarchy.cellsByLevel().reduce((a, b) => a + b),
          hierarchy.finestLevel,
          findings.residuals
            .at(-1)!
            .map((x) => x.toPrecision(2))
            .join(' '),
        );
    }
    if (stage < 2) solve(allowed);
    findings.errorEstimate.max = largestNorm(values, before) / 2;
  }
  return solutionOf(hierarchy, findings);
}

export async function solveHalfSpace(problem: HalfSpaceProblem, settings: HalfSpaceSettings): Promise<Solution> {
  const scales = survey(problem);
  const reach = Math.max(scales.radius * Math.sqrt(4 / TOLERANCE[settings.quality]), 16 * scales.targetRadius);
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
