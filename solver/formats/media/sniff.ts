/** Tells velocity models by their content. */
import { constants, gunzipSync } from 'node:zlib';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import { couldBeRock } from '../../earth/rock.ts';
import { isNetcdf } from '../netcdf-reader.ts';
import type { TextFile } from '../text/decode.ts';
import { readHead } from '../text/file.ts';
import { parseNumber } from '../text/numbers.ts';
import type { Table } from '../text/table.ts';
import { queryLayout } from './cvmh-query.ts';
import { fieldTitled, holdsRock } from './fields.ts';
import { layerFormat } from './layer-files.ts';
import { parseHead, readHeadLines } from './stream-table.ts';
import { headerValues, isExplorer, isGeoCsv } from './text-table.ts';

export type Container = 'netcdf' | 'voxet' | 'ucvm-plot' | 'crust1' | TextFile;

export const CRUST1_PART = /(?:^|[\\/])crust1\.(?:bnds|vp|vs|rho)$/i;

/** No other input comes in a tar archive. A zip archive may hold traces, so the names at its start decide. */
function isCrust1Archive(head: Buffer): boolean {
  const gzipped = head[0] === 0x1f && head[1] === 0x8b;
  const start = gzipped ? gunzipStart(head) : head;
  return (
    start.toString('latin1', 257, 262) === 'ustar' ||
    (head.toString('latin1', 0, 2) === 'PK' && head.includes('crust1.'))
  );
}

function gunzipStart(head: Buffer): Buffer {
  try {
    return gunzipSync(head.subarray(0, 2048), { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return head;
  }
}

/** The formats that are not tables of text, or else the head of the text. */
export async function containerOf(file: string, options: ReadOptions): Promise<Container> {
  const bytes = Buffer.from(await readHead(file));
  const magic = bytes.subarray(0, 6);
  if (CRUST1_PART.test(file) || isCrust1Archive(bytes)) return 'crust1';
  if (isNetcdf(magic)) return 'netcdf';
  if (String.fromCharCode(...magic) === '\x93NUMPY') return 'ucvm-plot';
  const head = await readHeadLines(file, options);
  const start = head.lines.map(({ text }) => text).join('\n') || bytes.toString('latin1');
  if (/^[ \t]*GOCAD\s+Voxet/im.test(start)) return 'voxet';
  return /^\s*\{/.test(start) && /"(?:matprops|cvm|depth_list|lon_list)"/.test(start) ? 'ucvm-plot' : head;
}

/**
 * The format of a file that seems to be a velocity model, or nothing. netCDF and GeoCSV count whatever they hold,
 * so that reading them can say what is missing.
 */
export async function sniffMedium(file: string, options: ReadOptions = {}): Promise<string | undefined> {
  try {
    const head = await containerOf(file, options);
    if (typeof head === 'string') return head;
    const header = headerValues(head);
    if (isGeoCsv(header)) return 'geocsv';
    if (isExplorer(header)) return 'cvm-explorer';
    const layers = layerFormat(head);
    if (layers) return layers;
    const table = parseWithEitherMark(head);
    return queryLayout(table)?.format ?? (looksLikeRock(table) ? 'table' : undefined);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function parseWithEitherMark(head: TextFile): Table {
  const parse = (options: ReadOptions): Table => parseHead(head, options);
  try {
    return parse({});
  } catch {
    return parse({ decimal: 'comma' });
  }
}

/** Titles of speeds or moduli, with none of slip; or else three neighbouring columns that could be Vp, Vs and density. */
function looksLikeRock({ titles, rows, decimal }: Table): boolean {
  if (titles?.some((title) => /slip|rake|strike/i.test(title))) return false;
  if (titles && holdsRock(titles.map((title) => fieldTitled(title).role))) return true;
  const numbers = rows.map(({ cells }) => cells.map((cell) => parseNumber(cell, decimal) ?? NaN));
  const fits = (column: number): boolean =>
    numbers.filter((row) => couldBeRock(row.slice(column, column + 3))).length >= 0.8 * numbers.length;
  return numbers[0].length <= 9 && numbers[0].some((_, column) => fits(column));
}
