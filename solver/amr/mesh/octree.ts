/**
 * An octree of bricks that only ever grows. Each octant of a brick may have a child of its own, and a child always
 * has at least four cells of its parent's level around it.
 */
import { AXES, vec3, type Vec3 } from '../../base/vector.ts';
import * as at from '../kernels/layout.ts';
import type { Context } from '../threads/context.ts';
import { allocate, releaseTo, reserve, take, top } from './arena.ts';
import { DIRECTION_STEP, forgetCurvature, levelOf, valueWords } from './brick.ts';
import { cellCount, isFixed } from './grid.ts';
import { writeSites } from './sites.ts';
import { writeTransfers } from './weights.ts';

const STEPS = Array.from({ length: 27 }, (_, direction) =>
  vec3((axis) => (Math.floor(direction / DIRECTION_STEP[axis]) % 3) - 1),
);

/** An octant to refine, as 8 * brick + octant. */
export type Octant = number;
export const octantOf = (brick: number, octant: number): Octant => 8 * brick + octant;

export class Octree {
  /** The bricks of each level, oldest first. */
  readonly levels: number[][] = [[]];
  private readonly axisTables = new Map<number, number>();

  constructor(private readonly context: Context) {
    const [nx, ny, nz] = vec3((axis) => this.bricksAlong(0, axis));
    const roots = allocate(context, nx * ny * nz);
    context.i32[at.ROOTS] = roots;
    context.i32.set([nx, ny, nz], at.ROOT_COUNTS);
    for (let n = 0; n < nx * ny * nz; n++) {
      const brick = this.create(0, [n % nx, Math.floor(n / nx) % ny, Math.floor(n / (nx * ny))], 0);
      context.i32[roots + n] = brick;
    }
  }

  private bricksAlong(level: number, axis: number): number {
    const { grid } = this.context;
    return Math.ceil((cellCount(grid, level, axis) + Number(grid.storesUpperWall[axis])) / 8);
  }

  /** Bricks that lie alike between the walls share a table. */
  private axisTable(axis: number, position: number, toWall: number): number {
    const { context } = this;
    const key = 64 * axis + 2 * toWall + Number(position === 0);
    if (!this.axisTables.has(key)) {
      const address = take(context, at.AXIS_WORDS);
      const walls = { flat: axis >= context.grid.dim, atLowerWall: position === 0, toWall };
      writeTransfers(context, address, walls);
      writeSites(context, address, axis, walls);
      this.axisTables.set(key, address);
    }
    return this.axisTables.get(key)!;
  }

  /** The brick of the same level at a position next to a new brick, found through the parent's neighbours. */
  private find(parent: number, x: number, y: number, z: number): number {
    const { i32 } = this.context;
    if (!parent) return i32[i32[at.ROOTS] + x + i32[at.ROOT_COUNTS] * (y + i32[at.ROOT_COUNTS + 1] * z)];
    const from = parent + at.POSITION;
    const step = (x >> 1) - i32[from] + 3 * ((y >> 1) - i32[from + 1]) + 9 * ((z >> 1) - i32[from + 2]);
    const uncle = i32[parent + at.NEIGHBOUR + at.SELF + step];
    return uncle > 0 ? i32[uncle + at.CHILD + (x & 1) + 2 * (y & 1) + 4 * (z & 1)] : at.MISSING;
  }

  private create(level: number, position: readonly number[], parent: number): number {
    const { context } = this;
    const { grid } = context;
    reserve(context, 8 * at.BRICK_WORDS);
    const { i32, f32 } = context;
    const brick = take(context, at.DISTANCES + 8 * (context.weighting?.targets.length ?? 0));
    i32[brick + at.LEVEL] = level;
    i32[brick + at.PARENT] = parent;
    i32[brick + at.LOAD] = at.ZEROS;
    forgetCurvature(context, brick);
    if (context.weighting) f32[brick + at.DISTANCES] = -1;
    for (const axis of AXES) {
      const toWall = Math.min(16, cellCount(grid, level, axis) - 8 * position[axis]);
      const freeWall = axis < grid.dim && !isFixed(grid, axis, true, axis);
      i32[brick + at.POSITION + axis] = position[axis];
      i32[brick + at.TO_WALL + axis] = toWall;
      i32[brick + at.FIRST + axis] = Number(position[axis] > 0 || isFixed(grid, axis, false, axis));
      i32[brick + at.END + axis] = Math.min(8, toWall + Number(freeWall));
      i32[brick + at.AXIS_TABLES + axis] = this.axisTable(axis, position[axis], toWall);
    }
    const [nx, ny, nz] = vec3((axis) => this.bricksAlong(level, axis));
    for (let direction = 0; direction < 27; direction++) {
      const x = position[0] + STEPS[direction][0];
      const y = position[1] + STEPS[direction][1];
      const z = position[2] + STEPS[direction][2];
      if (x < 0 || y < 0 || z < 0 || x >= nx || y >= ny || z >= nz) {
        i32[brick + at.NEIGHBOUR + direction] = at.OUTSIDE;
        continue;
      }
      const other = direction === at.SELF ? brick : this.find(parent, x, y, z);
      if (!other) continue;
      this.link(brick, direction, other);
      this.link(other, 26 - direction, brick);
    }
    (this.levels[level] ??= []).push(brick);
    return brick;
  }

  /** A face between two bricks is an unknown; with nothing below, it belongs to the coarser level. */
  private link(brick: number, direction: number, other: number): void {
    const { i32 } = this.context;
    i32[brick + at.NEIGHBOUR + direction] = other;
    const axis = (DIRECTION_STEP as readonly number[]).indexOf(at.SELF - direction);
    if (axis >= 0) i32[brick + at.FIRST + axis] = Number(other === at.MISSING);
  }

  private ensureNeighbour(brick: number, direction: number): number {
    const { i32 } = this.context;
    if (i32[brick + at.NEIGHBOUR + direction] !== at.MISSING) return i32[brick + at.NEIGHBOUR + direction];
    const parent = i32[brick + at.PARENT];
    let [step, octant] = [0, 0];
    for (const axis of AXES) {
      const position = i32[brick + at.POSITION + axis] + STEPS[direction][axis];
      step += ((position >> 1) - i32[parent + at.POSITION + axis]) * DIRECTION_STEP[axis];
      octant += (position & 1) << axis;
    }
    return this.ensureChild(i32[parent + at.NEIGHBOUR + at.SELF + step], octant);
  }

  private ensureChild(parent: number, octant: number): number {
    const { context } = this;
    if (context.i32[parent + at.CHILD + octant]) return context.i32[parent + at.CHILD + octant];
    const toward = vec3((axis) => ((octant >> axis) & 1 ? 1 : -1) * DIRECTION_STEP[axis]);
    for (let axes = 0; axes < 8; axes++) {
      const step = (axes & 1 ? toward[0] : 0) + (axes & 2 ? toward[1] : 0) + (axes & 4 ? toward[2] : 0);
      const other = this.ensureNeighbour(parent, at.SELF + step);
      const sharesFace = (axes & (axes - 1)) === 0;
      if (other > 0 && sharesFace) this.provide(other + at.RHS, valueWords(context.grid));
    }
    this.provide(parent + at.SPILL, context.i32[at.SPILL_STARTS + 27]);
    const position = vec3((axis) => 2 * context.i32[parent + at.POSITION + axis] + ((octant >> axis) & 1));
    const child = this.create(context.i32[parent + at.LEVEL] + 1, position, parent);
    context.i32[parent + at.CHILD + octant] = child;
    // A brick that holds only the faces on an upper wall comes and goes with the brick inside that wall.
    for (const axis of AXES) {
      const toWall = context.i32[child + at.TO_WALL + axis];
      if (toWall === 8 || toWall === 0) this.ensureNeighbour(child, at.SELF + (toWall ? 1 : -1) * DIRECTION_STEP[axis]);
    }
    return child;
  }

  private provide(pointer: number, words: number): void {
    if (this.context.i32[pointer]) return;
    const address = allocate(this.context, words);
    this.context.i32[pointer] = address;
  }

  refine(octant: Octant): void {
    this.ensureChild(Math.floor(octant / 8), octant % 8);
  }

  /** The bricks made since the memory's top was at `mark`, by level. */
  newerThan(mark: number): number[][] {
    return this.levels.map((bricks) => bricks.slice(bricks.findLastIndex((brick) => brick < mark) + 1));
  }

  /** Forgets the bricks made since the memory's top was at `mark`. */
  undo(mark: number): void {
    const { i32 } = this.context;
    if (mark === top(this.context)) return;
    this.levels.forEach((bricks, level) => (this.levels[level] = bricks.filter((brick) => brick < mark)));
    while (this.levels.at(-1)?.length === 0) this.levels.pop();
    for (const brick of this.levels.flat()) {
      for (let direction = 0; direction < 27; direction++) {
        if (i32[brick + at.NEIGHBOUR + direction] >= mark) this.link(brick, direction, at.MISSING);
      }
      for (const field of [at.RHS, at.SPILL, ...[0, 1, 2, 3, 4, 5, 6, 7].map((octant) => at.CHILD + octant)]) {
        if (i32[brick + field] >= mark) i32[brick + field] = 0;
      }
    }
    for (const [key, address] of this.axisTables) if (address >= mark) this.axisTables.delete(key);
    releaseTo(this.context, mark);
  }
}

export type Leaf = { level: number; octant: Octant };

/** The unrefined octant that holds a point; nothing outside the box. */
export function leafAt(context: Context, point: Vec3): Leaf | undefined {
  const { f64, kernels, scratch } = context;
  const brick = kernels.findLeaf(scratch, ...point);
  if (!brick) return undefined;
  const level = levelOf(context, brick);
  // The kernel leaves the point in cells of the coarsest grid. Those give the octant as it rounded them.
  const half = (axis: number): number =>
    axis < context.grid.dim ? ((f64[(scratch + at.POINT) / 2 + axis] * 2 ** level) >> 2) & 1 : 0;
  return { level, octant: octantOf(brick, half(0) + 2 * half(1) + 4 * half(2)) };
}
