import { allocate } from '../mesh/arena.ts';
import type { Context } from './context.ts';

/** Items in shared memory, in groups. A thread takes one group at a time. Group n spans list[n] to list[n + 1]. */
export interface Batch {
  list: number;
  groups: number;
}

export function batchOf(
  context: Context,
  groups: readonly (readonly number[])[],
  list = allocate(context, groups.length + 1 + groups.reduce((sum, group) => sum + group.length, 0)),
): Batch {
  const { i32 } = context;
  let next = list + groups.length + 1;
  groups.forEach((group, n) => {
    i32[list + n] = next;
    for (const item of group) i32[next++] = item;
  });
  i32[list + groups.length] = next;
  return { list, groups: groups.length };
}

/** Runs of neighbouring items: small enough to balance uneven cores, and large enough to share their cache. */
export function inGroups(context: Context, items: readonly number[], list?: number): Batch {
  const size = Math.min(32, Math.ceil(items.length / 256));
  const groups: number[][] = [];
  for (let first = 0; first < items.length; first += size) groups.push(items.slice(first, first + size));
  return batchOf(context, groups, list);
}
