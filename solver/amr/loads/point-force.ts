/** A unit force at a point, spread over the nearest faces so that its total and its first moments are exact. */
import { vec3, type Vec3 } from '../../base/vector.ts';
import type { Hierarchy } from '../hierarchy.ts';
import { reserve } from '../mesh/arena.ts';
import { brickIndex, placeOf, valueWords } from '../mesh/brick.ts';
import { cellSize } from '../mesh/grid.ts';
import { renewGhosts } from '../multigrid/cycle.ts';
import { addLoad } from './box-values.ts';
import * as at from '../kernels/layout.ts';

/** The three sites nearest to `t`, none below 0, with the weights of the parabola through them. */
function spread(t: number): [number, number][] {
  const middle = Math.max(1, Math.round(t));
  const d = t - middle;
  return [
    [middle - 1, (d * (d - 1)) / 2],
    [middle, 1 - d * d],
    [middle + 1, (d * (d + 1)) / 2],
  ];
}

/** Clears the solution and the loads of a half-space mesh that is uniform around `point`, and applies the force. */
export function restartWithPointForce(hierarchy: Hierarchy, point: Vec3, component: number): void {
  const { context, octree } = hierarchy;
  const { grid, kernels, scratch } = context;
  reserve(context, 8 * at.BRICK_WORDS + 128);
  const { i32, f32 } = context;
  for (const brick of octree.levels.flat()) {
    for (const field of [at.SOLUTION, at.LOAD]) {
      if (i32[brick + field] !== at.ZEROS) f32.fill(0, i32[brick + field], i32[brick + field] + valueWords(grid));
    }
  }
  renewGhosts(hierarchy);
  const { level } = placeOf(context, kernels.findLeaf(scratch, ...point));
  const h = cellSize(grid, level, 0);
  const offset = vec3((axis) => (axis === component ? 0 : 0.5));
  const [xs, ys, zs] = vec3((axis) => (point[axis] - grid.lower[axis]) / h - offset[axis]).map(spread);
  for (const [x, wx] of xs) {
    for (const [y, wy] of ys) {
      for (const [z, wz] of zs) {
        const brick = kernels.findLeaf(scratch, ...vec3((axis) => grid.lower[axis] + ([x, y, z][axis] + 0.5) * h));
        // The force per volume is 1 / h³, and the kernels' load is h² times that.
        addLoad(context, brick, brickIndex(component, x & 7, y & 7, z & 7), (wx * wy * wz) / h);
      }
    }
  }
}
