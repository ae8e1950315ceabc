/** Choosing octants to refine, and refining as many as the memory allows. */
import { vec3, type Vec3 } from '../../base/vector.ts';
import type { Hierarchy } from '../hierarchy.ts';
import * as at from '../kernels/layout.ts';
import { coordinate, octantCells, placeOf } from '../mesh/brick.ts';
import { octantOf, type Octant } from '../mesh/octree.ts';
import { FITTED } from './presets.ts';

export interface Candidate {
  octant: Octant;
  score: number;
}

/** The unrefined octants of these bricks whose score passes `threshold`. */
export function unrefinedOctants(
  { context }: Hierarchy,
  bricks: readonly number[],
  score: (brick: number, octant: number) => number,
  threshold: number,
): Candidate[] {
  const { i32 } = context;
  const found: Candidate[] = [];
  for (const brick of bricks) {
    const toWall = brick + at.TO_WALL;
    for (let octant = 0; octant < 8; octant++) {
      const inside =
        i32[toWall] > 4 * (octant & 1) && i32[toWall + 1] > 2 * (octant & 2) && i32[toWall + 2] > (octant & 4);
      const value = inside && !i32[brick + at.CHILD + octant] ? score(brick, octant) : -Infinity;
      if (value > threshold) found.push({ octant: octantOf(brick, octant), score: value });
    }
  }
  return found;
}

/**
 * Adds the octants that refine `margin` cells round each fault edge that is to be refined. Stress is singular at an
 * edge, and interpolating it across a coarse-fine boundary shifts the edge by a part of a cell. Where the boundary runs
 * along the edge that error is first order, and further refinement near the targets does not remove it.
 */
export function withMargins({ context }: Hierarchy, candidates: readonly Candidate[], margin: number): Candidate[] {
  const { f32, i32 } = context;
  const scores = new Map(candidates.map(({ octant, score }) => [octant, score]));
  for (const { octant: chosen, score } of candidates) {
    const [brick, octant] = [Math.floor(chosen / 8), chosen % 8];
    if (f32[brick + at.CURVATURE + octant] < FITTED.weighting.edgePeak * f32[brick + at.MEAN_CURVATURE + octant])
      continue;
    const peak = i32[brick + at.PEAK_CELL + octant];
    for (let corner = 0; corner < 8; corner++) {
      const [x, y, z] = vec3((axis) => ((peak >> (3 * axis)) & 7) + ((corner >> axis) & 1 ? margin : -margin));
      const other = i32[brick + at.NEIGHBOUR + at.SELF + (x >> 3) + 3 * (y >> 3) + 9 * (z >> 3)];
      const beside = ((x >> 2) & 1) + ((y >> 1) & 2) + (z & 4);
      if (other > 0 && !i32[other + at.CHILD + beside] && !scores.has(octantOf(other, beside)))
        scores.set(octantOf(other, beside), score);
    }
  }
  return Array.from(scores, ([octant, score]) => ({ octant, score }));
}

export interface OctantBox {
  lower: Vec3;
  upper: Vec3;
  centre: Vec3;
}

function octantBox({ context }: Hierarchy, brick: number, octant: number): OctantBox {
  const place = placeOf(context, brick);
  const { from, to } = octantCells(place, octant)!;
  const [lower, upper] = [from, to].map((cells) => vec3((axis) => coordinate(context.grid, place, axis, cells[axis])));
  return { lower, upper, centre: vec3((axis) => (lower[axis] + upper[axis]) / 2) };
}

/** Refines by geometry alone, level by level down to `lastLevel`. False if the memory ran out first. */
export function refineWhere(
  hierarchy: Hierarchy,
  lastLevel: number,
  wanted: (box: OctantBox, level: number) => boolean,
): boolean {
  for (let level = 0; level < lastLevel && level <= hierarchy.finestLevel; level++) {
    const score = (brick: number, octant: number): number => Number(wanted(octantBox(hierarchy, brick, octant), level));
    const octants = unrefinedOctants(hierarchy, hierarchy.octree.levels[level], score, 0).map(({ octant }) => octant);
    if (octants.length > 0 && !hierarchy.refine(octants)) return false;
  }
  return true;
}

/** Refines every candidate, or if they do not fit, those with the highest scores. True if all were refined. */
export function refineBest(hierarchy: Hierarchy, candidates: readonly Candidate[]): boolean {
  const bricks = hierarchy.octree.levels.reduce((sum, level) => sum + level.length, 0);
  const room = Math.floor(((hierarchy.budgetBytes - hierarchy.usedBytes) * bricks) / hierarchy.usedBytes);
  // In a small mesh most bricks are on walls and take more memory than new ones will, so `room` can be far too low.
  if (candidates.length <= 2 * room && hierarchy.refine(candidates.map(({ octant }) => octant))) return true;
  const best = candidates.toSorted((a, b) => b.score - a.score);
  for (let count = Math.floor(0.7 * Math.min(room, best.length)); count > 0; count = Math.floor(count / 2)) {
    const octants = best.slice(0, count).map(({ octant }) => octant);
    if (hierarchy.refine(octants.sort((a, b) => a - b))) break;
  }
  return false;
}

/** Measures the curvature of those bricks that have none: the new ones, or all after a change of loads or moduli. */
export function measureNewBricks(hierarchy: Hierarchy, bricks: readonly number[], axes: 'own' | 'all'): void {
  const { f32, i32 } = hierarchy.context;
  const open = (brick: number): boolean =>
    i32.subarray(brick + at.CHILD, brick + at.CHILD + 2 ** hierarchy.box.dim).includes(0);
  const unmeasured = bricks.filter((brick) => f32[brick + at.CURVATURE] < 0 && open(brick));
  hierarchy.run.curvature(unmeasured, { allAxes: axes === 'all' });
}
