/**
 * Dislocations in a half-space, to a stated accuracy at the places asked for.
 *
 * The threshold on the weighted curvature falls in stages, each of which about halves the cells wherever they matter.
 * Every stage starts from the last one's solution, and the difference between the last two gives the error estimate.
 */
import { atLeast, ERROR_OVER_CHANGE, errorsByTarget, valuesAtProbes, worstOf, type ProbeValues } from './estimate.ts';
import {
  type Box,
  measureNewBricks,
  openOctants,
  refineBest,
  refineWhere,
  withMargins,
  type Candidate,
} from '../adapt/octants.ts';
import { PRESETS } from '../adapt/presets.ts';
import { relativeChange, watchProbes } from '../adapt/probes.ts';
import { scalesOf, type Scales } from './scales.ts';
import { halfSpaceBox, middleFor } from './box.ts';
import { Hierarchy } from '../hierarchy.ts';
import { RESULT } from '../kernels/layout.ts';
import { cellSize } from '../mesh/grid.ts';
import type { HalfSpaceProblem } from '../problem.ts';
import { budgetWarning, progressReporter, tooLarge } from '../reporting.ts';
import { solutionOf, type Diagnostics } from '../sampling/sample.ts';
import { settler } from '../multigrid/converge.ts';
import type { HalfSpaceSettings, Solution, TargetError } from '../solution.ts';
import { WALLS_OVER_TARGETS } from './targets.ts';
import { threadsAccountedFor } from '../threads/pool.ts';
import { angleOfSteps, turnedBack, turnedProblem } from './turn.ts';

const STAGES = 4;
const STAGE_FACTOR = 8;
/** The share of a stage's expected error that V-cycles may leave. */
const UNCONVERGED = { meanwhile: 0.3, atLast: 0.03 };

/** The length that the first mesh resolves: the source's size, unless the targets are too far away to see it. */
const detailOf = ({ weighting, clearance }: Scales): number => Math.max(weighting.size, clearance / 4);

async function adapt(hierarchy: Hierarchy, scales: Scales, settings: HalfSpaceSettings): Promise<Solution> {
  const { context, octree } = hierarchy;
  const { baseLevel } = context.grid;
  const { faultDistance, weights } = scales.weighting;
  const preset = PRESETS[settings.quality];
  const { tolerance, threshold, mostCells } = preset;
  const levelWith = (cell: number): number => Math.round(Math.log2(cellSize(context.grid, 0, 0) / cell));
  // Resolving a small source far from every target gains nothing, and its large values would drown theirs in rounding.
  const finest = Math.max(faultDistance, scales.clearance / 8) / mostCells;
  const presetLevel = settings.refineThreshold === undefined ? levelWith(finest) : Infinity;
  const maxLevel = Math.min(baseLevel + (settings.maxLevel ?? Infinity), presetLevel, hierarchy.deepestPossibleLevel);
  const diagnostics: Diagnostics = {
    errorEstimate: { max: NaN, faultDistance },
    errorByTarget: [],
    residuals: [],
    warnings: [],
  };
  const report = progressReporter(hierarchy, diagnostics, settings);
  const record = (byTarget: TargetError[]): void => {
    diagnostics.errorEstimate = worstOf(byTarget, faultDistance);
    diagnostics.errorByTarget = scales.indexOfTarget.map((aim) => byTarget[aim] ?? { max: 0 });
  };

  const settle = settler(hierarchy, watchProbes(hierarchy, scales));
  const solve = (allowed: number): void => {
    const changes = settle(allowed);
    if (changes !== diagnostics.residuals.at(-1)) diagnostics.residuals.push(changes);
  };
  const wanted = (limit: number, open = octree.levels.slice(baseLevel, maxLevel).flat()): Candidate[] => {
    measureNewBricks(hierarchy, open, 'all');
    hierarchy.runOn('weigh', open);
    return openOctants(hierarchy, open, (brick, octant) => context.f32[brick + RESULT + octant], limit);
  };

  const firstLevel = levelWith(detailOf(scales) / 2);
  const nearSources = ({ centre, lower, upper }: Box): boolean => scales.distance(centre) < 0.9 * (upper[0] - lower[0]);
  if (!refineWhere(hierarchy, Math.min(firstLevel, maxLevel), nearSources)) throw tooLarge(hierarchy);
  solve(0.03);

  let before: ProbeValues | undefined;
  let now: ProbeValues | undefined;
  let complete = true;
  for (let stage = STAGES - 1; complete; stage--) {
    const last = settings.refineThreshold === undefined ? threshold : settings.refineThreshold * Math.min(...weights);
    const expected = tolerance * 4 ** stage;
    let rounds = 0;
    for (let some; complete && (some = wanted(last * STAGE_FACTOR ** stage)).length > 0; rounds++) {
      // The first mesh is the one to compare with if no stage before this one had anything to refine.
      now ??= valuesAtProbes(hierarchy, scales);
      // Cells that are not well below the source's size would show more of the mesh than of the earthquake.
      if (hierarchy.finestLevel >= firstLevel + 4) await settings.onMesh?.(solutionOf(hierarchy, diagnostics));
      report('mesh', 4 ** -stage * (1 - 0.75 * 0.5 ** rounds));
      complete = refineBest(hierarchy, withMargins(hierarchy, some, preset.edgeMargin));
      solve(UNCONVERGED.meanwhile * expected);
      report('solve', 4 ** -stage * (1 - 0.75 * 0.5 ** (rounds + 1)));
    }
    if (rounds > 0) {
      if (stage < 2 || !complete) solve(UNCONVERGED.atLast * expected);
      // A stage cut short by the budget is judged together with the one before it.
      if (complete) before = now;
      now = valuesAtProbes(hierarchy, scales);
      record(errorsByTarget(scales, now, before, preset));
    }
    // A preview's last two meshes are too coarse for their difference to justify a further stage.
    const mayGoOn = settings.refineThreshold === undefined && settings.quality !== 'preview';
    const change = now && before ? relativeChange(scales, now.displacement, before.displacement) : 0;
    if (stage < 0 || (stage === 0 && !(mayGoOn && ERROR_OVER_CHANGE * change > 2 * tolerance))) break;
  }
  solve(UNCONVERGED.atLast * tolerance);
  // Cells held back by the user's limit were the same on the last two meshes, so only their curvature shows their error.
  const heldBack = maxLevel < presetLevel ? wanted(threshold, octree.levels[maxLevel] ?? []) : [];
  const held = heldBack.reduce((most, { score }) => Math.max(most, score), 0);
  const errors = errorsByTarget(scales, valuesAtProbes(hierarchy, scales), before, preset);
  record(errors.map((error, n) => atLeast(error, held / weights[n])));
  if (!complete) diagnostics.warnings.push(budgetWarning(hierarchy));
  await threadsAccountedFor();
  return solutionOf(hierarchy, diagnostics);
}

async function solveAlongAxes(problem: HalfSpaceProblem, settings: HalfSpaceSettings): Promise<Solution> {
  const scales = scalesOf(problem, settings.maxFaultDistance);
  // The walls' error falls as the square of their distance.
  const reach = Math.max(
    scales.radius * Math.sqrt(4 / PRESETS[settings.quality].tolerance),
    WALLS_OVER_TARGETS * scales.targetRadius,
  );
  const hierarchy = new Hierarchy(
    halfSpaceBox(
      problem.moduli,
      problem.dislocations,
      middleFor(problem.moduli, scales.facets, scales.centre),
      reach,
      detailOf(scales),
    ),
    settings,
    scales.weighting,
  );
  try {
    return await adapt(hierarchy, scales, settings);
  } catch (error) {
    hierarchy.dispose();
    throw error;
  }
}

export async function solveHalfSpace(problem: HalfSpaceProblem, settings: HalfSpaceSettings): Promise<Solution> {
  const angle = angleOfSteps(problem.moduli, problem.dislocations);
  if (angle === 0) return solveAlongAxes(problem, settings);
  const onMesh = settings.onMesh && ((solution: Solution) => settings.onMesh!(turnedBack(solution, angle)));
  return turnedBack(await solveAlongAxes(turnedProblem(problem, angle), { ...settings, onMesh }), angle);
}
