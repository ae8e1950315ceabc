/** V-cycles until what is wanted of the solution stops changing. */
import type { Hierarchy } from './hierarchy.ts';
import { vCycle } from './multigrid.ts';
import { NotConverged } from './solution.ts';

const T = (n: string, d: number): number => Number(process.env[n] ?? d);
const MAX_CYCLES = 100;
const SWEEPS = { before: T('PRE', 2), after: T('POST', 2) };

/** `changeSince` says how far the solution has moved since its last call, as a share of the error allowed. */
export function settle(hierarchy: Hierarchy, changeSince: () => number): number[] {
  const changes: number[] = [];
  changeSince();
  for (;;) {
    vCycle(hierarchy, SWEEPS);
    const change = changeSince();
    const rate = changes.length > 0 ? Math.min(0.95, Math.max(0.2, change / changes.at(-1)!)) : 0.5;
    changes.push(change);
    if ((change * rate) / (1 - rate) <= 1) return changes;
    if (!Number.isFinite(change) || changes.length >= MAX_CYCLES) {
      throw new NotConverged(
        `The solve did not converge: after ${changes.length} V-cycles the displacement still changes by ${change.toPrecision(2)} times its tolerance.`,
      );
    }
  }
}
