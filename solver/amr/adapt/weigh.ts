/**
 * How much an octant's curvature matters to what was asked for. An error made in an octant of width L acts like a
 * small dislocation there, and fades with the distance r as a power of L / r.
 */
import * as at from '../kernels/layout.ts';
import { vec3 } from '../../base/vector.ts';
import { coordinate, placeOf } from '../mesh/brick.ts';
import { cellSize } from '../mesh/grid.ts';
import type { Target } from '../problem.ts';
import type { Context } from '../threads/context.ts';
import { nearest } from './nearest.ts';

/** A target, with its points as a tree. */
export type IndexedTarget =
  Exclude<Target, { kind: 'points' }> | { kind: 'points'; tree: Float64Array; stress: boolean };

export interface Weighting {
  aims: IndexedTarget[];
  /** For each aim, one over the displacement that its errors are measured against. Shared, and set between jobs. */
  weights: Float64Array;
  /** Nearer than this to a fault, accuracy is allowed to fall off. */
  faultDistance: number;
  /** The source's size. */
  size: number;
}

export function distanceToTarget(aim: IndexedTarget, point: ArrayLike<number>): number {
  if (aim.kind === 'points') return nearest(aim.tree, point);
  if (aim.kind === 'plane') return Math.abs(point[2] - aim.z);
  const [dx, dy] = [aim.to[0] - aim.from[0], aim.to[1] - aim.from[1]];
  const [x, y] = [point[0] - aim.from[0], point[1] - aim.from[1]];
  const t = Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(x - t * dx, y - t * dy, Math.max(0, point[2] - aim.zMax));
}

/**
 * Curvature that is spread through an octant adds up with that of its neighbours, and a sharp peak of it, a fault's
 * edge, spoils the few cells around it. These factors turn each into an error; they were fitted to Okada's solution.
 */
const SPREAD = 3;
const SHARP = 0.7;
/** Stress is a derivative, and needs somewhat finer cells than displacement. */
const FOR_STRESS = 1.5;

/** Hands back each octant's curvature, weighted for the aim that it matters to most, as a share of that aim's peak. */
export function weighCurvature(context: Context, brick: number): void {
  const { f32, i32, grid } = context;
  const { aims, weights, faultDistance, size } = context.weighting!;
  const cell = cellSize(grid, i32[brick + at.LEVEL], 0);
  const width = 4 * cell;
  if (f32[brick + at.DISTANCES] < 0) {
    const place = placeOf(context, brick);
    for (let octant = 0; octant < 8; octant++) {
      const centre = vec3((axis) => coordinate(grid, place, axis, 2 + 4 * ((octant >> axis) & 1)));
      aims.forEach(
        (aim, n) =>
          (f32[brick + at.DISTANCES + 8 * n + octant] = Math.max(0, distanceToTarget(aim, centre) - width / 2)),
      );
    }
  }
  for (let octant = 0; octant < 8; octant++) {
    let score = 0;
    for (let n = 0; n < aims.length; n++) {
      const gap = f32[brick + at.DISTANCES + 8 * n + octant];
      const spread = width / (width + Math.sqrt(gap * gap + 2 * faultDistance * faultDistance));
      const sharp = cell / (cell / 2 + Math.max(gap, faultDistance));
      const error =
        SPREAD * f32[brick + at.MEAN_CURVATURE + octant] * spread * spread +
        SHARP * f32[brick + at.CURVATURE + octant] * sharp * sharp;
      // The moment is conserved, so from afar the errors of a compact source nearly cancel, and fade by one more power.
      const compact = Math.min(1, Math.max(size, 4 * width) / gap);
      score = Math.max(score, weights[n] * (aims[n].stress ? FOR_STRESS : 1) * compact * error);
    }
    f32[brick + at.RESULT + octant] = score;
  }
}
