/** A force at a point, spread over the nearest 3³ faces so that its total and its first moments are exact. */
import { AXES, vec3 } from '../../base/vector.ts';
import * as at from '../kernels/layout.ts';
import { reserve } from '../mesh/arena.ts';
import { addLoad, brickIndex, placeOf } from '../mesh/brick.ts';
import { cellSize } from '../mesh/grid.ts';
import { leafAt, type Leaf, type Octant } from '../mesh/octree.ts';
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

/** The force is whole only if the cells around it are of one size, so the coarser ones are refined to match the finest. */
function needsRefined(context: Context, { point }: PointForce): Octant[] {
  const { grid } = context;
  const leavesAround = (level: number): Leaf[] => {
    const [xs, ys, zs] = AXES.map((axis) => AROUND.map((cells) => point[axis] + cells * cellSize(grid, level, axis)));
    return xs.flatMap((x) => ys.flatMap((y) => zs.flatMap((z) => leafAt(context, [x, y, z]) ?? [])));
  };
  const own = leafAt(context, point)?.level ?? NaN;
  const clear = (axis: number, gap: number): boolean => gap >= 2 * cellSize(grid, own, axis);
  const isInside = (axis: number): boolean =>
    clear(axis, grid.upper[axis] - point[axis]) &&
    (clear(axis, point[axis] - grid.lower[axis]) || (axis === 2 && grid.freeSurface));
  if (!AXES.slice(0, grid.dim).every(isInside)) throw new Error('A point force must lie two cells inside the walls.');
  const wanted = leavesAround(own).some(({ level }) => level > own) ? own + 1 : own;
  return leavesAround(wanted).flatMap(({ level, octant }) => (level < wanted ? [octant] : []));
}

export const pointForceKind: LoadKind<PointForce> = {
  turned: ({ point, force }, turn) => ({ point: turn(point), force: turn(force) }),
  check({ point, force }) {
    if (![...point, ...force].every(Number.isFinite))
      throw new Error('A point force holds a value that is not a number.');
  },
  addTo,
  needsRefined,
};
