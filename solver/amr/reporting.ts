/** What a solve tells its user: its progress, its mesh and errors, and that memory has run short. */
import { clamp } from '../base/extent.ts';
import { InputError } from '../base/input-error.ts';
import type { Message } from '../base/message.ts';
import { formatBytes } from '../base/number-text.ts';
import { vec3 } from '../base/vector.ts';
import type { Hierarchy } from './hierarchy.ts';
import { coordinate, placeOf } from './mesh/brick.ts';
import { cellSize } from './mesh/grid.ts';
import type { CommonSettings, MeshBox, SolveProgress, SolveReport } from './solution.ts';
import { threadsInUse } from './threads/pool.ts';

/** The part of a report that is gathered as the solve goes. */
export type Diagnostics = Pick<SolveReport, 'errorEstimate' | 'errorByTarget' | 'residuals' | 'warnings'>;

export function noDiagnostics(faultDistance: number): Diagnostics {
  return { errorEstimate: { max: NaN, faultDistance }, errorByTarget: [], residuals: [], warnings: [] };
}

export function reportOf(hierarchy: Hierarchy, diagnostics: Diagnostics): SolveReport {
  const { grid } = hierarchy.context;
  const cellsByLevel = hierarchy.cellsByLevel();
  const inTasks = Object.values(hierarchy.seconds).reduce((sum, seconds) => sum + seconds, 0);
  const { threads, warnings } = threadsInUse(hierarchy.threads);
  return {
    ...diagnostics,
    warnings: [...diagnostics.warnings, ...warnings],
    cells: cellsByLevel.reduce((sum, cells) => sum + cells, 0),
    cellsByLevel,
    finestCell: Math.min(...vec3((axis) => cellSize(grid, hierarchy.finestLevel, axis)).slice(0, grid.dim)),
    memoryBytes: hierarchy.usedBytes,
    threads,
    secondsByPhase: { ...hierarchy.seconds, serial: (performance.now() - hierarchy.startedMs) / 1e3 - inTasks },
  };
}

export function boxesOf({ context, octree }: Hierarchy): MeshBox[] {
  const { grid } = context;
  const boxes = octree.levels.slice(grid.baseLevel).flatMap((bricks, level) =>
    bricks.map((brick) => {
      const place = placeOf(context, brick);
      const cells = vec3((axis) => Math.min(8, place.toWall[axis]));
      const corner = (far: number): [number, number, number] =>
        vec3((axis) => (axis < grid.dim ? coordinate(grid, place, axis, far * cells[axis]) : 0));
      return { level, lower: corner(0), upper: corner(1), cells };
    }),
  );
  return boxes.filter(({ cells }) => !cells.includes(0));
}

export function progressReporter(
  hierarchy: Hierarchy,
  diagnostics: Diagnostics,
  { onProgress }: CommonSettings,
): (phase: SolveProgress['phase'], fraction: number) => void {
  let reached = 0;
  return (phase, fraction) => {
    reached = clamp(fraction, reached, 0.99);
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

export function tooLarge(hierarchy: Hierarchy): InputError {
  return new InputError(
    `Even the first mesh does not fit in the memory budget of ${formatBytes(hierarchy.budgetBytes)}. Allow more memory, or ask for a coarser mesh.`,
  );
}

export function budgetWarning(hierarchy: Hierarchy): Message {
  return {
    cause: `Refinement stopped at the memory budget of ${formatBytes(hierarchy.budgetBytes)}, short of the accuracy asked for. The error estimate is for the mesh that was reached.`,
  };
}
