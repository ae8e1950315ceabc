/**
 * The V-cycle, as the full approximation scheme: every level holds the whole solution, so a level serves both as the
 * coarse grid of the next and as the only grid wherever it is not refined.
 */
import type { Hierarchy } from '../hierarchy.ts';
import { RESULT } from '../kernels/layout.ts';
import { cellSize } from '../mesh/grid.ts';

export interface Sweeps {
  before: number;
  after: number;
}

/** Over-relaxation smooths better than plain Gauss-Seidel, the more so in 3-D. */
const OMEGA = { 2: 1.15, 3: 1.25 };
const SWEEPS_PER_EXCHANGE = 2;

export function smooth(hierarchy: Hierarchy, level: number, sweeps: number, thenRestrict: boolean): void {
  const omega = OMEGA[hierarchy.context.grid.dim];
  const { colours, all } = hierarchy.levels[level];
  if (sweeps === 0 && thenRestrict) hierarchy.run('restrict', all);
  for (let left = sweeps; left > 0;) {
    const now = Math.min(SWEEPS_PER_EXCHANGE, left - 1) || 1;
    left -= now;
    for (const colour of colours) hierarchy.run('smooth', colour, [now, omega, Number(thenRestrict && left === 0)]);
  }
}

/** The coarsest grid is a few cells wide unless the base grid cannot be halved; the best ω for its width solves either. */
function solveCoarsest(hierarchy: Hierarchy): void {
  const width = Math.max(...hierarchy.context.grid.cells);
  const omega = 2 / (1 + Math.PI / (2 * width + 2));
  const { colours, all } = hierarchy.levels[0];
  const sweeps = 8 * width + 16;
  const atOnce = all.groups === 1 ? sweeps : 1;
  for (let done = 0; done < sweeps; done += atOnce) {
    for (const colour of colours) hierarchy.run('smooth', colour, [atOnce, omega, 0]);
  }
}

/** Makes the right-hand side of the level below stand for this level's equations. */
function correctBelow(hierarchy: Hierarchy, level: number): void {
  hierarchy.run('correct', hierarchy.levels[level - 1].parents);
  hierarchy.run('collect', hierarchy.levels[level - 1].corrected);
}

export function vCycle(hierarchy: Hierarchy, sweeps: Sweeps, level = hierarchy.finestLevel): void {
  if (level === 0) return solveCoarsest(hierarchy);
  const { all } = hierarchy.levels[level];
  smooth(hierarchy, level, sweeps.before, true);
  correctBelow(hierarchy, level);
  // Taking the coarse solution off now and putting it back afterwards adds its change, with no copy to keep.
  hierarchy.run('prolong', all, [-1]);
  vCycle(hierarchy, sweeps, level - 1);
  hierarchy.run('prolong', all, [1]);
  smooth(hierarchy, level, sweeps.after, false);
}

export function renewGhosts(hierarchy: Hierarchy): void {
  for (const { all } of hierarchy.levels.slice(1)) hierarchy.run('prolong', all, [0]);
}

export interface Residual {
  /** The largest |div σ + f| on each level. */
  byLevel: number[];
  /** The largest residual over the operator's diagonal on each level: a displacement. */
  scaledByLevel: number[];
  largestDisplacement: number;
}

/** The residual of the whole adapted mesh. */
export function measureResidual(hierarchy: Hierarchy): Residual {
  const { context, levels, octree } = hierarchy;
  for (let level = hierarchy.finestLevel; level > 0; level--) hierarchy.run('restrict', levels[level].all);
  renewGhosts(hierarchy);
  for (let level = hierarchy.finestLevel; level > 0; level--) correctBelow(hierarchy, level);
  for (const { all } of levels) hierarchy.run('measure', all);
  const largest = (level: number, slot: number): number =>
    octree.levels[level].reduce((most, brick) => Math.max(most, context.f32[brick + RESULT + slot]), 0);
  const { aspect, dim } = context.grid;
  return {
    byLevel: levels.map((_, level) =>
      Math.max(...aspect.slice(0, dim).map((a, i) => (largest(level, i) * a) / cellSize(context.grid, level, 0) ** 2)),
    ),
    scaledByLevel: levels.map((_, level) => largest(level, 3)),
    largestDisplacement: Math.max(...levels.map((_, level) => largest(level, 4))),
  };
}
