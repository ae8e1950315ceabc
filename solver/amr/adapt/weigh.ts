/**
 * How much an octant's curvature matters to what was asked for. An error made in an octant of width L acts like a
 * small dislocation there, and fades with the distance r as a power of L / r.
 */
import { vec3 } from '../../base/vector.ts';
import * as at from '../kernels/layout.ts';
import { coordinate, placeOf } from '../mesh/brick.ts';
import { cellSize } from '../mesh/grid.ts';
import type { Context } from '../threads/context.ts';
import { FITTED } from './presets.ts';
import { distanceToTarget } from './weighting.ts';

/** Hands back each octant's curvature, weighted for the target that it matters to most, as a share of that target's peak. */
export function weighCurvature(context: Context, brick: number): void {
  const { f32, i32, grid } = context;
  const { targets, weights, faultDistance, size } = context.weighting!;
  const cell = cellSize(grid, i32[brick + at.LEVEL], 0);
  const width = 4 * cell;
  const fitted = FITTED.weighting;
  if (f32[brick + at.DISTANCES] < 0) {
    const place = placeOf(context, brick);
    for (let octant = 0; octant < 8; octant++) {
      const centre = vec3((axis) => coordinate(grid, place, axis, 2 + 4 * ((octant >> axis) & 1)));
      targets.forEach(
        (target, n) =>
          (f32[brick + at.DISTANCES + 8 * n + octant] = Math.max(0, distanceToTarget(target, centre) - width / 2)),
      );
    }
  }
  for (let octant = 0; octant < 8; octant++) {
    let score = 0;
    for (let n = 0; n < targets.length; n++) {
      const gap = f32[brick + at.DISTANCES + 8 * n + octant];
      const spread = width / (width + Math.sqrt(gap * gap + 2 * faultDistance * faultDistance));
      const sharp = cell / (cell / 2 + Math.max(gap, faultDistance));
      const error =
        fitted.spread * f32[brick + at.MEAN_CURVATURE + octant] * spread * spread +
        fitted.sharp * f32[brick + at.CURVATURE + octant] * sharp * sharp;
      // The moment is conserved, so from afar the errors of a compact source nearly cancel, and fade by one more power.
      const compact = Math.min(1, Math.max(size, 4 * width) / gap);
      score = Math.max(score, weights[n] * (targets[n].stress ? fitted.forStress : 1) * compact * error);
    }
    f32[brick + at.RESULT + octant] = score;
  }
}
