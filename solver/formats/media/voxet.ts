/** GOCAD voxets: a text header, and beside it one file of big-endian floats for each property. */
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../base/input-error.ts';
import { MIB } from '../../base/units.ts';
import { splitRow } from '../text/cells.ts';
import { quote } from '../text/decode.ts';
import { readInputBytes, readTextFile } from '../text/file.ts';
import { requireNumber } from '../text/numbers.ts';
import { fieldTitled, type Role, type RowSource } from './fields.ts';
import { checkNodeCount, type GridField, gridSource } from './grid-source.ts';
import { requireRock } from './text-table.ts';

interface Header {
  file: string;
  lines: { line: number; keyword: string; words: string[] }[];
}

const find = ({ lines }: Header, keyword: string, id?: string): Header['lines'][number] | undefined =>
  lines.find((entry) => entry.keyword === keyword && (id === undefined || entry.words[0] === id));

function triple(header: Header, keyword: string, otherwise?: number[]): number[] {
  const { file } = header;
  const entry = find(header, keyword);
  if (entry) return [0, 1, 2].map((k) => requireNumber(entry.words[k], keyword, { file, line: entry.line }));
  if (otherwise) return otherwise;
  throw new InputError(`The voxet has no ${keyword}. Is the file cut short?`, { file });
}

async function readHeader(file: string): Promise<Header> {
  const lines = (await readTextFile(file)).lines.map(({ number, text }) => {
    const [keyword = '', ...words] = splitRow(text, ' ');
    return { line: number, keyword: keyword.toUpperCase(), words };
  });
  return { file, lines };
}

/** The header may keep the folder in which it was written, and only files beside it are read. */
const dataName = (header: Header, id: string): string =>
  basename((find(header, 'PROP_FILE', id)?.words.slice(1).join(' ') ?? '').replaceAll('\\', '/'));

/** The files that hold the properties which are read. */
export async function voxetDataFiles(file: string): Promise<string[]> {
  const header = await readHeader(file);
  const names = [...propertiesOf(header).values()].map((id) => dataName(header, id));
  return names.filter(Boolean).map((name) => join(dirname(file), name));
}

export async function voxet(file: string): Promise<RowSource> {
  const header = await readHeader(file);
  const counts = triple(header, 'AXIS_N');
  if (!counts.every((count) => Number.isInteger(count) && count > 0))
    throw new InputError('AXIS_N must hold three counts of nodes.', { file, line: find(header, 'AXIS_N')?.line });
  checkNodeCount(counts, file);

  const origin = triple(header, 'AXIS_O');
  const spans = ['AXIS_U', 'AXIS_V', 'AXIS_W'].map((keyword) => triple(header, keyword));
  const [least, most] = [triple(header, 'AXIS_MIN', [0, 0, 0]), triple(header, 'AXIS_MAX', [1, 1, 1])];
  const offset = (axis: number, node: number, k: number): number =>
    spans[axis][k] * (least[axis] + ((most[axis] - least[axis]) * node) / Math.max(counts[axis] - 1, 1));
  const w = spans.findIndex(([x, y, z]) => Math.hypot(x, y) < 1e-6 * Math.abs(z));
  const [u, v] = [0, 1, 2].filter((axis) => axis !== w);
  if (w < 0 || [u, v].some((axis) => Math.abs(spans[axis][2]) > 1e-6 * Math.abs(spans[w][2])))
    throw new InputError('The voxet is tilted. One of its axes must be vertical and the others level.', { file });

  const properties = propertiesOf(header);
  const strides = [u, v, w].map((axis) => [1, counts[0], counts[0] * counts[1]][axis]);
  const fields: GridField[] = [];
  for (const [role, id] of properties)
    fields.push({ role, strides, ...(await readProperty(header, id, counts[0] * counts[1] * counts[2])) });

  // The AXIS_UNIT of the coordinate system comes before that of the voxet's own axes. GOCAD's default is the metre.
  const units = find(header, 'GOCAD_ORIGINAL_COORDINATE_SYSTEM') && find(header, 'AXIS_UNIT')?.words;
  (['x', 'y'] as const).forEach((role, k) => {
    const at = (c: number): number => origin[k] + offset(u, c % counts[u], k) + offset(v, Math.floor(c / counts[u]), k);
    const values = new Float64Array(counts[u] * counts[v]).map((_, c) => at(c));
    fields.push({ role, unit: units?.[k] ?? 'm', values, strides: [1, counts[u], 0] });
  });
  const z = new Float64Array(counts[w]).map((_, node) => origin[2] + offset(w, node, 2));
  fields.push({ role: 'z', unit: units?.[2] ?? 'm', values: z, strides: [0, 0, 1] });

  const positive = find(header, 'ZPOSITIVE')?.words[0]?.toLowerCase();
  return {
    ...gridSource(file, 'voxet', [counts[u], counts[v], counts[w]], fields),
    vertical: positive === 'depth' || positive === 'elevation' ? positive : undefined,
  };
}

/** The number of the first property in each role. CVM-H's names carry a version, as in vp63_basin. */
function propertiesOf({ file, lines }: Header): Map<Role, string> {
  const declared = lines
    .filter(({ keyword }) => keyword === 'PROPERTY')
    .map(({ words: [id, name = ''] }) => ({ id, name }));
  const roles = new Map<Role, string>();
  for (const { id, name } of declared) {
    const role =
      fieldTitled(name).role ?? fieldTitled(/^(?:vp|vs(?!30)|rho|density)(?![a-z])/i.exec(name)?.[0] ?? '').role;
    if (role && ['vp', 'vs', 'density', 'lambda', 'mu'].includes(role) && !roles.has(role)) roles.set(role, id);
  }
  requireRock(
    file,
    [...roles.keys()].map((role) => ({ role })),
    declared.map(({ name }) => name),
  );
  return roles;
}

async function readProperty(header: Header, id: string, nodes: number): Promise<Omit<GridField, 'strides'>> {
  const { file } = header;
  const text = (keyword: string): string | undefined => find(header, keyword, id)?.words.slice(1).join(' ');
  const placeOf = (keyword: string): { file: string; line?: number } => ({
    file,
    line: find(header, keyword, id)?.line,
  });
  const number = (keyword: string, otherwise: string): number =>
    requireNumber(text(keyword) ?? otherwise, keyword, placeOf(keyword));
  if (
    number('PROP_ESIZE', '4') !== 4 ||
    !/^ieee$/i.test(text('PROP_ETYPE') ?? 'IEEE') ||
    !/^raw$/i.test(text('PROP_FORMAT') ?? 'RAW')
  )
    throw new InputError('Only raw 4-byte IEEE properties are read.', placeOf('PROPERTY'));

  const name = dataName(header, id);
  const path = join(dirname(file), name);
  if (!name || !existsSync(path))
    throw new InputError(
      `This is only the header of a voxet. Its values are in the file ${name ? `"${name}"` : 'that PROP_FILE should name'}, which is not beside it.`,
      placeOf('PROP_FILE'),
    );
  const bytes = await readInputBytes(path, 1100 * MIB);
  const start = number('PROP_OFFSET', '0');
  if (!(start >= 0 && start + 4 * nodes <= bytes.length))
    throw new InputError(`The file is cut short: ${quote(basename(file))} needs ${4 * nodes} bytes of it.`, {
      file: path,
    });
  const view = new DataView(bytes.buffer, bytes.byteOffset + start);
  return {
    values: new Float32Array(nodes).map((_, n) => view.getFloat32(4 * n)),
    unit: text('PROP_UNIT'),
    noData: [Math.fround(number('PROP_NO_DATA_VALUE', '-99999'))],
  };
}
