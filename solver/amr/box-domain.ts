/** The paper's algorithm in a given box: solve, refine where the curvature is high, and solve again. */
import { facetOf } from '../base/polygon.ts';
import { AXES, vec3, type Vec3 } from '../base/vector.ts';
import { distanceToFaults } from './adapt/fault-distance.ts';
import { measureNewBricks, refineBest, refineWhere, unrefinedOctants } from './adapt/octants.ts';
import { FITTED } from './adapt/presets.ts';
import { evenSpread, largestNorm } from './adapt/probes.ts';
import { adapted, Domain } from './domain.ts';
import { Hierarchy } from './hierarchy.ts';
import { applyFirstGuess } from './loads/box-values.ts';
import { curvatureOf, levelOf } from './mesh/brick.ts';
import { converge, smallResidual, type Criterion } from './multigrid/converge.ts';
import type { BoxProblem } from './problem.ts';
import { budgetWarning, progressReporter, tooLarge } from './reporting.ts';
import type { BoxSettings, Solution, SolveProgress } from './solution.ts';
import { threadsAccountedFor } from './threads/pool.ts';

const PROBES = 1200;

const holds = ({ lower, upper }: { lower: Vec3; upper: Vec3 }, point: Vec3, dim: number): boolean =>
  AXES.every((axis) => axis >= dim || (point[axis] >= lower[axis] && point[axis] <= upper[axis]));

/** Points throughout the box, and more around the dislocations, all at least `faultDistance` from them. */
function probesFor({ box, loads }: Hierarchy, faultDistance: number): Float64Array {
  const { dim, lower, upper } = box;
  const facets = loads.dislocations.map(({ vertices }) => facetOf(vertices));
  const distance = distanceToFaults(facets);
  const points = Array.from({ length: PROBES }, (_, n): Vec3 => {
    const spread = evenSpread(n);
    const near = n % 2 === 1 ? facets[Math.floor((n * facets.length) / PROBES)]?.centre : undefined;
    return vec3((axis) => {
      if (axis >= dim) return 0;
      return near
        ? near[axis] + 4 * faultDistance * (spread[axis] - 0.5)
        : lower[axis] + spread[axis] * (upper[axis] - lower[axis]);
    });
  });
  const usable = (point: Vec3): boolean => holds(box, point, dim) && distance(point, faultDistance) >= faultDistance;
  return Float64Array.from(points.filter(usable).flat());
}

class BoxDomain extends Domain {
  private readonly settings: BoxSettings;
  private readonly minLevel: number;
  private readonly maxLevel: number;
  private hasFirstMesh = false;

  constructor(problem: BoxProblem, settings: BoxSettings) {
    super(new Hierarchy(problem, settings), 0);
    const { baseLevel } = this.hierarchy.context.grid;
    this.settings = settings;
    this.maxLevel = Math.min(baseLevel + settings.maxLevel, this.hierarchy.deepestPossibleLevel);
    this.minLevel = Math.min(baseLevel + (settings.minLevel ?? 0), this.maxLevel);
  }

  private makeFirstMesh(): void {
    const { hierarchy, minLevel, maxLevel } = this;
    const { box, context, octree } = hierarchy;
    const points = this.settings.refinementPoints ?? [];
    const fits = refineWhere(
      hierarchy,
      maxLevel,
      (octant, level) => level < minLevel || points.some((point) => holds(octant, point, box.dim)),
    );
    if (!fits) throw tooLarge(hierarchy);
    for (const brick of octree.levels.flat()) applyFirstGuess(context, box, brick);
    this.hasFirstMesh = true;
  }

  /** The error is estimated from eight of the finest cells off the dislocations. */
  private faultDistance(): number {
    const { box, context, loads } = this.hierarchy;
    const { dim, lower, upper, baseCells } = box;
    const baseCell = Math.max(...AXES.slice(0, dim).map((axis) => (upper[axis] - lower[axis]) / baseCells[axis]));
    const finestCell = baseCell / 2 ** (this.maxLevel - context.grid.baseLevel);
    return loads.dislocations.length > 0 ? Math.min(8 * finestCell, (upper[0] - lower[0]) / 8) : 0;
  }

  /** Goes on with the last mesh's solve, to the tolerances or until the residual is `enough` as a displacement. */
  private cycle(enough: number, onCycle?: () => void): void {
    const { hierarchy, settings } = this;
    const small = smallResidual(hierarchy, settings, this.diagnostics.residuals.at(-1)!, enough);
    const criterion: Criterion = (cycles) => {
      if (cycles > 0) onCycle?.();
      return small(cycles);
    };
    converge(hierarchy, criterion, { before: settings.preSweeps, after: settings.postSweeps });
  }

  solve(): void {
    this.diagnostics.residuals.push([]);
    this.cycle(0);
  }

  async adapt(): Promise<void> {
    if (!this.hasFirstMesh) this.makeFirstMesh();
    const { diagnostics, hierarchy, maxLevel, settings } = this;
    const { context, octree } = hierarchy;
    const { refineThreshold } = settings;
    const faultDistance = this.faultDistance();
    const probes = probesFor(hierarchy, faultDistance);
    const tell = progressReporter(hierarchy, diagnostics, settings);
    // Each level costs about as much as all before it.
    const report = (phase: SolveProgress['phase']): void =>
      tell(phase, 2 ** (hierarchy.finestLevel - maxLevel) * (1 - 0.5 * 0.7 ** diagnostics.residuals.at(-1)!.length));
    const curvature = (brick: number, octant: number): number => curvatureOf(context, brick, octant);

    let before: Float64Array | undefined;
    let memoryFull = false;
    for (let meshes = maxLevel - this.minLevel; ; meshes--) {
      diagnostics.residuals.push([]);
      const last = meshes === 0 || memoryFull;
      this.cycle(last ? 0 : FITTED.box.unconverged * refineThreshold, () => report('solve'));
      const bricks = octree.levels.slice(context.grid.baseLevel, before ? maxLevel : undefined).flat();
      measureNewBricks(hierarchy, bricks, 'own');
      const refinable = last ? [] : bricks.filter((brick) => levelOf(context, brick) < maxLevel);
      const wanted = unrefinedOctants(hierarchy, refinable, curvature, refineThreshold);
      if (!last && wanted.length === 0) this.cycle(0, () => report('solve'));

      // What the last refinement changed, or what the unrefined cells may hide, whichever is more.
      const now = this.sample('displacement', probes);
      const hidden = unrefinedOctants(hierarchy, bricks, curvature, 0).reduce(
        (most, { score }) => Math.max(most, score),
        0,
      );
      const max = before ? Math.max(largestNorm(now, before), Math.min(hidden, refineThreshold) / 2) : hidden / 2;
      diagnostics.errorEstimate = { max, faultDistance };
      before = now;
      if (wanted.length === 0) return threadsAccountedFor();

      await settings.onMesh?.(this.solution());
      report('mesh');
      memoryFull = !refineBest(hierarchy, wanted);
      if (memoryFull) diagnostics.warnings.push(budgetWarning(hierarchy));
    }
  }
}

export const openBox = async (problem: BoxProblem, settings: BoxSettings): Promise<Domain> =>
  adapted(new BoxDomain(problem, settings));

export const solveBox = async (problem: BoxProblem, settings: BoxSettings): Promise<Solution> =>
  (await openBox(problem, settings)).solution();
