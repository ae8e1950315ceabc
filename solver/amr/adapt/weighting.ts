/** What the refinement of a half-space serves: the targets, and the scale of the errors that each can bear. */
import { clamp } from '../../base/extent.ts';
import type { Target } from '../problem.ts';
import { nearest } from './nearest.ts';

/** A target, with its points in a tree for finding the nearest. */
export type IndexedTarget =
  Exclude<Target, { kind: 'points' }> | { kind: 'points'; tree: Float64Array; stress: boolean };

export interface Weighting {
  targets: IndexedTarget[];
  /** For each target, one over the displacement that its errors are measured against. Shared, and set between jobs. */
  weights: Float64Array;
  /** Nearer than this to a fault, accuracy is allowed to fall off. */
  faultDistance: number;
  /** The source's size. */
  size: number;
}

export function distanceToTarget(target: IndexedTarget, point: ArrayLike<number>): number {
  if (target.kind === 'points') return nearest(target.tree, point);
  if (target.kind === 'plane') return Math.abs(point[2] - target.z);
  const [dx, dy] = [target.to[0] - target.from[0], target.to[1] - target.from[1]];
  const [x, y] = [point[0] - target.from[0], point[1] - target.from[1]];
  const t = clamp((x * dx + y * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.hypot(x - t * dx, y - t * dy, Math.max(0, point[2] - target.zMax));
}
