/** The three ways to give a field in an .input file: an expression, a table, or patches of tables. */
import type { ScalarField } from '../../amr/index.ts';
import { clamp } from '../../base/extent.ts';
import { InputError } from '../../base/input-error.ts';
import { rounded } from '../../base/number-text.ts';
import type { InputBlock, InputEntry } from './database.ts';
import { compileField } from './expression.ts';
import { numbersOf, optionalBlock, optionalEntry, refuse, requiredEntry } from './keys.ts';

/** Evenly spaced nodes, x fastest. An axis along which the field does not vary has one node. */
export interface GivenTable {
  size: number[];
  lower: number[];
  upper: number[];
  data: Float64Array;
}

export interface GivenField {
  at: ScalarField;
  /** Present for a constant or a single table. */
  table?: GivenTable;
  /** Where it is defined, for messages. */
  origin: InputBlock | InputEntry;
}

function interpolate({ size, lower, upper, data }: GivenTable): ScalarField {
  const [nx, ny] = size;
  const scale = size.map((count, axis) => (count > 1 ? (count - 1) / (upper[axis] - lower[axis]) : 0));
  const index = (value: number, axis: number): number => clamp((value - lower[axis]) * scale[axis], 0, size[axis] - 1);
  const alongX = (first: number, u: number): number => {
    const i = Math.floor(u);
    return u === i ? data[first + i] : data[first + i] + (u - i) * (data[first + i + 1] - data[first + i]);
  };
  const inPlane = (k: number, u: number, v: number): number => {
    const j = Math.floor(v);
    const near = alongX((k * ny + j) * nx, u);
    return v === j ? near : near + (v - j) * (alongX((k * ny + j + 1) * nx, u) - near);
  };
  return (x, y, z) => {
    const u = index(x, 0);
    const v = index(y, 1);
    const w = index(z, 2);
    const k = Math.floor(w);
    const near = inPlane(k, u, v);
    return w === k ? near : near + (w - k) * (inPlane(k + 1, u, v) - near);
  };
}

/** `axes` are those that the table runs along: a table on a wall leaves out the wall's normal. */
function readTable(block: InputBlock, prefix: string, axes: number[]): GivenTable {
  const sizeEntry = requiredEntry(block, `${prefix}ijk`);
  const counts = numbersOf(sizeEntry, axes.length);
  if (!counts.every((count) => Number.isInteger(count) && count > 0)) refuse(sizeEntry, 'must be counts of nodes.');
  const [lowerEntry, upperEntry] = [
    optionalEntry(block, `${prefix}x_lo`) ?? requiredEntry(block, `${prefix}coord_min`),
    optionalEntry(block, `${prefix}x_up`) ?? requiredEntry(block, `${prefix}coord_max`),
  ];
  const [lower, upper] = [lowerEntry, upperEntry].map((entry) => numbersOf(entry, axes.length));
  if (counts.some((count, n) => count > 1 && upper[n] <= lower[n]))
    refuse(upperEntry, `must exceed ${lowerEntry.name}.`);
  const data = numbersOf(
    requiredEntry(block, `${prefix}data`),
    counts.reduce((product, count) => product * count),
  );
  const spread = (values: Float64Array, other: number): number[] =>
    [0, 1, 2].map((axis) => values[axes.indexOf(axis)] ?? other);
  return { size: spread(counts, 1), lower: spread(lower, 0), upper: spread(upper, 0), data };
}

const pointText = (point: number[]): string => `(${point.map((value) => rounded(value, 6)).join(', ')})`;

function readPatches(patches: InputBlock, axes: number[]): ScalarField {
  const tables = [...patches.blocks.values()].map((patch) => readTable(patch, '', axes));
  if (tables.length === 0) refuse(patches, 'holds no patch.');
  const fields = tables.map(interpolate);
  return (x, y, z) => {
    // The first patch that holds the point wins. Outside them all, the nearest is clamped, as a single table is.
    const point = [x, y, z];
    let nearest = 0;
    let least = Infinity;
    for (let n = 0; n < tables.length && least > 0; n++) {
      const { lower, upper } = tables[n];
      let distance2 = 0;
      for (const axis of axes) distance2 += Math.max(lower[axis] - point[axis], point[axis] - upper[axis], 0) ** 2;
      if (distance2 < least) [nearest, least] = [n, distance2];
    }
    return fields[nearest](x, y, z);
  };
}

function readExpression(entry: InputEntry): GivenField {
  const [written, ...more] = [...entry.others, ...entry.numbers];
  if (more.length > 0 || (typeof written !== 'string' && typeof written !== 'number')) {
    refuse(entry, 'must be one number, or one expression in double quotes.');
  }
  let field: number | ScalarField;
  try {
    field = typeof written === 'number' ? written : compileField(written);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    refuse(entry, `cannot be read as an expression: ${error.reason}.`);
  }
  if (typeof field === 'number') {
    if (!Number.isFinite(field)) refuse(entry, 'is not a finite number.');
    const table = { size: [1, 1, 1], lower: [0, 0, 0], upper: [0, 0, 0], data: Float64Array.of(field) };
    return { at: () => field, table, origin: entry };
  }
  const at: ScalarField = (x, y, z) => {
    const value = field(x, y, z);
    return Number.isFinite(value) ? value : refuse(entry, `is not a finite number at ${pointText([x, y, z])}.`);
  };
  return { at, origin: entry };
}

export function readField(block: InputBlock, name: string, axes: number[]): GivenField | undefined {
  const expression = optionalEntry(block, name);
  const patches = optionalBlock(block, `${name}_patches`);
  const data = block.entries.get(`${name}_data`) ?? block.entries.get(`${name}_ijk`);
  const [first, second] = [expression, patches, data].filter((form) => form !== undefined);
  if (second) refuse(second, `and ${first.name} both give ${name}. Keep one.`);
  if (expression) return readExpression(expression);
  if (patches) return { at: readPatches(patches, axes), origin: patches };
  if (!data) return undefined;
  const table = readTable(block, `${name}_`, axes);
  return { at: interpolate(table), table, origin: data };
}

/** The field as the solver takes it, where absent means zero. */
export const unlessZero = (field: GivenField | undefined): ScalarField | undefined =>
  field?.table?.data.every((value) => value === 0) ? undefined : field?.at;
