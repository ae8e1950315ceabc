/** The slip crossed within the stencil of the point being sampled. */
import { piecesAround } from '../jumps/pieces.ts';
import { mayTouch } from '../jumps/polygons.ts';
import { allPotentials, latticeIndex, LATTICE_STEP, makePotentials } from '../jumps/potential.ts';
import * as at from '../kernels/layout.ts';
import { placeOf } from '../mesh/brick.ts';
import { divisions } from '../mesh/grid.ts';
import type { Context } from '../threads/context.ts';
import { lineOf, stencil } from './stencil.ts';

/** Enough for the bricks that one row of a raster meets, at 124 kB each. */
const KEPT = 160;
const kept = new Map<number, Float64Array[]>();
let keptFor = -1;
const reach = new Float64Array(6);

function touchesStencil(context: Context): boolean {
  const { i32, grid, polygons } = context;
  const { brick, level, centres, nodes } = stencil;
  const count = i32[brick + at.POLYGON_COUNT];
  if (count === 0) return false;
  for (let axis = 0; axis < 3; axis++) {
    const first = 8 * i32[brick + at.POSITION + axis];
    const scale = divisions(grid, level, axis);
    reach[axis] = (first + Math.min(centres[axis].first, nodes[axis].first - 0.5)) / scale;
    reach[axis + 3] = (first + Math.max(centres[axis].first + 4, nodes[axis].first + 3.5)) / scale;
  }
  const list = i32[brick + at.POLYGONS];
  for (let n = 0; n < count; n++) if (mayTouch(polygons, i32[list + n], reach)) return true;
  return false;
}

/** The potentials of the stencil's brick, or nothing if no dislocation comes into the stencil. */
export function nearbyPotentials(context: Context): Float64Array[] | undefined {
  if (!touchesStencil(context)) return undefined;
  if (keptFor !== context.id) kept.clear();
  keptFor = context.id;
  const { brick } = stencil;
  let potentials = kept.get(brick);
  if (!potentials) {
    const [oldest, room] = kept.size >= KEPT ? kept.entries().next().value! : [0, makePotentials()];
    kept.delete(oldest);
    potentials = allPotentials(piecesAround(context, brick, placeOf(context, brick), 2), false, room);
  }
  kept.delete(brick);
  kept.set(brick, potentials);
  return potentials;
}

/** A potential at the 4 × 4 × 4 sites of a component, like `fetchValues`. */
export function fetchPotential(potential: Float64Array, component: number, out: Float64Array): void {
  const x = lineOf(component, 0);
  const y = lineOf(component, 1);
  const z = lineOf(component, 2);
  const first = latticeIndex(x.first, y.first, z.first);
  for (let n = 0; n < 16; n++) {
    const row =
      first + Math.min(n & 3, y.count - 1) * LATTICE_STEP[1] + Math.min(n >> 2, z.count - 1) * LATTICE_STEP[2];
    for (let i = 0; i < 4; i++) out[4 * n + i] = potential[row + Math.min(i, x.count - 1)];
  }
}

/** Σ a_i b_j values[i, j, k] for one k. */
export function planeSum(values: Float64Array, k: number, a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let j = 0, n = 16 * k; j < 4; j++, n += 4) {
    sum += b[j] * (a[0] * values[n] + a[1] * values[n + 1] + a[2] * values[n + 2] + a[3] * values[n + 3]);
  }
  return sum;
}
