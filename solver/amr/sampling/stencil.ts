/** Where a point lies in the mesh, and the cubic weights that interpolate to it. One a thread, reused for each point. */
import * as at from '../kernels/layout.ts';
import { DIRECTION_STEP } from '../mesh/brick.ts';
import type { Context } from '../threads/context.ts';

/** Up to four sites along one axis. Unused ones repeat the last, with no weight. */
export interface Line {
  first: number;
  count: number;
  weights: Float64Array;
  slopes: Float64Array;
  /** For each site: its part of the index into the neighbour table, and of the offset in that brick. */
  steps: Int32Array;
  offsets: Int32Array;
}

const makeLine = (): Line => ({
  first: 0,
  count: 0,
  weights: new Float64Array(4),
  slopes: new Float64Array(4),
  steps: new Int32Array(4),
  offsets: new Int32Array(4),
});

export const stencil = {
  brick: 0,
  level: 0,
  /** The point, in the brick's cells. */
  point: new Float64Array(3),
  centres: [makeLine(), makeLine(), makeLine()],
  nodes: [makeLine(), makeLine(), makeLine()],
};

const inCoarsest = new Float64Array(3);
const FINEST = 2 ** 30;

/** The finest brick that holds a point, or 0 if it is outside the box. */
export function findLeaf({ grid, i32 }: Context, x: number, y: number, z: number): number {
  inCoarsest[0] = (x - grid.lower[0]) / grid.size[0];
  inCoarsest[1] = (y - grid.lower[1]) / grid.size[1];
  inCoarsest[2] = grid.dim === 3 ? (z - grid.lower[2]) / grid.size[2] : 0.5;
  for (let axis = 0; axis < 3; axis++) {
    const cells = grid.cells[axis];
    if (!(inCoarsest[axis] >= -1e-12 && inCoarsest[axis] <= cells + 1e-12)) return 0;
    inCoarsest[axis] = Math.min(Math.max(inCoarsest[axis], 0), cells * (1 - 1e-15));
  }
  const rx = inCoarsest[0] >> 3;
  const ry = inCoarsest[1] >> 3;
  const rz = inCoarsest[2] >> 3;
  let brick = i32[i32[at.ROOTS] + rx + i32[at.ROOT_COUNTS] * (ry + i32[at.ROOT_COUNTS + 1] * rz)];
  const px = ((inCoarsest[0] / 8 - rx) * FINEST) | 0;
  const py = ((inCoarsest[1] / 8 - ry) * FINEST) | 0;
  const pz = grid.dim === 3 ? ((inCoarsest[2] / 8 - rz) * FINEST) | 0 : 0;
  for (let bit = 29; ; bit--) {
    const child = i32[brick + at.CHILD + ((px >> bit) & 1) + 2 * ((py >> bit) & 1) + 4 * ((pz >> bit) & 1)];
    if (!child) return brick;
    brick = child;
  }
}

/** Lagrange weights and their derivatives at t, for sites 0 to count − 1. */
export function lagrange(t: number, count: number, weights: Float64Array, slopes: Float64Array): void {
  const b = t - 1;
  const c = t - 2;
  const d = t - 3;
  if (count === 4) {
    weights[0] = (-b * c * d) / 6;
    weights[1] = (t * c * d) / 2;
    weights[2] = (-t * b * d) / 2;
    weights[3] = (t * b * c) / 6;
    slopes[0] = -(b * c + b * d + c * d) / 6;
    slopes[1] = (t * c + t * d + c * d) / 2;
    slopes[2] = -(t * b + t * d + b * d) / 2;
    slopes[3] = (t * b + t * c + b * c) / 6;
  } else {
    weights.set(count === 3 ? [(b * c) / 2, -t * c, (t * b) / 2, 0] : count === 2 ? [-b, t, 0, 0] : [1, 0, 0, 0]);
    slopes.set(count === 3 ? [(b + c) / 2, -t - c, (t + b) / 2, 0] : count === 2 ? [-1, 1, 0, 0] : [0, 0, 0, 0]);
  }
}

function fit(line: Line, axis: number, t: number, lowest: number, highest: number): void {
  const first = Math.max(lowest, Math.min(Math.floor(t) - 1, highest - 3));
  line.first = first;
  line.count = Math.min(4, highest - first + 1);
  lagrange(t - first, line.count, line.weights, line.slopes);
  for (let n = 0; n < 4; n++) {
    const site = first + Math.min(n, line.count - 1);
    const own = site & 7;
    line.steps[n] = ((site >> 3) + 1) * DIRECTION_STEP[axis];
    line.offsets[n] = axis === 0 ? (own >> 1) + (own & 1 ? 0 : 4) : own * (axis === 1 ? at.BRICK_ROW : at.BRICK_PLANE);
  }
}

function fitsIn({ grid, i32 }: Context, brick: number): boolean {
  const { point, centres, nodes } = stencil;
  stencil.brick = brick;
  stencil.level = i32[brick + at.LEVEL];
  for (let axis = 0; axis < 3; axis++) {
    const position = i32[brick + at.POSITION + axis];
    const toWall = i32[brick + at.TO_WALL + axis];
    point[axis] = inCoarsest[axis] * (axis < grid.dim ? 1 << stencil.level : 1) - 8 * position;
    fit(centres[axis], axis, point[axis] - 0.5, position > 0 ? -2 : 0, toWall - 1);
    fit(nodes[axis], axis, point[axis], position > 0 ? -2 : 0, toWall);
  }
  for (let corner = 0; corner < 8; corner++) {
    const x = corner & 1 ? nodes[0].steps[3] : centres[0].steps[0];
    const y = corner & 2 ? nodes[1].steps[3] : centres[1].steps[0];
    const z = corner & 4 ? nodes[2].steps[3] : centres[2].steps[0];
    if (i32[brick + at.NEIGHBOUR + x + y + z] === at.MISSING) return false;
  }
  return true;
}

/**
 * Sets `stencil` for a point, on the finest level that has all the sites. Beside a coarse-fine boundary that is the
 * coarser one, which holds the finer one's values. False if the point is outside the box.
 */
export function locate(context: Context, x: number, y: number, z: number): boolean {
  let brick = findLeaf(context, x, y, z);
  if (!brick) return false;
  while (!fitsIn(context, brick)) brick = context.i32[brick + at.PARENT];
  return true;
}

export function lineOf(component: number, axis: number): Line {
  return axis === component ? stencil.nodes[axis] : stencil.centres[axis];
}

/** The 4 × 4 × 4 values of a component around the point, x fastest. */
export function fetchValues({ i32, f32 }: Context, component: number, out: Float64Array): void {
  const { steps, offsets } = lineOf(component, 0);
  const y = lineOf(component, 1);
  const z = lineOf(component, 2);
  const table = stencil.brick + at.NEIGHBOUR;
  for (let n = 0; n < 16; n++) {
    const step = table + y.steps[n & 3] + z.steps[n >> 2];
    const row = component * at.BRICK_COMPONENT + y.offsets[n & 3] + z.offsets[n >> 2];
    const left = i32[step + steps[0]];
    const right = i32[step + steps[3]];
    const leftRow = row + (left > 0 ? i32[left + at.SOLUTION] : at.ZEROS);
    const rightRow = row + (right > 0 ? i32[right + at.SOLUTION] : at.ZEROS);
    out[4 * n] = f32[leftRow + offsets[0]];
    out[4 * n + 1] = f32[(steps[1] === steps[0] ? leftRow : rightRow) + offsets[1]];
    out[4 * n + 2] = f32[(steps[2] === steps[0] ? leftRow : rightRow) + offsets[2]];
    out[4 * n + 3] = f32[rightRow + offsets[3]];
  }
}
