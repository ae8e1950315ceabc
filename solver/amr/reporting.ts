/** What a solve tells its user while it runs, and when memory runs short. */
import { InputError } from '../base/input-error.ts';
import type { Hierarchy } from './hierarchy.ts';
import type { Diagnostics } from './sampling/sample.ts';
import type { CommonSettings, SolveProgress } from './solution.ts';

export function progressReporter(
  hierarchy: Hierarchy,
  diagnostics: Diagnostics,
  { onProgress }: CommonSettings,
): (phase: SolveProgress['phase'], fraction: number) => void {
  let reached = 0;
  return (phase, fraction) => {
    reached = Math.min(Math.max(reached, fraction), 0.99);
    onProgress?.({
      phase,
      fraction: reached,
      level: hierarchy.finestLevel - hierarchy.context.grid.baseLevel,
      cells: hierarchy.cellsByLevel().reduce((sum, count) => sum + count, 0),
      memoryBytes: hierarchy.usedBytes,
      errorEstimate: Number.isNaN(diagnostics.errorEstimate.max) ? undefined : diagnostics.errorEstimate,
    });
  };
}

function budgetOf({ budgetBytes }: Hierarchy): string {
  return budgetBytes >= 2 ** 30
    ? `${(budgetBytes / 2 ** 30).toFixed(2)} GiB`
    : `${(budgetBytes / 2 ** 20).toFixed(0)} MiB`;
}

export function tooLarge(hierarchy: Hierarchy): InputError {
  return new InputError(
    `Even the first mesh does not fit in the memory budget of ${budgetOf(hierarchy)}. Allow more memory, or ask for a coarser mesh.`,
  );
}

export function budgetWarning(hierarchy: Hierarchy): string {
  return `Refinement stopped at the memory budget of ${budgetOf(hierarchy)}, short of the accuracy asked for. The error estimate is for the mesh that was reached.`;
}
