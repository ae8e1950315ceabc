/** A pixel-registered CF grid in the netCDF classic format with 64-bit offsets, one variable a band. */
import { InputError } from '../base/input-error.ts';
import { bytesOf, writeAt, writeAtomically } from './atomic-file.ts';
import { gridMappingOf } from './grid-mapping.ts';
import { STRIP_ROWS, type Raster } from './raster.ts';

type NumberArray = Int32Array | Float32Array | Float64Array;
type AttributesToWrite = Record<string, string | NumberArray | undefined>;

interface VariableToWrite {
  name: string;
  dimensions: number[];
  attributes: AttributesToWrite;
  type: number;
  bytes: number;
}

const TYPE = { char: 2, int: 4, float: 5, double: 6 } as const;
const LIST = { dimensions: 10, variables: 11, attributes: 12 } as const;
const MAX_VARIABLE_BYTES = 2 ** 32 - 4;

function bigEndian(values: NumberArray): Buffer {
  const copy = bytesOf(values.slice());
  return values.BYTES_PER_ELEMENT === 8 ? copy.swap64() : copy.swap32();
}

const ints = (...values: number[]): Buffer => bigEndian(Int32Array.from(values));

function counted(text: string): Buffer {
  const bytes = Buffer.from(text);
  return Buffer.concat([ints(bytes.length), bytes], 4 + 4 * Math.ceil(bytes.length / 4));
}

const list = (kind: number, items: Buffer[][]): Buffer =>
  Buffer.concat([ints(items.length > 0 ? kind : 0, items.length), ...items.flat()]);

const safeName = (name: string): string => name.replace(/\W+/g, '_').replace(/^(?![A-Za-z_])/, '_');

function attributeList(attributes: AttributesToWrite): Buffer {
  const items = Object.entries(attributes).flatMap(([name, value]) => {
    if (!value) return [];
    if (typeof value === 'string') return [[counted(name), ints(TYPE.char), counted(value)]];
    const type = value instanceof Int32Array ? TYPE.int : value instanceof Float32Array ? TYPE.float : TYPE.double;
    return [[counted(name), ints(type, value.length), bigEndian(value)]];
  });
  return list(LIST.attributes, items);
}

function header(
  dimensions: [string, number][],
  attributes: AttributesToWrite,
  variables: VariableToWrite[],
  starts: number[],
): Buffer {
  return Buffer.concat([
    Buffer.from('CDF\x02'),
    ints(0),
    list(
      LIST.dimensions,
      dimensions.map(([name, length]) => [counted(name), ints(length)]),
    ),
    attributeList(attributes),
    list(
      LIST.variables,
      variables.map((variable, n) => [
        counted(variable.name),
        ints(variable.dimensions.length, ...variable.dimensions),
        attributeList(variable.attributes),
        ints(variable.type, variable.bytes, Math.floor((starts[n] ?? 0) / 2 ** 32), starts[n] ?? 0),
      ]),
    ),
  ]);
}

function axisAttributes({ crs }: Raster, axis: number): AttributesToWrite {
  if (crs?.geographic) {
    const name = ['longitude', 'latitude'][axis];
    return { long_name: name, standard_name: name, units: ['degrees_east', 'degrees_north'][axis] };
  }
  const long_name = ['easting', 'northing'][axis];
  if (!crs) return { long_name, units: 'km' };
  const { metresPerUnit = 1 } = crs;
  const units = metresPerUnit === 1 ? 'm' : `${metresPerUnit} m`;
  return { long_name, standard_name: `projection_${'xy'[axis]}_coordinate`, units };
}

function widenRange(range: Float64Array, values: Float32Array): void {
  let least = range[0];
  let most = range[1];
  for (let n = 0; n < values.length; n++) {
    if (values[n] < least) least = values[n];
    if (values[n] > most) most = values[n];
  }
  range.set([least, most]);
}

export async function writeNetcdfGrid(path: string, raster: Raster): Promise<void> {
  const { width, height, crs } = raster;
  if (4 * width * height > MAX_VARIABLE_BYTES)
    throw new InputError('A netCDF grid holds at most 2^30 pixels. Choose larger pixels.');
  const axes = [
    { name: crs?.geographic ? 'lon' : 'x', count: width, step: raster.pixelWidth, first: raster.left },
    {
      name: crs?.geographic ? 'lat' : 'y',
      count: height,
      step: raster.pixelHeight,
      first: raster.top - height * raster.pixelHeight,
    },
  ];
  const variables = axes.map(({ name, count, step, first }, axis): VariableToWrite => {
    const attributes = {
      ...axisAttributes(raster, axis),
      axis: 'XY'[axis],
      actual_range: Float64Array.of(first, first + count * step),
    };
    return { name, dimensions: [axis], attributes, type: TYPE.double, bytes: 8 * count };
  });
  const ranges = raster.bands.map(() => Float64Array.of(Infinity, -Infinity));
  raster.bands.forEach(({ name: long_name, unit: units }, band) => {
    let name = safeName(long_name);
    while (name === 'crs' || variables.some((other) => other.name === name)) name += '_';
    const attributes = {
      long_name,
      units,
      _FillValue: Float32Array.of(NaN),
      actual_range: ranges[band],
      grid_mapping: crs && 'crs',
    };
    variables.push({ name, dimensions: [1, 0], attributes, type: TYPE.float, bytes: 4 * width * height });
  });
  const mapping = crs && gridMappingOf(crs);
  if (crs) {
    // GMT and older GDAL read spatial_ref; CF calls the same text crs_wkt.
    const attributes = {
      ...Object.fromEntries(
        Object.entries(mapping ?? {}).map(([name, value]) => [
          name,
          typeof value === 'string' ? value : Float64Array.from([value].flat()),
        ]),
      ),
      epsg_code: `EPSG:${crs.epsg}`,
      crs_wkt: crs.wkt,
      spatial_ref: crs.wkt,
    };
    variables.push({ name: 'crs', dimensions: [], attributes, type: TYPE.int, bytes: 4 });
  }
  const globals: AttributesToWrite = {
    ...Object.fromEntries(Object.entries(raster.metadata).map(([name, value]) => [safeName(name), value])),
    // CF demands a named grid mapping. Without one, the grid keeps only to COARDS, which CF extends.
    Conventions: crs && !mapping ? 'COARDS' : 'CF-1.7',
    node_offset: Int32Array.of(1),
  };
  const dimensions = axes.map(({ name, count }): [string, number] => [name, count]);
  const starts = [header(dimensions, globals, variables, []).length];
  for (const { bytes } of variables) starts.push(starts.at(-1)! + bytes);

  await writeAtomically(path, async (file) => {
    for (const [axis, { count, step, first }] of axes.entries()) {
      await writeAt(
        file,
        bigEndian(Float64Array.from({ length: count }, (_, n) => first + (n + 0.5) * step)),
        starts[axis],
      );
    }
    for (let first = 0; first < height; first += STRIP_ROWS) {
      const count = Math.min(STRIP_ROWS, height - first);
      for (const [band, strip] of (await raster.rows(first, count)).entries()) {
        const southFirst = new Float32Array(count * width);
        for (let row = 0; row < count; row++)
          southFirst.set(strip.subarray(row * width, (row + 1) * width), (count - 1 - row) * width);
        widenRange(ranges[band], southFirst);
        await writeAt(file, bytesOf(southFirst).swap32(), starts[2 + band] + 4 * width * (height - first - count));
      }
    }
    for (const range of ranges) if (range[0] > range[1]) range.fill(NaN);
    await file.truncate(starts.at(-1));
    await writeAt(file, header(dimensions, globals, variables, starts), 0);
  });
}
