/** The order in which the threads visit the bricks of each level. It depends on the mesh alone. */
import * as at from '../kernels/layout.ts';
import { batchOf, inGroups, type Batch } from '../threads/batch.ts';
import type { Context } from '../threads/context.ts';

export interface LevelSchedule {
  all: Batch;
  /** Groups of one colour share no face or edge, so they can be smoothed at once with the same result in any order. */
  colours: Batch[];
  parents: Batch;
  /** The bricks whose right-hand side takes a correction from the next level. */
  corrected: Batch;
}

/** A group of bricks reads mostly its own ghosts, from cache; but many groups are needed to keep all threads busy. */
function groupShift(bricks: number): number {
  return bricks >= 8192 ? 2 : bricks >= 768 ? 1 : 0;
}

function colourGroups(context: Context, bricks: number[]): number[][][] {
  const { i32 } = context;
  const shift = groupShift(bricks.length);
  const colours: number[][][] = [[], [], [], []];
  let group: number[] = [];
  let last = [-1, -1, -1];
  for (const brick of bricks) {
    const x = i32[brick + at.POSITION] >> shift;
    const y = i32[brick + at.POSITION + 1] >> shift;
    const z = i32[brick + at.POSITION + 2] >> shift;
    if (x !== last[0] || y !== last[1] || z !== last[2]) {
      group = [];
      last = [x, y, z];
      colours[((x ^ z) & 1) + 2 * ((y ^ z) & 1)].push(group);
    }
    group.push(brick);
  }
  return colours.filter((groups) => groups.length > 0);
}

/** Children follow their parents' order, so the bricks of a group are consecutive. */
export function schedule(context: Context, roots: number[]): LevelSchedule[] {
  const levels: LevelSchedule[] = [];
  for (let bricks = roots; bricks.length > 0;) {
    const { i32 } = context;
    const parents = bricks.filter((brick) => i32[brick + at.SPILL]);
    const corrected = bricks.filter((brick) => i32[brick + at.RHS]);
    const children: number[] = [];
    for (const parent of parents) {
      for (let octant = 0; octant < 8; octant++) {
        if (i32[parent + at.CHILD + octant]) children.push(i32[parent + at.CHILD + octant]);
      }
    }
    levels.push({
      all: inGroups(context, bricks),
      colours: colourGroups(context, bricks).map((groups) => batchOf(context, groups)),
      parents: inGroups(context, parents),
      corrected: inGroups(context, corrected),
    });
    bricks = children;
  }
  return levels;
}
