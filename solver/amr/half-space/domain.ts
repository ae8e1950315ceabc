/**
 * Dislocations in a half-space, to a stated accuracy at the places asked for.
 *
 * The threshold on the weighted curvature falls in stages, each of which about halves the cells wherever they matter.
 * Every stage starts from the last one's solution, and the difference between the last two gives the error estimate.
 */
import { measureNewBricks, refineBest, refineWhere, unrefinedOctants, withMargins } from '../adapt/octants.ts';
import type { Candidate, OctantBox } from '../adapt/octants.ts';
import { FITTED, PRESETS } from '../adapt/presets.ts';
import { adapted, Domain } from '../domain.ts';
import { Hierarchy, type FirstGuess } from '../hierarchy.ts';
import { resultOf } from '../mesh/brick.ts';
import { cellSize } from '../mesh/grid.ts';
import { ChangeMonitor, converge } from '../multigrid/converge.ts';
import type { HalfSpaceProblem, Loads } from '../problem.ts';
import { budgetWarning, noDiagnostics, progressReporter, tooLarge } from '../reporting.ts';
import type { HalfSpaceSettings, Solution, TargetError } from '../solution.ts';
import { threadsAccountedFor } from '../threads/pool.ts';
import { halfSpaceBox, middleFor } from './box.ts';
import { atLeast, errorsByTarget, relativeChange, valuesAtProbes, watchProbes, worstOf } from './estimate.ts';
import type { ProbeValues } from './estimate.ts';
import { scalesOf, usableTargets, type Scales, type UsableTargets } from './scales.ts';
import { angleOfSteps, turnedProblem } from './turn.ts';

const STAGES = 4;
/** Halving the cells divides the error by 4, and the weighted curvature away from the targets by about 8. */
const STAGE_FACTOR = 8;

/** The length that the first mesh resolves: the source's size, unless the targets are too far away to see it. */
const detailOf = ({ weighting, clearance }: Scales): number => Math.max(weighting.size, clearance / 4);

const wallsOverRadius = ({ quality }: HalfSpaceSettings): number =>
  Math.sqrt(FITTED.halfSpace.wallError / PRESETS[quality].tolerance);

class HalfSpaceDomain extends Domain {
  private readonly settings: HalfSpaceSettings;
  private readonly targets: UsableTargets;
  /** For each target that was asked for, its place among the usable ones, or -1. */
  private readonly targetIndex: number[];
  private scales: Scales;
  private monitor: ChangeMonitor;
  /** The error estimate compares two stages, so it is known only on a mesh that has grown from the coarsest for this problem. */
  private isFirstAdapt = true;

  constructor(given: HalfSpaceProblem, settings: HalfSpaceSettings) {
    const angle = angleOfSteps(given.moduli, given.dislocations);
    const problem = turnedProblem(given, angle);
    const targets = usableTargets(problem.targets);
    const scales = scalesOf(problem.dislocations, targets, settings.maxFaultDistance);
    const reach = Math.max(
      scales.radius * wallsOverRadius(settings),
      FITTED.halfSpace.wallsOverTargets * scales.targetRadius,
    );
    const box = halfSpaceBox(middleFor(problem.moduli, scales.facets, scales.centre), reach, detailOf(scales));
    super(new Hierarchy({ ...problem, ...box }, settings, scales.weighting), scales.weighting.faultDistance, angle);
    this.settings = settings;
    this.targets = targets;
    this.targetIndex = problem.targets.map((target) => targets.targets.indexOf(target));
    this.scales = scales;
    this.monitor = new ChangeMonitor(this.hierarchy, watchProbes(this.hierarchy, scales));
  }

  /** The probes and the tolerances follow the new loads. The walls stay, and may be half as far as a new box would have them. */
  override setLoads(loads: Loads, guess?: FirstGuess): void {
    const scales = scalesOf(this.inMeshAxes(loads).dislocations, this.targets, this.settings.maxFaultDistance);
    const { lower, upper } = this.hierarchy.box;
    const offCentre = Math.hypot(...[0, 1].map((axis) => scales.centre[axis] - (lower[axis] + upper[axis]) / 2));
    if ((offCentre + scales.radius) * wallsOverRadius(this.settings) > 2 * upper[2])
      throw new Error('These loads lie too near the walls of this domain. Open a new one for them.');
    super.setLoads(loads, guess);
    this.scales = scales;
    this.hierarchy.changeScene({ weighting: scales.weighting });
    this.forgetSolves();
  }

  protected override forgetSolves(): void {
    this.diagnostics = noDiagnostics(this.scales.weighting.faultDistance);
    this.monitor = new ChangeMonitor(this.hierarchy, watchProbes(this.hierarchy, this.scales));
  }

  /** V-cycles until they leave at most this share of each target's peak. */
  private cycle(allowed: number): void {
    const { diagnostics, monitor } = this;
    converge(this.hierarchy, monitor.within(allowed));
    if (monitor.changes !== diagnostics.residuals.at(-1)) diagnostics.residuals.push(monitor.changes);
  }

  solve(): void {
    this.cycle(FITTED.halfSpace.unconvergedAtLast * PRESETS[this.settings.quality].tolerance);
  }

  private levelWith(cell: number): number {
    return Math.round(Math.log2(cellSize(this.hierarchy.context.grid, 0, 0) / cell));
  }

  /** The unrefined octants of some levels whose weighted curvature passes a threshold. */
  private octantsOver(threshold: number, firstLevel: number, endLevel: number): Candidate[] {
    const { hierarchy } = this;
    const bricks = hierarchy.octree.levels.slice(firstLevel, endLevel).flat();
    measureNewBricks(hierarchy, bricks, 'all');
    hierarchy.run.weigh(bricks);
    return unrefinedOctants(
      hierarchy,
      bricks,
      (brick, octant) => resultOf(hierarchy.context, brick, octant),
      threshold,
    );
  }

  private recordErrors(errors: TargetError[]): void {
    if (!this.isFirstAdapt) return;
    this.diagnostics.errorEstimate = worstOf(errors, this.scales.weighting.faultDistance);
    this.diagnostics.errorByTarget = this.targetIndex.map((index) => errors[index] ?? { max: 0 });
  }

  async adapt(): Promise<void> {
    const { diagnostics, hierarchy, scales, settings } = this;
    const { baseLevel } = hierarchy.context.grid;
    const { faultDistance, weights } = scales.weighting;
    const { refineThreshold } = settings;
    const { firstMeshReach, unconvergedAtFirst, unconvergedMeanwhile, unconvergedAtLast } = FITTED.halfSpace;
    const preset = PRESETS[settings.quality];
    const { tolerance, threshold, mostCells } = preset;
    // Resolving a small source far from every target gains nothing, and its large values would drown theirs in rounding.
    const finest = Math.max(faultDistance, scales.clearance / 8) / mostCells;
    const presetLevel = refineThreshold === undefined ? this.levelWith(finest) : Infinity;
    const maxLevel = Math.min(baseLevel + (settings.maxLevel ?? Infinity), presetLevel, hierarchy.deepestPossibleLevel);
    const report = progressReporter(hierarchy, diagnostics, settings);

    const firstLevel = this.levelWith(detailOf(scales) / 2);
    const nearFaults = ({ centre, lower, upper }: OctantBox): boolean =>
      scales.distance(centre) < firstMeshReach * (upper[0] - lower[0]);
    let complete = refineWhere(hierarchy, Math.min(firstLevel, maxLevel), nearFaults);
    if (!complete && this.isFirstAdapt) throw tooLarge(hierarchy);
    this.cycle(unconvergedAtFirst);

    let before: ProbeValues | undefined;
    let now: ProbeValues | undefined;
    for (let stage = STAGES - 1; complete; stage--) {
      const lastThreshold = refineThreshold === undefined ? threshold : refineThreshold * Math.min(...weights);
      const expected = tolerance * 4 ** stage;
      let rounds = 0;
      for (; complete; rounds++) {
        const wanted = this.octantsOver(lastThreshold * STAGE_FACTOR ** stage, baseLevel, maxLevel);
        if (wanted.length === 0) break;
        // The first mesh is the one to compare with if no stage before this one had anything to refine.
        now ??= valuesAtProbes(hierarchy, scales);
        // Cells that are not well below the source's size would show more of the mesh than of the earthquake.
        if (hierarchy.finestLevel >= firstLevel + 4) await settings.onMesh?.(this.solution());
        report('mesh', 4 ** -stage * (1 - 0.75 * 0.5 ** rounds));
        complete = refineBest(hierarchy, withMargins(hierarchy, wanted, preset.edgeMargin));
        this.cycle(unconvergedMeanwhile * expected);
        report('solve', 4 ** -stage * (1 - 0.75 * 0.5 ** (rounds + 1)));
      }
      if (rounds > 0) {
        if (stage < 2 || !complete) this.cycle(unconvergedAtLast * expected);
        // A stage cut short by the budget is judged together with the one before it.
        if (complete) before = now;
        now = valuesAtProbes(hierarchy, scales);
        this.recordErrors(errorsByTarget(scales, now, before, preset));
      }
      // A preview's last two meshes are too coarse for their difference to justify a further stage.
      const mayGoOn = refineThreshold === undefined && settings.quality !== 'preview';
      const change = now && before ? relativeChange(scales, now.displacement, before.displacement) : 0;
      if (stage < 0 || (stage === 0 && !(mayGoOn && FITTED.estimate.errorOverChange * change > 2 * tolerance))) break;
    }
    this.solve();
    // Cells held back by the user's limit were the same on the last two meshes, so only their curvature shows their error.
    const heldBack = maxLevel < presetLevel ? this.octantsOver(threshold, maxLevel, maxLevel + 1) : [];
    const held = heldBack.reduce((most, { score }) => Math.max(most, score), 0);
    const errors = errorsByTarget(scales, valuesAtProbes(hierarchy, scales), before, preset);
    this.recordErrors(errors.map((error, n) => atLeast(error, held / weights[n])));
    this.isFirstAdapt = false;
    if (!complete) diagnostics.warnings.push(budgetWarning(hierarchy));
    await threadsAccountedFor();
  }
}

export const openHalfSpace = async (problem: HalfSpaceProblem, settings: HalfSpaceSettings): Promise<Domain> =>
  adapted(new HalfSpaceDomain(problem, settings));

export const solveHalfSpace = async (problem: HalfSpaceProblem, settings: HalfSpaceSettings): Promise<Solution> =>
  (await openHalfSpace(problem, settings)).solution();
