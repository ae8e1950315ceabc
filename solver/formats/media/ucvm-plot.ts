/** The data behind UCVM's plots: NAME_meta.json, with NAME_matprops.json for a profile or NAME_data.bin otherwise. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../base/input-error.ts';
import { formatCount } from '../../base/number-text.ts';
import { decodeText } from '../text/decode.ts';
import { readInputBytes } from '../text/file.ts';
import { fieldTitled, type Role, type RowSource } from './fields.ts';
import { type GridField, gridSource } from './grid-source.ts';
import { refuseVs30, requireRock } from './text-table.ts';

type Json = Record<string, unknown>;

const FORMAT = 'ucvm-plot';
const ENDING = /_(?:meta\.json|matprops\.json|data\.bin)$/i;

async function readJson(file: string): Promise<Json> {
  const text = decodeText(await readInputBytes(file), file);
  try {
    return Object(JSON.parse(text)) as Json;
  } catch {
    throw new InputError('The JSON is damaged or cut short.', { file });
  }
}

const numberOf = (value: unknown): number =>
  typeof value === 'number' || (typeof value === 'string' && value.trim()) ? Number(value) : NaN;

const partOf = (file: string, ending: string): string =>
  file.toLowerCase().endsWith(ending) ? file : file.replace(ENDING, ending);

/** The parts of an export that lie beside any one of them. */
export const ucvmParts = (file: string): string[] =>
  ['_meta.json', '_matprops.json', '_data.bin']
    .map((ending) => partOf(file, ending))
    .filter((part) => existsSync(part));

export async function ucvmPlot(file: string): Promise<RowSource> {
  if (!ENDING.test(file))
    throw new InputError('Only UCVM’s own pairs are read: NAME_meta.json with NAME_data.bin or NAME_matprops.json.', {
      file,
    });
  const beside = (ending: string): string => {
    const path = partOf(file, ending);
    if (!existsSync(path))
      throw new InputError(`This is half of a UCVM export. Put ${basename(path)} beside it.`, { file });
    return path;
  };
  const metaFile = beside('_meta.json');
  const meta = await readJson(metaFile);
  const field = (role: Role, key: string, count: number, strides: number[]): GridField => {
    const values = [meta[key]].flat().map(numberOf);
    if (values.length !== count || values.includes(NaN))
      throw new InputError(`"${key}" should hold ${formatCount(count, 'number')}.`, { file: metaFile });
    return { role, unit: 'm', values, strides };
  };
  /** The vertical axis is named for what it is. */
  const vertical = (suffix: string, count: number, strides: number[]): GridField => {
    const role = `elevation${suffix}` in meta ? 'elevation' : 'depth';
    return field(role, role + suffix, count, strides);
  };
  const [fixed, alongI, alongJ, down] = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];

  if (Array.isArray(meta.depth ?? meta.elevation)) {
    const { matprops } = await readJson(beside('_matprops.json'));
    const rows = (Array.isArray(matprops) ? matprops : []).map((row) => Object(row) as Json);
    const properties = (['vp', 'vs', 'density'] as const).map((role) => ({
      role,
      values: rows.map((row) => numberOf(row[role])),
      strides: down,
    }));
    const place = [field('lon', 'lon1', 1, fixed), field('lat', 'lat1', 1, fixed), vertical('', rows.length, down)];
    return gridSource(file, FORMAT, [1, 1, rows.length], [...place, ...properties]);
  }

  const dataType = typeof meta.data_type === 'string' ? meta.data_type : 'unnamed values';
  const { role } = fieldTitled(dataType);
  refuseVs30(file, typeof meta.title === 'string' ? meta.title : '', numberOf(meta.depth));
  if (role !== 'density') requireRock(file, [{ role }], [dataType]);
  const { rows, columns, values } = await readNpyMatrix(beside('_data.bin'));
  if ('depth_list' in meta || 'elevation_list' in meta) {
    const place = [
      field('lon', 'lon_list', columns, alongI),
      field('lat', 'lat_list', columns, alongI),
      vertical('_list', rows, down),
    ];
    return gridSource(file, FORMAT, [columns, 1, rows], [...place, { role, values, strides: [1, 0, columns] }]);
  }
  // A slice's lists of longitudes and latitudes are one short, so its axes come from the corner and the spacing.
  const [spacing] = field('lon', 'spacing', 1, fixed).values as number[];
  const axis = (name: 'lon' | 'lat', count: number, strides: number[]): GridField => {
    const least = Math.min(...[1, 2].map((end) => field(name, `${name}${end}`, 1, fixed).values[0]));
    return { role: name, values: Array.from({ length: count }, (_, n) => least + n * spacing), strides };
  };
  const place = [axis('lon', columns, alongI), axis('lat', rows, alongJ), vertical('', 1, fixed)];
  return gridSource(file, FORMAT, [columns, rows, 1], [...place, { role, values, strides: [1, columns, 0] }]);
}

async function readNpyMatrix(file: string): Promise<{ rows: number; columns: number; values: Float32Array }> {
  const read = await readInputBytes(file);
  const bytes = Buffer.from(read.buffer, read.byteOffset, read.byteLength);
  const start = bytes.length > 10 ? 10 + bytes.readUInt16LE(8) : 0;
  const header = /'<f([48])', 'fortran_order': False, 'shape': \((\d+), (\d+)\)/.exec(
    bytes.toString('latin1', 0, start),
  );
  if (!header) throw new InputError('This is not a two-dimensional NumPy array of floats.', { file });
  const [width, rows, columns] = header.slice(1).map(Number);
  if (!(rows * columns > 0 && start + rows * columns * width <= bytes.length))
    throw new InputError(`The file is cut short: it should hold ${rows} × ${columns} values.`, { file });
  const at = (n: number): number =>
    width === 4 ? bytes.readFloatLE(start + 4 * n) : bytes.readDoubleLE(start + 8 * n);
  return { rows, columns, values: new Float32Array(rows * columns).map((_, n) => at(n)) };
}
