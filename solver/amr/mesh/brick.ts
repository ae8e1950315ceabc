/** The host's view of one brick. `kernels/layout.ts` says how it is stored. */
import { vec3 } from '../../base/vector.ts';
import * as at from '../kernels/layout.ts';
import type { Context } from '../threads/context.ts';
import { take } from './arena.ts';
import { cellSize, type Grid } from './grid.ts';

/** Where a brick lies, in cells of its own level. */
export interface BrickPlace {
  level: number;
  first: [number, number, number];
  /** Cells to the upper wall, at most 16. */
  toWall: [number, number, number];
}

export function placeOf({ i32 }: Context, brick: number): BrickPlace {
  return {
    level: i32[brick + at.LEVEL],
    first: vec3((axis) => 8 * i32[brick + at.POSITION + axis]),
    toWall: vec3((axis) => i32[brick + at.TO_WALL + axis]),
  };
}

/** The coordinate that lies `cells` from the brick's lower corner. */
export function coordinate(grid: Grid, place: BrickPlace, axis: number, cells: number): number {
  return grid.lower[axis] + (place.first[axis] + cells) * cellSize(grid, place.level, axis);
}

/** -1 or 1 if the node at `index` is on the lower or the upper wall, else 0. */
export function wallAt(place: BrickPlace, axis: number, index: number): number {
  return index === place.toWall[axis] ? 1 : place.first[axis] + index === 0 ? -1 : 0;
}

export function cellsIn({ i32 }: Context, brick: number): number {
  const toWall = brick + at.TO_WALL;
  return Math.min(i32[toWall], 8) * Math.min(i32[toWall + 1], 8) * Math.min(i32[toWall + 2], 8);
}

export function valueWords(grid: Grid): number {
  return grid.dim === 3 ? at.BRICK_WORDS : at.BRICK_PLANE;
}

export function brickIndex(component: number, x: number, y: number, z: number): number {
  return z * at.BRICK_PLANE + component * at.BRICK_COMPONENT + y * at.BRICK_ROW + (x >> 1) + (x & 1 ? 0 : 4);
}

export function tileIndex(array: number, x: number, y: number, z: number): number {
  return array * at.TILE_ARRAY + (z + 1) * at.TILE_PLANE + (y + 1) * at.TILE_ROW + ((x + 1) >> 1) + (x & 1 ? 0 : 5);
}

/** The steps between entries of a brick's neighbour table. */
export const DIRECTION_STEP = [1, 3, 9] as const;

/** The cells in which a component is an unknown: first x, y, z, then one past the last. */
export function unknownRange({ i32 }: Context, brick: number, component: number): number[] {
  return [
    ...vec3((axis) => (axis === component ? i32[brick + at.FIRST + axis] : 0)),
    ...vec3((axis) => (axis === component ? i32[brick + at.END + axis] : Math.min(i32[brick + at.TO_WALL + axis], 8))),
  ];
}

/** An octant's box in the brick's own cells, or nothing if it lies beyond a wall. */
export function octantCells(place: BrickPlace, octant: number): { from: number[]; to: number[] } | undefined {
  const from = vec3((axis) => 4 * ((octant >> axis) & 1));
  const to = vec3((axis) => Math.min(from[axis] + 4, place.toWall[axis]));
  return to.every((end, axis) => end > from[axis]) ? { from, to } : undefined;
}

export const levelOf = ({ i32 }: Context, brick: number): number => i32[brick + at.LEVEL];

/** Number n of those that the last task handed back for this brick. */
export const resultOf = ({ f32 }: Context, brick: number, n: number): number => f32[brick + at.RESULT + n];

/** The largest in an octant. */
export const curvatureOf = ({ f32 }: Context, brick: number, octant: number): number =>
  f32[brick + at.CURVATURE + octant];

export function forgetCurvature({ f32 }: Context, brick: number): void {
  f32[brick + at.CURVATURE] = -1;
}

export function setHistory({ i32 }: Context, brick: number, address: number): void {
  i32[brick + at.HISTORY] = address;
}

export function clearSolution({ f32, grid, i32 }: Context, brick: number): void {
  f32.fill(0, i32[brick + at.SOLUTION], i32[brick + at.SOLUTION] + valueWords(grid));
}

/** Adds to one entry of a brick's load, which gets storage of its own on first use. Room must be reserved. */
export function addLoad(context: Context, brick: number, index: number, value: number): void {
  const { i32, f32, grid } = context;
  if (value === 0) return;
  if (i32[brick + at.LOAD] === at.ZEROS) i32[brick + at.LOAD] = take(context, valueWords(grid));
  f32[i32[brick + at.LOAD] + index] += value;
}
