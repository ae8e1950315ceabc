/** Where a table changes sideways. Such a change is a contrast to any cell that is too wide to follow it. */
import type { Moduli, ModuliTable } from '../problem.ts';
import { lastAtMost } from './table.ts';

/** A ramp is the interval between two neighbouring rows of columns that differ, at any depth. */
export interface Contrasts {
  /** For each of the table's two axes: the start and the end of each ramp, in order. */
  ramps: [Float64Array, Float64Array];
  /** The width of the narrowest. */
  narrowest: number;
  /** The starts and ends of those ramps that stand for an interface. */
  steps: [Float64Array, Float64Array];
  hasSteps: boolean;
  /** The starts and ends at which an average must be cut. */
  cuts: [Float64Array, Float64Array];
  /** At j * (size[0] + 1) + i, how many columns before i and before j differ from the next one along either axis. */
  changingBefore: Int32Array;
}

/** A smaller change than this does no harm wherever in a cell it is put. */
const LEAST_CHANGE = 0.01;
/** A step changes by this much, within this many km or within this share of the widest interval on its axis. */
const STEP = { change: 0.03, width: 0.6, share: 0.05 };
/** A model with more ramps than this along an axis, and no step, is rough everywhere: even samples of it are enough. */
const FEW_RAMPS = 16;

/** The largest change in μ or λ + 2μ from each row of columns to the next. Marks the columns that change. */
function changesAlong(
  { size: [ni, nj], z, lambda, mu }: ModuliTable,
  axis: number,
  changing: Uint8Array,
): Float64Array {
  const changes = new Float64Array((axis ? nj : ni) - 1);
  const next = (axis ? ni : 1) * z.length;
  for (let j = 0; j < nj - axis; j++) {
    for (let i = 0; i < ni - 1 + axis; i++) {
      let most = 1;
      for (let node = (j * ni + i) * z.length, end = node + z.length; node < end; node++) {
        const shear = mu[node + next] / mu[node];
        const normal = (lambda[node + next] + 2 * mu[node + next]) / (lambda[node] + 2 * mu[node]);
        if (shear > most || shear * most < 1) most = Math.max(shear, 1 / shear);
        if (normal > most || normal * most < 1) most = Math.max(normal, 1 / normal);
      }
      changes[axis ? j : i] = Math.max(changes[axis ? j : i], most - 1);
      if (most - 1 > LEAST_CHANGE) changing[j * ni + i] = 1;
    }
  }
  return changes;
}

function runningCounts(marks: Uint8Array, ni: number): Int32Array {
  const counts = new Int32Array(new SharedArrayBuffer(4 * (ni + 1) * (marks.length / ni + 1)));
  marks.forEach((mark, column) => {
    const to = column + Math.floor(column / ni) + ni + 2;
    counts[to] = mark + counts[to - 1] + counts[to - ni - 1] - counts[to - ni - 2];
  });
  return counts;
}

/** By a table's μ, with the λ that it had. */
const known = new WeakMap<Float32Array, { lambda: Float32Array; contrasts?: Contrasts }>();

/** Nothing for a table that is the same everywhere at each depth. */
export function contrastsOf(table: ModuliTable): Contrasts | undefined {
  if (known.get(table.mu)?.lambda === table.lambda) return known.get(table.mu)!.contrasts;
  const changing = new Uint8Array(table.size[0] * table.size[1]);
  const [u, v] = table.axes.map((along, axis) => {
    const all = Array.from(changesAlong(table, axis, changing), (change, n) => ({
      change,
      n,
      width: along[n + 1] - along[n],
    }));
    const stepWidth = all.reduce((most, { width }) => Math.max(most, STEP.share * width), STEP.width);
    const ramps = all.filter(({ change }) => change > LEAST_CHANGE);
    const ends = (some: typeof all): Float64Array =>
      Float64Array.from(some.flatMap(({ n }) => [along[n], along[n + 1]]));
    const steps = ramps.filter(({ change, width }) => change > STEP.change && width < stepWidth);
    return {
      cuts: ends(steps.length > 0 || ramps.length <= FEW_RAMPS ? ramps : []),
      ramps: ends(ramps),
      steps: ends(steps),
      narrowest: ramps.reduce((least, { width }) => Math.min(least, width), Infinity),
    };
  });
  const contrasts: Contrasts = {
    ramps: [u.ramps, v.ramps],
    narrowest: Math.min(u.narrowest, v.narrowest),
    steps: [u.steps, v.steps],
    cuts: [u.cuts, v.cuts],
    hasSteps: u.steps.length + v.steps.length > 0,
    changingBefore: runningCounts(changing, table.size[0]),
  };
  known.set(table.mu, { lambda: table.lambda, contrasts: contrasts.narrowest < Infinity ? contrasts : undefined });
  return known.get(table.mu)!.contrasts;
}

/** The table and its contrasts, if the medium has a sideways step. */
export function stepsOf(moduli: Moduli): { table: ModuliTable; contrasts: Contrasts } | undefined {
  if (moduli.kind !== 'table') return undefined;
  const contrasts = contrastsOf(moduli);
  return contrasts?.hasSteps ? { table: moduli, contrasts } : undefined;
}

/** How many entries of a sorted list are at most `value`. */
export const countUpTo = (sorted: Float64Array, value: number): number =>
  sorted.length === 0 || value < sorted[0] ? 0 : lastAtMost(sorted, value) + 1;

/** Whether any ramp between two coordinates of one axis is narrower than `width`. */
export function hasNarrowRamp(ramps: Float64Array, low: number, high: number, width: number): boolean {
  for (let n = countUpTo(ramps, low) & ~1; n < ramps.length && ramps[n] < high; n += 2)
    if (ramps[n + 1] - ramps[n] < width) return true;
  return false;
}

/** Whether the table changes at all in a box of its own coordinates: the lowest u and v, then the highest. */
export function changesWithin({ changingBefore }: Contrasts, { axes, size }: ModuliTable, box: Float64Array): boolean {
  const row = size[0] + 1;
  const i0 = lastAtMost(axes[0], box[0]);
  const j0 = lastAtMost(axes[1], box[1]) * row;
  const i1 = Math.min(lastAtMost(axes[0], box[2]) + 2, size[0]);
  const j1 = Math.min(lastAtMost(axes[1], box[3]) + 2, size[1]) * row;
  return changingBefore[j1 + i1] + changingBefore[j0 + i0] > changingBefore[j1 + i0] + changingBefore[j0 + i1];
}

/**
 * The normal, as u and v, of the step nearest to a place. A step that crosses a fine grid obliquely is a staircase,
 * so if the columns that change within `radius` lie along a line, it is that line's.
 */
export function normalOfSteps(
  { steps, changingBefore }: Contrasts,
  { axes, size }: ModuliTable,
  u: number,
  v: number,
  radius: number,
): [number, number] {
  const row = size[0] + 1;
  let [count, sumU, sumV, uu, uv, vv] = [0, 0, 0, 0, 0, 0];
  for (let j = lastAtMost(axes[1], v - radius); j <= lastAtMost(axes[1], v + radius); j++) {
    for (let i = lastAtMost(axes[0], u - radius), n = j * row + i; axes[0][i] <= u + radius; i++, n++) {
      const [p, q] = [axes[0][i] - u, axes[1][j] - v];
      const changes = changingBefore[n + row + 1] + changingBefore[n] > changingBefore[n + 1] + changingBefore[n + row];
      if (changes && p * p + q * q < radius * radius)
        [count, sumU, sumV, uu, uv, vv] = [count + 1, sumU + p, sumV + q, uu + p * p, uv + p * q, vv + q * q];
    }
  }
  [uu, uv, vv] = [uu - (sumU * sumU) / count, uv - (sumU * sumV) / count, vv - (sumV * sumV) / count];
  const isLine = count >= 20 && Math.hypot(uu - vv, 2 * uv) > 0.8 * (uu + vv);
  const along = Math.atan2(2 * uv, uu - vv) / 2;
  if (isLine && steps.every(({ length }) => length >= 20)) return [-Math.sin(along), Math.cos(along)];
  const [toU, toV] = [u, v].map((at, n) =>
    steps[n].reduce((least, end) => Math.min(least, Math.abs(end - at)), Infinity),
  );
  return toU <= toV ? [1, 0] : [0, 1];
}
