/**
 * The V-cycle, as the full approximation scheme: every level holds the whole solution, so a level serves both as the
 * coarse grid of the next and as the only grid wherever it is not refined.
 */
import { FITTED } from '../adapt/presets.ts';
import type { Hierarchy } from '../hierarchy.ts';
import { resultOf } from '../mesh/brick.ts';
import { cellSize } from '../mesh/grid.ts';

export interface Sweeps {
  before: number;
  after: number;
}

const SWEEPS_PER_EXCHANGE = 2;

export function smooth({ box, levels, run }: Hierarchy, level: number, sweeps: number, thenRestrict: boolean): void {
  const omega = box.dim === 2 ? FITTED.cycle.omega2D : FITTED.cycle.omega3D;
  const { colours, all } = levels[level];
  if (sweeps === 0 && thenRestrict) run.restrict(all);
  for (let left = sweeps; left > 0;) {
    // The last sweep always follows an exchange of ghosts.
    const now = Math.min(SWEEPS_PER_EXCHANGE, left - 1) || 1;
    left -= now;
    for (const colour of colours) run.smooth(colour, { sweeps: now, omega, thenRestrict: thenRestrict && left === 0 });
  }
}

/** The coarsest grid is a few cells wide unless the base grid cannot be halved; the best ω for its width solves either. */
function solveCoarsest({ context, levels, run }: Hierarchy): void {
  const width = Math.max(...context.grid.cells);
  const omega = 2 / (1 + Math.PI / (2 * width + 2));
  const { colours, all } = levels[0];
  const total = 8 * width + 16;
  const sweeps = all.groups === 1 ? total : 1;
  for (let done = 0; done < total; done += sweeps) {
    for (const colour of colours) run.smooth(colour, { sweeps, omega, thenRestrict: false });
  }
}

/** Makes the right-hand side of the next coarser level stand for this level's equations. See `kernels/correction.ts`. */
function correctCoarser({ levels, run }: Hierarchy, level: number): void {
  run.correct(levels[level - 1].parents);
  run.collect(levels[level - 1].corrected);
}

export function vCycle(hierarchy: Hierarchy, sweeps: Sweeps, level = hierarchy.finestLevel): void {
  if (level === 0) return solveCoarsest(hierarchy);
  const { all } = hierarchy.levels[level];
  smooth(hierarchy, level, sweeps.before, true);
  correctCoarser(hierarchy, level);
  // Taking the coarse solution off now and putting it back afterwards adds its change, with no copy to keep.
  hierarchy.run.prolong(all, { times: -1 });
  vCycle(hierarchy, sweeps, level - 1);
  hierarchy.run.prolong(all, { times: 1 });
  smooth(hierarchy, level, sweeps.after, false);
}

export interface MeshResidual {
  /** The largest |div σ + f| on each level. */
  byLevel: number[];
  /** The largest residual over the operator's diagonal on each level: a displacement. */
  scaledByLevel: number[];
  largestDisplacement: number;
}

/** The residual of the whole adapted mesh. */
export function measureResidual(hierarchy: Hierarchy): MeshResidual {
  const { context, levels, octree, run } = hierarchy;
  for (let level = hierarchy.finestLevel; level > 0; level--) run.restrict(levels[level].all);
  hierarchy.renewGhosts();
  for (let level = hierarchy.finestLevel; level > 0; level--) correctCoarser(hierarchy, level);
  for (const { all } of levels) run.measure(all);
  const largest = (level: number, slot: number): number =>
    octree.levels[level].reduce((most, brick) => Math.max(most, resultOf(context, brick, slot)), 0);
  const { aspect, dim } = context.grid;
  return {
    byLevel: levels.map((_, level) =>
      Math.max(...aspect.slice(0, dim).map((a, i) => (largest(level, i) * a) / cellSize(context.grid, level, 0) ** 2)),
    ),
    scaledByLevel: levels.map((_, level) => largest(level, 3)),
    largestDisplacement: Math.max(...levels.map((_, level) => largest(level, 4))),
  };
}
