/** V-cycles until what is wanted of the solution stops changing. */
import { Accelerator } from './accelerator.ts';
import type { Hierarchy } from '../hierarchy.ts';
import { NotConverged } from '../solution.ts';

const MAX_CYCLES = 200;
const SWEEPS = { before: 3, after: 3 };
const BEST_RATE = 0.1;

/**
 * Makes the function that solves the current mesh to within `allowed`, and returns each cycle's change.
 * `changeSince` says how far the solution has moved since its last call, in the same measure.
 * The rate of convergence is remembered from mesh to mesh, so that one cycle can be enough.
 */
export function settler(hierarchy: Hierarchy, changeSince: () => number): (allowed: number) => number[] {
  let rate = 0.9;
  let [mesh, left]: [unknown, number] = [undefined, Infinity];
  let changes: number[] = [];
  return (allowed) => {
    if (mesh !== hierarchy.levels) {
      [mesh, left, changes] = [hierarchy.levels, Infinity, []];
      changeSince();
    }
    const accelerator = new Accelerator(hierarchy, SWEEPS);
    try {
      while (!(left <= allowed)) {
        if (changes.length >= MAX_CYCLES || Number.isNaN(left)) {
          throw new NotConverged(
            `The solve did not converge: after ${changes.length} V-cycles the displacement still changes by ${(100 * changes.at(-1)!).toPrecision(2)}% of its peak in each.`,
          );
        }
        accelerator.cycle(changes.length > 2 ? rate : 0);
        changes.push(changeSince());
        // One small change can be chance, so the rate is taken over up to three cycles.
        const span = Math.min(3, changes.length - 1);
        if (span > 0)
          rate = Math.min(0.95, Math.max(BEST_RATE, (changes.at(-1)! / changes.at(-1 - span)!) ** (1 / span) || 0));
        left = (Math.max(changes.at(-1)!, span > 1 ? rate * changes.at(-2)! : 0) * rate) / (1 - rate);
      }
    } finally {
      accelerator.release();
    }
    return changes;
  };
}
