import { tableOnAxes, type Moduli, type ModuliTable } from '../../amr/index.ts';
import { rounded } from '../../base/number-text.ts';
import type { Vec3 } from '../../base/vector.ts';
import type { InputBlock } from './database.ts';
import { readField, type GivenField, type GivenTable } from './fields.ts';
import { refuse } from './keys.ts';

/** Points a side at which moduli given as functions are checked. */
const PROBES = 9;

const gridOf = ({ size, lower, upper }: GivenTable): string => [size, lower, upper].join();

/** The grid that both tables share. A constant fits any grid. */
function commonGrid(a?: GivenTable, b?: GivenTable): GivenTable | undefined {
  if (!a || !b) return undefined;
  if (a.data.length === 1) return b;
  return b.data.length === 1 || gridOf(a) === gridOf(b) ? a : undefined;
}

function toColumns(grid: GivenTable, lambda: GivenTable, mu: GivenTable): ModuliTable {
  const [nx, ny, nz] = grid.size;
  const zFastest = ({ data }: GivenTable): Float32Array => {
    const columns = new Float32Array(nx * ny * nz);
    if (data.length === 1) return columns.fill(data[0]);
    const plane = nx * ny;
    for (let n = 0; n < data.length; n++) columns[(n % plane) * nz + Math.floor(n / plane)] = data[n];
    return columns;
  };
  const { lower, upper } = grid;
  const [x, y, z] = grid.size.map((count, axis) =>
    new Float64Array(count).map((_, n) => lower[axis] + ((upper[axis] - lower[axis]) * n) / Math.max(count - 1, 1)),
  );
  return tableOnAxes(x, y, { z, lambda: zFastest(lambda), mu: zFastest(mu) });
}

export function readModuli(elastic: InputBlock, axes: number[], lower: Vec3, upper: Vec3): Moduli {
  const [lambda, mu] = ['lambda', 'mu'].map(
    (name): GivenField => readField(elastic, name, axes) ?? refuse(elastic, `has no ${name}.`),
  );
  const check = (lambdaValue: number, muValue: number): void => {
    if (!(muValue > 0)) refuse(mu.origin, `must be positive everywhere, but is ${rounded(muValue, 6)} in places.`);
    if (!(lambdaValue > (-2 / axes.length) * muValue))
      refuse(lambda.origin, 'makes the bulk modulus zero or negative.');
  };
  const grid = commonGrid(lambda.table, mu.table);
  if (grid) {
    const table = toColumns(grid, lambda.table!, mu.table!);
    for (let n = 0; n < table.mu.length; n++) check(table.lambda[n], table.mu[n]);
    return table;
  }
  for (let n = 0; n < PROBES ** axes.length; n++) {
    // Off the centre of each share, since a modulus may vanish at a round coordinate such as an axis of symmetry.
    const share = (axis: number): number => ((Math.floor(n / PROBES ** axis) % PROBES) + Math.SQRT1_2) / PROBES;
    const [x, y, z] = [0, 1, 2].map((axis) =>
      axes.includes(axis) ? lower[axis] + share(axis) * (upper[axis] - lower[axis]) : 0,
    );
    check(lambda.at(x, y, z), mu.at(x, y, z));
  }
  return { kind: 'functions', lambda: lambda.at, mu: mu.at };
}
