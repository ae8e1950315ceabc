/** The paper's algorithm in a given box: solve, refine where the curvature is high, and solve again. */
import { facetOf } from '../base/polygon.ts';
import { AXES, vec3, type Vec3 } from '../base/vector.ts';
import { distanceToFaults } from './adapt/fault-distance.ts';
import { measureNewBricks, openOctants, refineBest, refineWhere, type Box } from './adapt/octants.ts';
import { evenSpread, largestNorm } from './adapt/probes.ts';
import { Hierarchy } from './hierarchy.ts';
import { CURVATURE, LEVEL } from './kernels/layout.ts';
import { applyFirstGuess } from './loads/box-values.ts';
import { Accelerator } from './multigrid/accelerator.ts';
import { measureResidual, type Residual } from './multigrid/cycle.ts';
import type { BoxProblem } from './problem.ts';
import { budgetWarning, progressReporter, tooLarge } from './reporting.ts';
import { sample, solutionOf, type Diagnostics } from './sampling/sample.ts';
import { NotConverged, type BoxSettings, type Solution, type SolveProgress } from './solution.ts';
import { threadsAccountedFor } from './threads/pool.ts';

/** A residual over its diagonal cannot be told from rounding below this share of the largest displacement. */
const ROUNDING = 8 * 2 ** -24;
/** A mesh that will be refined again need only be solved well enough to show where, to this share of the threshold. */
const ROUGH = 0.005;

/** V-cycles until the residual meets the tolerances, or with `rough`, until it is that small as a displacement. */
function solveMesh(
  hierarchy: Hierarchy,
  settings: BoxSettings,
  history: number[],
  rough: number,
  onCycle: () => void,
): void {
  const { maxCycles = 100, residualTolerance = 0, relativeResidualTolerance = 0 } = settings;
  const sweeps = { before: settings.preSweeps ?? 3, after: settings.postSweeps ?? 3 };
  let size = 0;
  const isSmall = ({ byLevel, scaledByLevel }: Residual): boolean => {
    const tolerance = Math.max(residualTolerance, relativeResidualTolerance * history[0]);
    // How high rounding holds the residual depends on the sweeps, so one that has stopped falling is given more room.
    const stalled = history.length > 3 && history.at(-1)! > 0.8 * history.at(-4)!;
    const floor = Math.max(rough, (stalled ? 8 : 1) * ROUNDING * size);
    return byLevel.every((residual, level) => residual <= tolerance || scaledByLevel[level] <= floor);
  };
  const accelerator = new Accelerator(hierarchy, sweeps);
  for (let cycle = 0; ; cycle++) {
    const residual = measureResidual(hierarchy);
    const largest = Math.max(...residual.byLevel);
    if (cycle > 0 || history.length === 0) history.push(largest);
    // Under a load that nothing balances the solution grows without end, and must not carry the floor up with it.
    if (cycle < 3) size = residual.largestDisplacement;
    if (Number.isFinite(largest) && isSmall(residual)) return accelerator.release();
    if (!Number.isFinite(largest) || history.length > maxCycles) {
      const cycles = history.length - 1;
      throw new NotConverged(
        `The solve did not converge: after ${cycles} V-cycle${cycles === 1 ? '' : 's'} the largest residual is ${largest.toPrecision(3)}, from ${history[0].toPrecision(3)}.`,
      );
    }
    accelerator.cycle(history.length > 3 ? Math.sqrt(largest / history.at(-3)!) : 0);
    onCycle();
  }
}

/** Points throughout the box, and more around the dislocations, all at least `faultDistance` from them. */
function probesFor({ dim, lower, upper, dislocations }: BoxProblem, faultDistance: number): Float64Array {
  const facets = dislocations.map(({ vertices }) => facetOf(vertices));
  const distance = distanceToFaults(facets);
  const points = Array.from({ length: 1200 }, (_, n): Vec3 => {
    const spread = evenSpread(n);
    const near = n % 2 === 1 ? facets[Math.floor((n * facets.length) / 1200)]?.centre : undefined;
    return vec3((axis) => {
      if (axis >= dim) return 0;
      return near
        ? near[axis] + 4 * faultDistance * (spread[axis] - 0.5)
        : lower[axis] + spread[axis] * (upper[axis] - lower[axis]);
    });
  });
  const inside = (point: Vec3): boolean =>
    AXES.every((axis) => axis >= dim || (point[axis] >= lower[axis] && point[axis] <= upper[axis]));
  return Float64Array.from(
    points.filter((point) => inside(point) && distance(point, faultDistance) >= faultDistance).flat(),
  );
}

async function adapt(hierarchy: Hierarchy, settings: BoxSettings): Promise<Solution> {
  const { problem, context, octree } = hierarchy;
  const { baseLevel } = context.grid;
  const { dim, lower, upper, baseCells } = problem;
  const maxLevel = Math.min(baseLevel + settings.maxLevel, hierarchy.deepestPossibleLevel);
  const minLevel = Math.min(baseLevel + (settings.minLevel ?? 0), maxLevel);
  const holdsPoint = (box: Box): boolean =>
    (settings.refinementPoints ?? []).some((point) =>
      AXES.every((axis) => axis >= dim || (point[axis] >= box.lower[axis] && point[axis] <= box.upper[axis])),
    );
  if (!refineWhere(hierarchy, maxLevel, (box, level) => level < minLevel || holdsPoint(box))) {
    throw tooLarge(hierarchy);
  }
  for (const brick of octree.levels.flat()) applyFirstGuess(context, problem, brick);

  const finestCell =
    Math.max(...AXES.slice(0, dim).map((axis) => (upper[axis] - lower[axis]) / baseCells[axis])) /
    2 ** (maxLevel - baseLevel);
  const faultDistance = problem.dislocations.length > 0 ? Math.min(8 * finestCell, (upper[0] - lower[0]) / 8) : 0;
  const probes = probesFor(problem, faultDistance);
  const diagnostics: Diagnostics = {
    errorEstimate: { max: NaN, faultDistance },
    errorByTarget: [],
    residuals: [],
    warnings: [],
  };
  const tell = progressReporter(hierarchy, diagnostics, settings);
  // Each level costs about as much as all before it.
  const report = (phase: SolveProgress['phase']): void =>
    tell(phase, 2 ** (hierarchy.finestLevel - maxLevel) * (1 - 0.5 * 0.7 ** diagnostics.residuals.at(-1)!.length));

  let [before, full]: [Float64Array | undefined, boolean] = [undefined, false];
  for (let meshes = maxLevel - minLevel; ; meshes--) {
    const history: number[] = [];
    diagnostics.residuals.push(history);
    const last = meshes === 0 || full;
    solveMesh(hierarchy, settings, history, last ? 0 : ROUGH * settings.refineThreshold, () => report('solve'));
    const open = octree.levels.slice(baseLevel, before ? maxLevel : undefined).flat();
    measureNewBricks(hierarchy, open, 'own');
    const curvature = (brick: number, octant: number): number => context.f32[brick + CURVATURE + octant];
    const wanted = last
      ? []
      : openOctants(
          hierarchy,
          open.filter((brick) => context.i32[brick + LEVEL] < maxLevel),
          curvature,
          settings.refineThreshold,
        );
    if (!last && wanted.length === 0) solveMesh(hierarchy, settings, history, 0, () => report('solve'));

    // What the last refinement changed, or what the unrefined cells may hide, whichever is more.
    const now = sample(hierarchy, 'displacement', probes);
    const hidden = openOctants(hierarchy, open, curvature, 0).reduce((most, { score }) => Math.max(most, score), 0);
    const max = before
      ? Math.max(largestNorm(now, before), Math.min(hidden, settings.refineThreshold) / 2)
      : hidden / 2;
    diagnostics.errorEstimate = { max, faultDistance };
    before = now;
    if (wanted.length === 0) {
      await threadsAccountedFor();
      return solutionOf(hierarchy, diagnostics);
    }

    await settings.onMesh?.(solutionOf(hierarchy, diagnostics));
    report('mesh');
    if (!refineBest(hierarchy, wanted)) {
      full = true;
      diagnostics.warnings.push(budgetWarning(hierarchy));
    }
  }
}

export async function solveBox(problem: BoxProblem, settings: BoxSettings): Promise<Solution> {
  const hierarchy = new Hierarchy(problem, settings);
  try {
    return await adapt(hierarchy, settings);
  } catch (error) {
    hierarchy.dispose();
    throw error;
  }
}
