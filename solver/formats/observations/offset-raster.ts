/** Line-of-sight displacement as a GeoTIFF, or as a netCDF grid such as GMT writes. */
import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import { clamp } from '../../base/extent.ts';
import { InputError, type Question, type ReadOptions } from '../../base/input-error.ts';
import { resolveCrs } from '../../earth/crs.ts';
import type { LineOfSightObservations, LineOfSightOffset } from '../../earth/observations.ts';
import { checkCount } from '../limits.ts';
import { type Netcdf, statedCrs, withNetcdf } from '../netcdf-reader.ts';
import { inputSize } from '../text/file.ts';
import { choiceOption, numberOption } from '../text/numbers.ts';
import { type Conventions, conventionsOf } from './conventions.ts';
import { CRS_QUESTION } from './offset-table.ts';
import { markSuspects } from './suspects.ts';

const MOST_PIXELS = 500_000_000;
/** The library asks for a few kilobytes at a directory before it knows the length. */
const READ_AHEAD_BYTES = 8192;
const POINTS_KEPT = 40_000;

interface Image {
  format: string;
  width: number;
  height: number;
  crs?: string;
  unit?: string;
  wavelengthM?: number;
  questions: Question[];
  /** Of a pixel's centre. */
  position(column: number, row: number): [number, number];
  /** NaN for no data. */
  row(row: number): ArrayLike<number> | Promise<ArrayLike<number>>;
}

/** The index of the band to read, or a question. */
function chooseBand(file: string, labels: string[], options: ReadOptions): { band: number; questions: Question[] } {
  const values = labels.map((_, index) => String(index + 1));
  const given = choiceOption(options, 'band', values, { file });
  if (given || labels.length === 1) return { band: Number(given ?? 1) - 1, questions: [] };
  const choices = values.map((value, index) => ({ value, label: labels[index] }));
  return { band: 0, questions: [{ option: 'band', prompt: 'Which band holds the displacement?', choices }] };
}

export async function geoTiffOffsets(file: string, options: ReadOptions): Promise<LineOfSightObservations> {
  const { GeoTIFF } = await import('geotiff');
  const guarded = async <Result>(action: () => Promise<Result>): Promise<Result> => {
    try {
      return await action();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError('The TIFF file is damaged or cut short, or uses a compression that is not read.', { file });
    }
  };
  const size = await inputSize(file);
  const handle = await open(file);
  // The library's own source reads zeros past the end without limit, so a damaged count would hang it.
  const fetchSlice = async ({ offset, length }: { offset: number; length: number }): Promise<ArrayBuffer> => {
    if (offset + length > size + READ_AHEAD_BYTES) throw new RangeError('cut short');
    const bytes = new Uint8Array(length);
    await handle.read(bytes, 0, length, offset);
    return bytes.buffer;
  };
  const source = { fetch: (slices: { offset: number; length: number }[]) => Promise.all(slices.map(fetchSlice)) };
  try {
    const tiff = await guarded(() => GeoTIFF.fromSource(source as Parameters<typeof GeoTIFF.fromSource>[0]));
    const image = await guarded(async () => describeTiff(file, await tiff.getImage(), options));
    return await sampled(file, { ...image, row: (row) => guarded(async () => image.row(row)) }, options);
  } finally {
    await handle.close();
  }
}

async function describeTiff(file: string, image: import('geotiff').GeoTIFFImage, options: ReadOptions): Promise<Image> {
  const [width, height] = [image.getWidth(), image.getHeight()];
  checkCount(width * height * image.getSamplesPerPixel(), MOST_PIXELS, 'values', { file });
  const tag = async (name: Parameters<typeof image.fileDirectory.loadValue>[0]): Promise<number[]> =>
    Array.from(((await image.fileDirectory.loadValue(name)) ?? []) as ArrayLike<number>, Number);
  const [matrix, tie, scale] = [
    await tag('ModelTransformation'),
    await tag('ModelTiepoint'),
    await tag('ModelPixelScale'),
  ];
  if (!matrix.length && !(tie.length && scale.length))
    throw new InputError('The image has no place on the Earth. Geocode it first.', { file });
  const [a, b, x0, c, d, y0] = matrix.length
    ? [0, 1, 3, 4, 5, 7].map((k) => matrix[k])
    : [scale[0], 0, tie[3] - tie[0] * scale[0], 0, -scale[1], tie[4] + tie[1] * scale[1]];

  const [offsets, sizes] = image.isTiled
    ? [await tag('TileOffsets'), await tag('TileByteCounts')]
    : [await tag('StripOffsets'), await tag('StripByteCounts')];
  const fileBytes = await inputSize(file);
  if (offsets.some((offset, block) => offset + sizes[block] > fileBytes)) throw new RangeError('cut short');

  const keys = image.getGeoKeys() ?? {};
  const epsg = Number(keys.GTModelTypeGeoKey === 2 ? keys.GeographicTypeGeoKey : keys.ProjectedCSTypeGeoKey);
  const centre = keys.GTRasterTypeGeoKey === 2 ? 0 : 0.5;
  const bands: Record<string, unknown>[] = [];
  for (let band = 0; band < image.getSamplesPerPixel(); band++) bands.push((await image.getGDALMetadata(band)) ?? {});
  const word = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  const { band, questions } = chooseBand(
    file,
    bands.map((own, n) => word(own.DESCRIPTION) ?? `Band ${n + 1}`),
    options,
  );
  const metadata = { ...(await image.getGDALMetadata()), ...bands[band] };
  const noData = Math.fround(image.getGDALNoData() ?? NaN);
  const [factor, shift] = [Number(metadata.SCALE ?? 1), Number(metadata.OFFSET ?? 0)];

  const blockRows = Math.max(1, Math.min(image.getTileHeight(), height));
  let block: { top: number; values: ArrayLike<number> } | undefined;
  return {
    format: 'geotiff',
    width,
    height,
    crs: epsg > 0 && epsg < 32767 ? String(epsg) : undefined,
    unit: word(metadata.UNITTYPE) ?? word(metadata.DATA_UNITS),
    wavelengthM: Number(metadata.WAVELENGTH_METRES) || undefined,
    questions,
    position: (i, j) => [x0 + a * (i + centre) + b * (j + centre), y0 + c * (i + centre) + d * (j + centre)],
    async row(row) {
      const top = row - (row % blockRows);
      const window = [0, top, width, Math.min(top + blockRows, height)];
      if (block?.top !== top) block = { top, values: (await image.readRasters({ window, samples: [band] }))[0] };
      const { values } = block;
      return new Float64Array(width).map((_, column) => {
        const value = values[(row - top) * width + column];
        return Math.fround(value) === noData ? NaN : value * factor + shift;
      });
    },
  };
}

export const netcdfOffsets = async (file: string, options: ReadOptions): Promise<LineOfSightObservations> =>
  sampled(file, await withNetcdf(file, (netcdf) => describeGrid(file, netcdf, options)), options);

function describeGrid(file: string, netcdf: Netcdf, options: ReadOptions): Image {
  const axisOf = (name: string): Netcdf['variables'][number] | undefined =>
    netcdf.variables.find((variable) => variable.name === name && variable.shape.length === 1);
  const grids = netcdf.variables.filter(({ dimensions }) => dimensions.length === 2 && dimensions.every(axisOf));
  if (!grids.length) throw new InputError('The file holds no two-dimensional grid with coordinates.', { file });
  const { band, questions } = chooseBand(
    file,
    grids.map(({ name }) => name),
    options,
  );
  const grid = grids[band];
  checkCount(grid.shape[0] * grid.shape[1], MOST_PIXELS / 4, 'values', { file });
  const [slow, fast] = grid.dimensions.flatMap((name) => axisOf(name) ?? []);
  const isLon = ({ name, attributes }: typeof slow): boolean =>
    /^lon/i.test(name) || /^degrees?_?e/i.test(String(attributes.units));
  const transposed = isLon(slow) || slow.name === 'x';
  const [rows, columns, values] = [slow.read(), fast.read(), grid.read()];
  return {
    format: 'netcdf',
    width: grid.shape[1],
    height: grid.shape[0],
    crs: isLon(slow) || isLon(fast) ? '4326' : statedCrs(netcdf, grid),
    unit: grid.attributes.units?.toString(),
    questions,
    position: (i, j) => (transposed ? [rows[j], columns[i]] : [columns[i], rows[j]]),
    row: (row) => values.subarray(row * grid.shape[1], (row + 1) * grid.shape[1]),
  };
}

/** Every pixel with data, or every nth along both axes of a large image. */
async function sampled(file: string, image: Image, options: ReadOptions): Promise<LineOfSightObservations> {
  const { format, width, height, unit, wavelengthM } = image;
  if (!(width > 0 && height > 0)) throw new InputError('The image has no pixels.', { file });
  const named = options.crs ?? image.crs;
  const questions = [...image.questions, ...(named ? [] : [CRS_QUESTION])];
  const conventions = conventionsOf({ file, lineOfSight: true, unit, wavelengthM, questions }, options);
  const { metresPerUnit, sign, look } = conventions as Required<Conventions>;
  const crs = await resolveCrs(named as string, { file });
  const noData = numberOption(options, 'no-data', { file });
  const most = clamp(numberOption(options, 'max-points', { file }) ?? POINTS_KEPT, 1, 1e6);
  const every = Math.ceil(Math.sqrt((width * height) / most));

  const rows: LineOfSightOffset[] = [];
  for (let j = Math.min(every >> 1, height - 1); j < height; j += every) {
    const values = await image.row(j);
    for (let i = Math.min(every >> 1, width - 1); i < width; i += every) {
      if (!Number.isFinite(values[i]) || values[i] === noData) continue;
      const [x, y] = image.position(i, j);
      const [lon, lat] = crs.geographic ? [x, y] : crs.toLonLat(x, y);
      if (!(Math.abs(lon) <= 540 && Math.abs(lat) <= 90))
        throw new InputError(`The pixel at ${x}, ${y} is not on the Earth in ${crs.name}.`, { file });
      rows.push({ name: '', lon, lat, used: true, losM: sign * values[i] * metresPerUnit, sigmaM: NaN, look });
    }
  }
  const warnings = markSuspects(file, rows, options);
  if (every > 1)
    warnings.push({ cause: `One pixel in ${every} is used along each axis. The option max-points changes that.` });
  if (rows.filter(({ losM }) => losM === 0).length > rows.length / 20)
    warnings.push({ cause: 'Many pixels are exactly 0. If that stands for no data, give the option no-data=0.' });
  return { kind: 'los', name: basename(file), format, rows, warnings };
}
