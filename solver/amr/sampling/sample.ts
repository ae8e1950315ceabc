import type { Hierarchy } from '../hierarchy.ts';
import { allocate, releaseTo, top } from '../mesh/arena.ts';
import { WIDTHS, type Quantity } from './chunk.ts';

const POINTS_AT_ONCE = 1 << 17;

/** A quantity at points given as x, y, z in turn. */
export function sample(hierarchy: Hierarchy, quantity: Quantity, xyz: Float64Array): Float64Array {
  hierarchy.requireOpen();
  const { context, threads } = hierarchy;
  const width = WIDTHS[quantity];
  const run = quantity === 'stress' || quantity === 'moduli' ? hierarchy.runWithModuli : hierarchy.run;
  const total = xyz.length / 3;
  const result = new Float64Array(width * total);
  const room = Math.min(total, POINTS_AT_ONCE);
  const mark = top(context);
  const points = allocate(context, 2 * (3 + width) * room) / 2;
  const results = points + 3 * room;
  for (let first = 0; first < total; first += room) {
    const count = Math.min(room, total - first);
    const size = Math.max(16, Math.ceil(count / (32 * threads)));
    const chunks = Array.from({ length: Math.ceil(count / size) }, (_, n) => n);
    context.f64.set(xyz.subarray(3 * first, 3 * (first + count)), points);
    run.sample(chunks, { quantity, points, results, total: count, size });
    result.set(context.f64.subarray(results, results + width * count), width * first);
  }
  releaseTo(context, mark);
  return result;
}
