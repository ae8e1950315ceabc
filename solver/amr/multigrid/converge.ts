/** V-cycles until a criterion is met. There are two: a small residual, and a solution that has stopped changing. */
import { clamp } from '../../base/extent.ts';
import { formatCount } from '../../base/number-text.ts';
import { FITTED } from '../adapt/presets.ts';
import type { Hierarchy } from '../hierarchy.ts';
import { octantsNeededBy } from '../loads/loads.ts';
import { tooLarge } from '../reporting.ts';
import { NotConverged, type BoxSettings } from '../solution.ts';
import { Accelerator } from './accelerator.ts';
import { measureResidual, type Sweeps } from './cycle.ts';

/**
 * Is asked before the first cycle and after each. To go on, it gives the share of the error that a cycle leaves, or 0
 * if that is not known yet. It throws `NotConverged` to give up.
 */
export type Criterion = (cycles: number) => 'converged' | { rate: number };

export function converge(hierarchy: Hierarchy, criterion: Criterion, sweeps: Partial<Sweeps> = {}): void {
  hierarchy.requireOpen();
  for (let some; (some = octantsNeededBy(hierarchy.context, hierarchy.loads)).length > 0;)
    if (!hierarchy.refine(some)) throw tooLarge(hierarchy);
  const { before = FITTED.cycle.sweeps, after = FITTED.cycle.sweeps } = sweeps;
  const accelerator = new Accelerator(hierarchy, { before, after });
  try {
    for (let cycles = 0; ; cycles++) {
      const verdict = criterion(cycles);
      if (verdict === 'converged') return;
      accelerator.cycle(verdict.rate);
    }
  } finally {
    accelerator.release();
  }
}

/** A residual over its diagonal cannot be told from rounding below this share of the largest displacement. */
const ROUNDING = 8 * 2 ** -24;

/**
 * The paper's criterion: the largest residual meets a tolerance, or as a displacement is below `enough`.
 * `history` gets that residual before the mesh's first cycle, and after each.
 */
export function smallResidual(
  hierarchy: Hierarchy,
  settings: BoxSettings,
  history: number[],
  enough: number,
): Criterion {
  const { maxCycles = 100, residualTolerance = 0, relativeResidualTolerance = 0 } = settings;
  let size = 0;
  return (cycles) => {
    const { byLevel, scaledByLevel, largestDisplacement } = measureResidual(hierarchy);
    const largest = Math.max(...byLevel);
    if (cycles > 0 || history.length === 0) history.push(largest);
    // Under a load that nothing balances the solution grows without end, and must not carry the floor up with it.
    if (cycles < 3) size = largestDisplacement;
    const tolerance = Math.max(residualTolerance, relativeResidualTolerance * history[0]);
    // How high rounding holds the residual depends on the sweeps, so one that has stopped falling is given more room.
    const stalled = history.length > 3 && history.at(-1)! > FITTED.box.stalledRate * history.at(-4)!;
    const floor = Math.max(enough, (stalled ? 8 : 1) * ROUNDING * size);
    const small = byLevel.every((residual, level) => residual <= tolerance || scaledByLevel[level] <= floor);
    if (Number.isFinite(largest) && small) return 'converged';
    if (!Number.isFinite(largest) || history.length > maxCycles) {
      const done = history.length - 1;
      throw new NotConverged(
        `The solve did not converge: after ${formatCount(done, 'V-cycle')} the largest residual is ${largest.toPrecision(3)}, from ${history[0].toPrecision(3)}.`,
      );
    }
    return { rate: history.length > 3 ? Math.sqrt(largest / history.at(-3)!) : 0 };
  };
}

const MAX_CYCLES = 200;

/**
 * Estimates the error that V-cycles have left from the changes that they make. If each leaves the share ρ of the error,
 * a change c leaves c ρ / (1 − ρ). The rate is remembered from mesh to mesh, so that one cycle can be enough.
 */
export class ChangeMonitor {
  /** What each cycle on the present mesh changed. */
  changes: number[] = [];
  private mesh: unknown;
  private rate = FITTED.cycle.firstRate;
  private error = Infinity;

  /** `changeSince` says how far the solution has moved since its last call, as a share of its size. */
  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly changeSince: () => number,
  ) {}

  private record(change: number): void {
    const { changes } = this;
    changes.push(change);
    // One small change can be chance, so the rate is taken over up to three cycles.
    const span = Math.min(3, changes.length - 1);
    const { bestRate, worstRate } = FITTED.cycle;
    if (span > 0) this.rate = clamp((change / changes.at(-1 - span)!) ** (1 / span) || 0, bestRate, worstRate);
    this.error = (Math.max(change, span > 1 ? this.rate * changes.at(-2)! : 0) * this.rate) / (1 - this.rate);
  }

  /** The criterion that the error is at most this share of the solution. */
  within(allowed: number): Criterion {
    return (cycles) => {
      if (this.mesh !== this.hierarchy.levels) {
        [this.mesh, this.error, this.changes] = [this.hierarchy.levels, Infinity, []];
        this.changeSince();
      }
      if (cycles > 0) this.record(this.changeSince());
      const { changes, error, rate } = this;
      if (error <= allowed) return 'converged';
      if (changes.length >= MAX_CYCLES || Number.isNaN(error)) {
        throw new NotConverged(
          `The solve did not converge: after ${changes.length} V-cycles the displacement still changes by ${(100 * changes.at(-1)!).toPrecision(2)}% of its peak in each.`,
        );
      }
      return { rate: changes.length > 2 ? rate : 0 };
    };
  }
}
