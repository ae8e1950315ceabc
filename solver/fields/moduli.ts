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

/** Between the values at a fractional index's floor and ceiling. */
function between(index: number, valueAt: (whole: number) => number): number {
  const whole = Math.floor(index);
  const first = valueAt(whole);
  return whole === index ? first : first + (index - whole) * (valueAt(whole + 1) - first);
}

function fromTable({ size, z: depths, lambda, mu, lookup }: ModuliTable, x: number, y: number, z: number): number[] {
  const [a, b, k] = [indexOn(lookup.x, x), indexOn(lookup.y, y), indexOn(depths, z)];
  const [i, j] = [lookup.i, lookup.j].map((indices, axis) => {
    const index = between(b, (row) => between(a, (column) => indices[row * lookup.x.length + column]));
    return Math.min(Math.max(index, 0), size[axis] - 1);
  });
  return [lambda, mu].map((values) =>
    between(j, (row) =>
      between(i, (column) => between(k, (level) => values[(row * size[0] + column) * depths.length + level])),
    ),
  );
}

/** λ and μ at each point, as the medium gives them and before any mesh has averaged them. */
export function sampleModuli(moduli: Moduli, xyz: Float64Array): Float64Array {
  const values = new Float64Array((2 * xyz.length) / 3);
  for (let at = 0; at < xyz.length; at += 3) {
    const [x, y, z] = [xyz[at], xyz[at + 1], xyz[at + 2]];
    const pair = moduli.kind === 'table' ? fromTable(moduli, x, y, z) : [moduli.lambda(x, y, z), moduli.mu(x, y, z)];
    values.set(pair, (2 * at) / 3);
  }
  return values;
}
