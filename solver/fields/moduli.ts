import type { Moduli, ModuliTable } from '../amr/problem.ts';

/** The fractional index of a value on an axis that never decreases, held to its ends. */
function indexOn(axis: Float64Array, value: number): number {
  let [low, high] = [0, axis.length - 1];
  if (value >= axis[high]) return high;
  if (value < axis[0]) return 0;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (axis[middle] <= value) low = middle;
    else high = middle;
  }
  return low + (value - axis[low]) / (axis[high] - axis[low]);
}

/** Linear along a run of values, at a fractional index from `start`. */
function linear(values: Float32Array, start: number, index: number): number {
  const at = start + Math.floor(index);
  const part = index - Math.floor(index);
  return part === 0 ? values[at] : values[at] + part * (values[at + 1] - values[at]);
}

/** Linear between runs of `length` values, and along them. */
function bilinear(values: Float32Array, start: number, length: number, run: number, index: number): number {
  const at = start + Math.floor(run) * length;
  const part = run - Math.floor(run);
  const first = linear(values, at, index);
  return part === 0 ? first : first + part * (linear(values, at + length, index) - first);
}

function trilinear({ size, z }: ModuliTable, values: Float32Array, i: number, j: number, k: number): number {
  const length = size[0] * z.length;
  const at = Math.floor(j) * length;
  const part = j - Math.floor(j);
  const first = bilinear(values, at, z.length, i, k);
  return part === 0 ? first : first + part * (bilinear(values, at + length, z.length, i, k) - first);
}

/** λ and μ at each point, as the medium gives them and before any mesh has averaged them. */
export function sampleModuli(moduli: Moduli, xyz: Float64Array): Float64Array {
  const values = new Float64Array((2 * xyz.length) / 3);
  for (let at = 0, out = 0; at < xyz.length; at += 3, out += 2) {
    if (moduli.kind === 'functions') {
      values[out] = moduli.lambda(xyz[at], xyz[at + 1], xyz[at + 2]);
      values[out + 1] = moduli.mu(xyz[at], xyz[at + 1], xyz[at + 2]);
      continue;
    }
    const { lookup, size } = moduli;
    const a = indexOn(lookup.x, xyz[at]);
    const b = indexOn(lookup.y, xyz[at + 1]);
    const i = Math.min(Math.max(bilinear(lookup.i, 0, lookup.x.length, b, a), 0), size[0] - 1);
    const j = Math.min(Math.max(bilinear(lookup.j, 0, lookup.x.length, b, a), 0), size[1] - 1);
    const k = indexOn(moduli.z, xyz[at + 2]);
    values[out] = trilinear(moduli, moduli.lambda, i, j, k);
    values[out + 1] = trilinear(moduli, moduli.mu, i, j, k);
  }
  return values;
}
