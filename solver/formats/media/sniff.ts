/** Tells velocity models by their content. */
import { InputError, type ReadOptions } from '../../base/input-error.ts';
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

export type Container = 'netcdf' | 'voxet' | 'ucvm-plot' | TextFile;

/** The formats that are not tables of text, or else the head of the text. */
export async function containerOf(file: string): Promise<Container> {
  const magic = await readHead(file, 6);
  if (isNetcdf(magic)) return 'netcdf';
  if (String.fromCharCode(...magic) === '\x93NUMPY') return 'ucvm-plot';
  const head = await readHeadLines(file);
  const start = head.lines.map(({ text }) => text).join('\n') || Buffer.from(await readHead(file)).toString('latin1');
  if (/^[ \t]*GOCAD\s+Voxet/im.test(start)) return 'voxet';
  return /^\s*\{/.test(start) && /"(?:matprops|cvm|depth_list|lon_list)"/.test(start) ? 'ucvm-plot' : head;
}

/**
 * The format of a file that seems to be a velocity model, or nothing. netCDF and GeoCSV count whatever they hold,
 * so that reading them can say what is missing.
 */
export async function sniffMedium(file: string): Promise<string | undefined> {
  try {
    const head = await containerOf(file);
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
  const isRock = ([one, other, density]: number[]): boolean => {
    const [vp, vs, rho] = [Math.max(one, other), Math.min(one, other), density].map((v) => (v > 20 ? v / 1e3 : v));
    return vp > 1.4 && vp < 14 && vp > 1.4 * vs && vs > vp / 12 && rho > 1.5 && rho < 6;
  };
  const fits = (column: number): boolean =>
    numbers.filter((row) => isRock(row.slice(column, column + 3))).length >= 0.8 * numbers.length;
  return numbers[0].length <= 9 && numbers[0].some((_, column) => fits(column));
}
