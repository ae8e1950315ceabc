/** One view of classic netCDF and of netCDF-4, which is HDF5. */
import { sep } from 'node:path';
import type { Dataset, Entity } from 'h5wasm/node';
import { InputError } from '../base/input-error.ts';
import { MIB } from '../base/units.ts';
import { readHead, readInputBytes } from './text/file.ts';

/** Of a list of numbers, only the first is kept. */
type Attributes = Record<string, string | number | undefined>;

/** Each member of a compound variable is a variable of its own. */
export interface Variable {
  name: string;
  /** The slowest first. */
  dimensions: string[];
  shape: number[];
  attributes: Attributes;
  /** Unpacked, with NaN for no data. */
  read(): Float32Array | Float64Array;
}

export interface Netcdf {
  attributes: Attributes;
  variables: Variable[];
}

const CLASSIC_BYTES = 2000 * MIB;
/** What the netCDF library writes where a variable was never given a value. */
const DEFAULT_FILL = 9.96e36;

/** From the first four bytes of a file. */
export function isNetcdf(head: Uint8Array): boolean {
  const magic = String.fromCharCode(...head.subarray(0, 4));
  return magic === '\x89HDF' || (magic.startsWith('CDF') && head[3] < 9);
}

/** Variables can be read only while `use` runs. */
export async function withNetcdf<Result>(file: string, use: (netcdf: Netcdf) => Result): Promise<Result> {
  const magic = await readHead(file, 4);
  if (magic[3] === 5) throw new InputError('CDF-5 files are not read. Convert it with: nccopy -k nc4', { file });
  return magic[0] === 0x89 ? withHdf5(file, use) : use(await openClassic(file));
}

/** Runs a library on the file's bytes: whatever it throws, the file is at fault. */
function guarded<Result>(file: string, action: () => Result): Result {
  try {
    return action();
  } catch {
    throw new InputError('The netCDF file is damaged or cut short, or uses a compression that is not read.', { file });
  }
}

const sizeOf = (shape: number[]): number => shape.reduce((size, count) => size * count, 1);

function scalar(value: unknown): string | number | undefined {
  const first: unknown = typeof value === 'object' && value ? (value as ArrayLike<unknown>)[0] : value;
  return typeof first === 'string' ? first : first === undefined || first === null ? undefined : Number(first);
}

/** `fill` is given a function that stores the next value. Coordinates keep double precision. */
function unpacked(
  { shape, attributes }: Pick<Variable, 'shape' | 'attributes'>,
  fill: (store: (value: number) => void) => void,
): Float32Array | Float64Array {
  const values = new (shape.length < 3 ? Float64Array : Float32Array)(sizeOf(shape));
  const [empty, missing] = [attributes._FillValue, attributes.missing_value].map((value) => Math.fround(Number(value)));
  const [scale, offset] = [Number(attributes.scale_factor ?? 1), Number(attributes.add_offset ?? 0)];
  let next = 0;
  fill((value) => {
    const single = Math.fround(value);
    values[next++] = single === empty || single === missing || value > DEFAULT_FILL ? NaN : value * scale + offset;
  });
  return values;
}

const CLASSIC_TYPES: Record<string, [bytes: number, get: (view: DataView, at: number) => number] | undefined> = {
  byte: [1, (view, at) => view.getInt8(at)],
  short: [2, (view, at) => view.getInt16(at)],
  int: [4, (view, at) => view.getInt32(at)],
  float: [4, (view, at) => view.getFloat32(at)],
  double: [8, (view, at) => view.getFloat64(at)],
};

/** The library reads the header. Its own arrays of values would take several times the memory. */
async function openClassic(file: string): Promise<Netcdf> {
  const { NetCDFReader } = await import('netcdfjs');
  const bytes = await readInputBytes(file, CLASSIC_BYTES);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const named = (list: unknown): Attributes =>
    Object.fromEntries(
      ((list ?? []) as { name: string; value: unknown }[]).map(({ name, value }) => [name, scalar(value)]),
    );
  return guarded(file, () => {
    const { dimensions, globalAttributes, recordDimension, variables } = new NetCDFReader(bytes).header;
    return {
      attributes: named(globalAttributes),
      variables: variables.map(({ name, dimensions: ids, attributes, type, offset, record }): Variable => {
        const shape = ids.map((id, axis) => (record && axis === 0 ? recordDimension.length : dimensions[id].size));
        const variable = {
          name,
          dimensions: ids.map((id) => dimensions[id].name),
          shape,
          attributes: named(attributes),
        };
        const read = (): Float32Array | Float64Array => {
          const [width, get] = CLASSIC_TYPES[type] as NonNullable<(typeof CLASSIC_TYPES)[string]>;
          const [records, each] = record ? [shape[0], sizeOf(shape.slice(1))] : [1, sizeOf(shape)];
          if (records * each * width > bytes.length) throw new RangeError('cut short');
          return unpacked(variable, (store) => {
            for (let r = 0; r < records; r++)
              for (let n = 0; n < each; n++)
                store(get(view, offset + r * (recordDimension.recordStep ?? 0) + n * width));
          });
        };
        return { ...variable, read: () => guarded(file, read) };
      }),
    };
  });
}

async function withHdf5<Result>(file: string, use: (netcdf: Netcdf) => Result): Promise<Result> {
  const h5 = await import('h5wasm/node');
  // Otherwise the library prints its errors and carries on with zeros.
  (await h5.ready).activate_throwing_error_handler();
  // The library parts a path only at slashes, and would take a whole Windows path for one name of at most 255 bytes.
  const root = guarded(file, () => new h5.File(file.replaceAll(sep, '/'), 'r'));
  try {
    const netcdf = guarded(file, () => ({
      attributes: attributesOf(root),
      variables: root.keys().flatMap((name) => {
        const entity = root.get(name);
        return entity instanceof h5.Dataset ? variablesOf(file, name, entity) : [];
      }),
    }));
    return use(netcdf);
  } finally {
    guarded(file, () => root.close());
  }
}

function attributesOf(entity: Entity & Pick<Dataset, 'attrs'>): Attributes {
  const own = Object.entries(entity.attrs).filter(([name]) => !name.endsWith('_LIST'));
  return Object.fromEntries(own.map(([name, attribute]) => [name, scalar(attribute.value)]));
}

function variablesOf(file: string, name: string, dataset: Dataset): Variable[] {
  const shape = dataset.shape ?? [];
  const attributes = attributesOf(dataset);
  // A dimension that has no coordinates is stored as a dataset of zeros.
  if (String(attributes.NAME).startsWith('This is a netCDF dimension but not')) return [];
  const dimensions = shape.map(
    (_, axis) => dataset.get_attached_scales(axis)[0]?.slice(1) ?? (axis ? `${name}${axis}` : name),
  );
  const members = dataset.metadata.compound_type?.members.map((member) => member.name);
  return (members ?? [name]).map((own, member) => {
    const read = (): Float32Array | Float64Array =>
      unpacked({ shape, attributes }, (store) => {
        const rows = Math.max(1, Math.floor((members ? 1e5 : 4e6) / sizeOf(shape.slice(1))));
        for (let row = 0; row < (shape[0] ?? 1); row += rows) {
          const slab = shape.length ? dataset.slice([[row, Math.min(row + rows, shape[0])]]) : [dataset.value];
          for (const value of slab as Iterable<number | number[]>)
            store(Number(members ? (value as number[])[member] : value));
        }
      });
    return { name: own, dimensions, shape, attributes, read: () => guarded(file, read) };
  });
}

/** The coordinate system that a file names for a variable, as text for `resolveCrs`. */
export function statedCrs({ attributes, variables }: Netcdf, variable: Variable): string | undefined {
  const mapping = variables.find(({ name }) => name === variable.attributes.grid_mapping)?.attributes ?? {};
  const keys = ['epsg_code', 'crs_wkt', 'spatial_ref', 'proj4', 'proj4text', 'crs'];
  const found = [mapping, attributes].flatMap((holder) => keys.map((key) => holder[key])).find(Boolean);
  return found === undefined ? undefined : String(found);
}
