/** A force at a point, spread over the nearest 3³ faces so that its total and its first moments are exact. */
import { AXES, vec3 } from '../../base/vector.ts';
import * as at from '../kernels/layout.ts';
import { reserve } from '../mesh/arena.ts';
import { addLoad, brickIndex, levelOf, placeOf } from '../mesh/brick.ts';
import { cellSize } from '../mesh/grid.ts';
import type { PointForce } from '../problem.ts';
import type { Context } from '../threads/context.ts';
import type { LoadKind } from './kind.ts';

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

/** Only unrefined cells take the force. Those that are refined later keep it, and the correction from their children cancels it. */
function addTo(context: Context, brick: number, { point, force }: PointForce): void {
  const { grid } = context;
  const { level, first } = placeOf(context, brick);
  const cell = vec3((axis) => cellSize(grid, level, axis));
  const inCells = vec3((axis) => (axis < grid.dim ? (point[axis] - grid.lower[axis]) / cell[axis] : 0));
  if (AXES.some((axis) => Math.abs(inCells[axis] - first[axis] - 4) > 7)) return;
  reserve(context, 2 * at.BRICK_WORDS);
  for (let i = 0; i < grid.dim; i++) {
    const [xs, ys, zs] = AXES.map((axis) =>
      (axis < grid.dim ? spread(inCells[axis] - (axis === i ? 0 : 0.5)) : [[0, 1]])
        .map(([site, weight]) => [site - first[axis], weight])
        .filter(([site]) => site >= 0 && site < 8),
    );
    // The kernels' load is the force per volume times h² / a_i.
    const load = (force[i] * cell[0] ** 2) / (cell[0] * cell[1] * cell[2] * grid.aspect[i]);
    for (const [x, wx] of xs) {
      for (const [y, wy] of ys) {
        for (const [z, wz] of zs) {
          const refined = context.i32[brick + at.CHILD + (x >> 2) + 2 * (y >> 2) + 4 * (z >> 2)];
          if (!refined) addLoad(context, brick, brickIndex(i, x, y, z), wx * wy * wz * load);
        }
      }
    }
  }
}

/** In cells from the force. They reach past its faces on the next coarser level, and no octant fits between them. */
const AROUND = [-5, -2, 0, 2, 5];

function checkMesh(context: Context, { point }: PointForce): void {
  const { grid, kernels, scratch } = context;
  const levelAt = (x: number, y: number, z: number): number => {
    const leaf = kernels.findLeaf(scratch, x, y, z);
    return leaf ? levelOf(context, leaf) : NaN;
  };
  const level = levelAt(...point);
  const [xs, ys, zs] = AXES.map((axis) => AROUND.map((cells) => point[axis] + cells * cellSize(grid, level, axis)));
  const inRock = grid.freeSurface ? zs.map((z) => Math.max(z, grid.lower[2])) : zs;
  if (!xs.every((x) => ys.every((y) => inRock.every((z) => levelAt(x, y, z) === level))))
    throw new Error('A point force needs five cells of one size all round it, or a free surface.');
}

export const pointForceKind: LoadKind<PointForce> = {
  turned: ({ point, force }, turn) => ({ point: turn(point), force: turn(force) }),
  check({ point, force }) {
    if (![...point, ...force].every(Number.isFinite))
      throw new Error('A point force holds a value that is not a number.');
  },
  addTo,
  checkMesh,
};
