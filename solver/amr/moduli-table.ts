import type { Moduli, ModuliTable } from './problem.ts';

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

function fractionPast(values: Float64Array, index: number, value: number): number {
  if (index + 1 >= values.length || value <= values[index]) return 0;
  return (value - values[index]) / (values[index + 1] - values[index]);
}

/** The four table columns around (x, y), and their bilinear weights. */
export function columnsAt(table: ModuliTable, x: number, y: number, columns: Int32Array, weights: Float64Array): void {
  const { lookup, size } = table;
  const a = lastAtMost(lookup.x, x);
  const b = lastAtMost(lookup.y, y);
  const s = fractionPast(lookup.x, a, x);
  const t = fractionPast(lookup.y, b, y);
  const first = b * lookup.x.length + a;
  const alongX = s > 0 ? 1 : 0;
  const alongY = t > 0 ? lookup.x.length : 0;
  const blend = (values: Float32Array, count: number): number => {
    const near = values[first] * (1 - s) + values[first + alongX] * s;
    const far = values[first + alongY] * (1 - s) + values[first + alongY + alongX] * s;
    return Math.min(Math.max(near * (1 - t) + far * t, 0), count - 1);
  };
  const i = blend(lookup.i, size[0]);
  const j = blend(lookup.j, size[1]);
  const p = i - Math.floor(i);
  const q = j - Math.floor(j);
  columns[0] = Math.floor(j) * size[0] + Math.floor(i);
  columns[1] = columns[0] + (p > 0 ? 1 : 0);
  columns[2] = columns[0] + (q > 0 ? size[0] : 0);
  columns[3] = columns[2] + (p > 0 ? 1 : 0);
  weights[0] = (1 - p) * (1 - q);
  weights[1] = p * (1 - q);
  weights[2] = (1 - p) * q;
  weights[3] = p * q;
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

/** The same λ and μ everywhere. */
export function uniformTable(lambda: number, mu: number): ModuliTable {
  return {
    kind: 'table',
    size: [1, 1],
    z: Float64Array.of(0),
    lambda: Float32Array.of(lambda),
    mu: Float32Array.of(mu),
    lookup: { x: Float64Array.of(0), y: Float64Array.of(0), i: Float32Array.of(0), j: Float32Array.of(0) },
  };
}
