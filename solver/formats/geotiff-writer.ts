/** Float32 GeoTIFF: tiled, deflated, with overviews. It holds one row of tiles for each overview, whatever the height. */
import { promisify } from 'node:util';
import { constants, deflate } from 'node:zlib';
import { InputError } from '../base/input-error.ts';
import { writeAt, writeAtomically } from './atomic-file.ts';
import { STRIP_ROWS, type Raster } from './raster.ts';
import { tiffDirectory, tiffHeader, words, type TagValue, type WordBytes } from './tiff-directory.ts';
import { escapeXml } from './xml-text.ts';

const TILE = STRIP_ROWS;
/** Tiles being deflated at once, on Node's own threads. */
const IN_FLIGHT = 16;
/** GeoTIFF keeps the codes from here up for other uses. */
const USER_DEFINED_CODE = 32767;

// prettier-ignore
const TAG = {
  subfileType: 254, width: 256, height: 257, bitsPerSample: 258, compression: 259, photometric: 262,
  samplesPerPixel: 277, planarConfiguration: 284, predictor: 317, tileWidth: 322, tileHeight: 323, tileOffsets: 324,
  tileByteCounts: 325, extraSamples: 338, sampleFormat: 339, pixelScale: 33550, tiePoint: 33922, geoKeys: 34735,
  gdalMetadata: 42112, gdalNoData: 42113,
} as const;

/** The full image or an overview. Tiles are numbered by band, then row, then column. */
interface TiffPage {
  width: number;
  height: number;
  across: number;
  down: number;
  offsets: number[];
  byteCounts: number[];
}

function pyramid({ width, height }: { width: number; height: number }): TiffPage[] {
  const [across, down] = [width, height].map((side) => Math.ceil(side / TILE));
  const smaller = across * down > 1 ? pyramid({ width: Math.ceil(width / 2), height: Math.ceil(height / 2) }) : [];
  return [{ width, height, across, down, offsets: [], byteCounts: [] }, ...smaller];
}

/** The floating-point predictor (TIFF Technical Note 3): each row's bytes by significance, then their differences. */
function predictedTile(strip: Float32Array, width: number, rows: number, left: number): Uint8Array {
  const bits = new Int32Array(strip.buffer, strip.byteOffset, strip.length);
  const tile = new Uint8Array(4 * TILE * TILE);
  const lastColumn = Math.min(TILE, width - left) - 1;
  for (let row = 0; row < rows; row++) {
    const from = row * width + left;
    const first = 4 * TILE * row;
    const second = first + TILE;
    const third = second + TILE;
    const fourth = third + TILE;
    // Each plane of bytes goes on from the end of the one before.
    let previous = (bits[from + lastColumn] >> 8) & 0xffffff;
    for (let column = 0; column <= lastColumn; column++) {
      const value = bits[from + column];
      tile[first + column] = (value >> 24) - (previous >> 24);
      tile[second + column] = (value >> 16) - (previous >> 16);
      tile[third + column] = (value >> 8) - (previous >> 8);
      tile[fourth + column] = value - previous;
      previous = value;
    }
  }
  return tile;
}

/** The predictor leaves mostly runs, and looking for nothing else is the fastest way to deflate them. */
const deflateTile = (tile: Uint8Array): Promise<Buffer> =>
  promisify(deflate)(tile, { strategy: constants.Z_RLE, chunkSize: tile.length + 1024 });

function meanOfData(...values: number[]): number {
  let sum = 0;
  let count = 0;
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    sum += value;
    count++;
  }
  return sum / count;
}

/** Writes into `half` the mean of each 2 × 2 block, over the pixels that have data. */
function halve(strip: Float32Array, width: number, rows: number, half: Float32Array, unaveraged: boolean): void {
  let at = 0;
  for (let row = 0; row < rows; row += 2) {
    // Past an odd edge the last pixel counts twice, which leaves the mean as it is.
    const down = unaveraged || row + 1 === rows ? 0 : width;
    const last = (row + 1) * width - 1;
    for (let n = row * width; n <= last; n += 2) {
      const right = unaveraged || n === last ? n : n + 1;
      const mean = (strip[n] + strip[right] + strip[n + down] + strip[right + down]) / 4;
      half[at++] = Number.isNaN(mean) ? meanOfData(strip[n], strip[right], strip[n + down], strip[right + down]) : mean;
    }
  }
}

function gdalMetadata({ metadata, bands }: Raster): string {
  // GDAL unescapes a value once more after parsing the XML.
  const item = (attributes: string, value: string): string =>
    `<Item ${attributes}>${escapeXml(escapeXml(value))}</Item>`;
  return [
    '<GDALMetadata>',
    ...Object.entries(metadata).map(([name, value]) => item(`name="${escapeXml(name)}"`, value)),
    ...bands.flatMap(({ name, unit }, band) => [
      item(`name="DESCRIPTION" sample="${band}" role="description"`, name),
      ...(unit ? [item(`name="UNITTYPE" sample="${band}" role="unittype"`, unit)] : []),
    ]),
    '</GDALMetadata>',
  ].join('\n');
}

function imageTags(raster: Raster, image: TiffPage, isOverview: boolean, size: WordBytes): Map<number, TagValue> {
  const { bands, crs } = raster;
  const short = (value: number, count = 1): Uint16Array => new Uint16Array(count).fill(value);
  const [deflated, blackIsZero, bandByBand, floatingPoint, unspecified] = [8, 1, 2, 3, 0];
  const tags = new Map<number, TagValue>([
    [TAG.subfileType, Uint32Array.of(isOverview ? 1 : 0)],
    [TAG.width, Uint32Array.of(image.width)],
    [TAG.height, Uint32Array.of(image.height)],
    [TAG.bitsPerSample, short(32, bands.length)],
    [TAG.compression, short(deflated)],
    [TAG.photometric, short(blackIsZero)],
    [TAG.samplesPerPixel, short(bands.length)],
    [TAG.planarConfiguration, short(bands.length > 1 ? bandByBand : 1)],
    [TAG.predictor, short(floatingPoint)],
    [TAG.tileWidth, short(TILE)],
    [TAG.tileHeight, short(TILE)],
    [TAG.tileOffsets, words(image.offsets, size)],
    [TAG.tileByteCounts, Uint32Array.from(image.byteCounts)],
    [TAG.sampleFormat, short(floatingPoint, bands.length)],
    [TAG.gdalNoData, 'nan'],
  ]);
  if (bands.length > 1) tags.set(TAG.extraSamples, short(unspecified, bands.length - 1));
  if (isOverview) return tags;
  tags.set(TAG.pixelScale, Float64Array.of(raster.pixelWidth, raster.pixelHeight, 0));
  tags.set(TAG.tiePoint, Float64Array.of(0, 0, 0, raster.left, raster.top, 0));
  tags.set(TAG.gdalMetadata, gdalMetadata(raster));
  if (crs) {
    const version = [1, 1, 0, 3];
    const modelType = [1024, 0, 1, crs.geographic ? 2 : 1];
    const pixelIsArea = [1025, 0, 1, 1];
    const code = [crs.geographic ? 2048 : 3072, 0, 1, crs.epsg];
    tags.set(TAG.geoKeys, Uint16Array.of(...version, ...modelType, ...pixelIsArea, ...code));
  }
  return tags;
}

/** BigTIFF is chosen when the file could pass 4 GiB. */
export async function writeGeoTiff(path: string, raster: Raster, options: { bigTiff?: boolean } = {}): Promise<void> {
  if (raster.crs && raster.crs.epsg >= USER_DEFINED_CODE) {
    throw new InputError(
      `A GeoTIFF cannot name the code ${raster.crs.epsg}. Choose an EPSG code below ${USER_DEFINED_CODE}.`,
    );
  }
  const images = pyramid(raster);
  const rawBytes = images.reduce(
    (sum, { across, down }) => sum + across * down * raster.bands.length * 4 * TILE * TILE,
    0,
  );
  const size = (options.bigTiff ?? rawBytes > 4e9) ? 8 : 4;
  const overviewStrips = images.slice(1).map(({ width }) => raster.bands.map(() => new Float32Array(width * TILE)));

  await writeAtomically(path, async (file) => {
    let end = tiffHeader(0, size).length;
    const queue: { image: TiffPage; index: number; bytes: Promise<Buffer> }[] = [];

    async function drain(leave: number): Promise<void> {
      while (queue.length > leave) {
        const { image, index, bytes } = queue.shift()!;
        const packed = await bytes;
        image.offsets[index] = end;
        image.byteCounts[index] = packed.length;
        await writeAt(file, packed, end);
        end += packed.length;
      }
    }

    async function addTileRow(level: number, tileRow: number, strips: Float32Array[]): Promise<void> {
      const image = images[level];
      const rows = Math.min(TILE, image.height - tileRow * TILE);
      for (const [band, strip] of strips.entries()) {
        for (let column = 0; column < image.across; column++) {
          const index = (band * image.down + tileRow) * image.across + column;
          queue.push({ image, index, bytes: deflateTile(predictedTile(strip, image.width, rows, column * TILE)) });
          await drain(IN_FLIGHT);
        }
      }
      const halves = overviewStrips[level];
      if (!halves) return;
      const start = (tileRow % 2) * (halves[0].length / 2);
      raster.bands.forEach(({ unaveraged = false }, band) =>
        halve(strips[band], image.width, rows, halves[band].subarray(start), unaveraged),
      );
      if (tileRow % 2 === 1 || tileRow === image.down - 1) await addTileRow(level + 1, tileRow >> 1, halves);
    }

    for (let first = 0; first < raster.height; first += TILE) {
      await addTileRow(0, first / TILE, await raster.rows(first, Math.min(TILE, raster.height - first)));
    }
    await drain(0);
    end += end % 2;
    await writeAt(file, tiffHeader(end, size), 0);
    for (const [level, image] of images.entries()) {
      const directory = tiffDirectory(
        imageTags(raster, image, level > 0, size),
        end,
        size,
        level === images.length - 1,
      );
      await writeAt(file, directory, end);
      end += directory.length;
    }
  });
}
