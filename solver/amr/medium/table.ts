import { clamp } from '../../base/extent.ts';
import type { Moduli, ModuliTable } from '../problem.ts';

/** The last index whose value is at most `value`, or 0. */
export function lastAtMost(values: Float64Array, value: number): number {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** How far `value` lies from entry `index` toward the next one; 0 beyond either end. */
function fractionPast(values: Float64Array, index: number, value: number): number {
  if (index + 1 >= values.length || value <= values[index]) return 0;
  return (value - values[index]) / (values[index + 1] - values[index]);
}

/** The four nodes of a grid with these axes that lie around (a, b), and their bilinear weights. */
export function nodesAround(
  alongA: Float64Array,
  alongB: Float64Array,
  a: number,
  b: number,
  nodes: Int32Array,
  shares: Float64Array,
): void {
  const i = lastAtMost(alongA, a);
  const j = lastAtMost(alongB, b);
  const p = fractionPast(alongA, i, a);
  const q = fractionPast(alongB, j, b);
  nodes[0] = j * alongA.length + i;
  nodes[1] = nodes[0] + (p > 0 ? 1 : 0);
  nodes[2] = nodes[0] + (q > 0 ? alongA.length : 0);
  nodes[3] = nodes[2] + (p > 0 ? 1 : 0);
  shares[0] = (1 - p) * (1 - q);
  shares[1] = p * (1 - q);
  shares[2] = (1 - p) * q;
  shares[3] = p * q;
}

const around = new Int32Array(4);
const shares = new Float64Array(4);

function blend(values: Float64Array, stride = 1, offset = 0): number {
  let sum = 0;
  for (let n = 0; n < 4; n++) sum += shares[n] * values[stride * around[n] + offset];
  return sum;
}

export const clampTo = (axis: Float64Array, value: number): number => clamp(value, axis[0], axis[axis.length - 1]);

/** A miss of this length ends the search among a table's `positions`. */
const CLOSE_ENOUGH = 1e-6;

/** Writes the table's own coordinates u and v of the point (x, y) to `out[at]` and the next. They may lie beyond it. */
export function placeInTable(table: ModuliTable, x: number, y: number, out: Float64Array, at = 0): void {
  const { axes, lookup, positions, turn } = table;
  const cos = turn ? Math.cos(turn) : 1;
  const sin = turn ? Math.sin(turn) : 0;
  nodesAround(lookup.x, lookup.y, cos * x - sin * y, sin * x + cos * y, around, shares);
  const firstU = blend(lookup.u);
  const firstV = blend(lookup.v);
  let u = firstU;
  let v = firstV;
  // The lookup errs alike at neighbouring points, so its error at the place that (u, v) names is taken off.
  for (let round = 0; positions && round < 12; round++) {
    nodesAround(axes[0], axes[1], u, v, around, shares);
    nodesAround(lookup.x, lookup.y, blend(positions, 2, 0), blend(positions, 2, 1), around, shares);
    const nextU = clampTo(axes[0], u) + firstU - blend(lookup.u);
    const nextV = clampTo(axes[1], v) + firstV - blend(lookup.v);
    const step = Math.abs(nextU - u) + Math.abs(nextV - v);
    u = nextU;
    v = nextV;
    if (step < CLOSE_ENOUGH) break;
  }
  out[at] = u;
  out[at + 1] = v;
}

const place = new Float64Array(2);

/** The four columns around (x, y), and their bilinear weights. */
export function columnsAt(table: ModuliTable, x: number, y: number, columns: Int32Array, weights: Float64Array): void {
  placeInTable(table, x, y, place);
  nodesAround(table.axes[0], table.axes[1], place[0], place[1], columns, weights);
}

const columns = new Int32Array(4);
const weights = new Float64Array(4);

/** Writes λ and μ at a point to `out[0]` and `out[1]`. A point on an interface belongs to the layer below. */
export function moduliAt(table: ModuliTable, x: number, y: number, z: number, out: Float64Array | number[]): void {
  columnsAt(table, x, y, columns, weights);
  const k = lastAtMost(table.z, z);
  const t = fractionPast(table.z, k, z);
  const next = t > 0 ? 1 : 0;
  let lambda = 0;
  let mu = 0;
  for (let corner = 0; corner < 4; corner++) {
    const node = columns[corner] * table.z.length + k;
    lambda += weights[corner] * (table.lambda[node] * (1 - t) + table.lambda[node + next] * t);
    mu += weights[corner] * (table.mu[node] * (1 - t) + table.mu[node + next] * t);
  }
  out[0] = lambda;
  out[1] = mu;
}

export function moduliAtPoint(moduli: Moduli, x: number, y: number, z: number, out: Float64Array): void {
  if (moduli.kind === 'table') return moduliAt(moduli, x, y, z, out);
  out[0] = moduli.lambda(x, y, z);
  out[1] = moduli.mu(x, y, z);
}

/** A table whose columns stand on the problem's own axes, at these x and y. */
export function tableOnAxes(
  x: Float64Array,
  y: Float64Array,
  values: Pick<ModuliTable, 'z' | 'lambda' | 'mu'>,
): ModuliTable {
  // Averages take u and v to be linear across a cell, so the lookup must outreach every cell.
  const far = 2 ** 20 * [...x, ...y].reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  const ends = Float64Array.of(-far, far);
  const lookup = {
    x: ends,
    y: ends,
    u: Float64Array.of(-far, far, -far, far),
    v: Float64Array.of(-far, -far, far, far),
  };
  return { kind: 'table', size: [x.length, y.length], axes: [x, y], ...values, lookup };
}

/** Horizontal layers: linear between the depths `z`, of which a repeated one is an interface. */
export function layeredTable(z: ArrayLike<number>, lambda: ArrayLike<number>, mu: ArrayLike<number>): ModuliTable {
  const values = { z: Float64Array.from(z), lambda: Float32Array.from(lambda), mu: Float32Array.from(mu) };
  return tableOnAxes(Float64Array.of(0), Float64Array.of(0), values);
}

/** The same λ and μ everywhere. */
export const uniformTable = (lambda: number, mu: number): ModuliTable => layeredTable([0], [lambda], [mu]);
