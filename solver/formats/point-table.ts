import { InputError, type ReadOptions } from '../base/input-error.ts';
import { plainWord, unitScale } from '../base/units.ts';
import type { Position } from '../earth/slip-model.ts';
import { quote } from './text/decode.ts';
import { readTextFile } from './text/file.ts';
import { parseNumber } from './text/numbers.ts';
import { cellNumber, parseTable, type Row } from './text/table.ts';

export interface PointTable {
  file: string;
  coordinates: 'geographic' | 'local';
  titles: string[];
  /** The file's own cells, one for each title, with decimal points. */
  rows: Row[];
  positions: Position[];
}

/** Each is matched against a title's plain letters. A row of units may repeat the unit. */
const TITLES = {
  lon: /^(?:longitude|long?|lng)(?:deg\w*|dd|e)?$/,
  lat: /^(?:latitude|lat)(?:deg\w*|dd|n)?$/,
  north_km: /^north(?:ing)?(?:km)+$/,
  east_km: /^east(?:ing)?(?:km)+$/,
  depth: /^(?:depth|dep(?=(?:k?m)*$)|z(?=(?:k?m)*$))(.*?)\1?$/,
};

const HEADERS = 'lon,lat[,depth_km] or north_km,east_km[,depth_km]';

/** A table of points with a header. Columns other than the coordinates are kept as they are. */
export async function readPoints(file: string, options: ReadOptions = {}): Promise<PointTable> {
  const table = parseTable(await readTextFile(file), options);
  const { titles } = table;
  if (!titles) throw new InputError(`The points need a header with a title for each column: ${HEADERS}.`, { file });
  const bare = titles.map(plainWord);
  const column = (role: keyof typeof TITLES): number => {
    const [first, last] = [
      bare.findIndex((t) => TITLES[role].test(t)),
      bare.findLastIndex((t) => TITLES[role].test(t)),
    ];
    if (first !== last) throw new InputError(`Two columns are titled ${role}.`, { file });
    return first;
  };
  const geographic = column('lon') >= 0 && column('lat') >= 0;
  const [x, y] = geographic ? [column('lon'), column('lat')] : [column('east_km'), column('north_km')];
  if (x < 0 || y < 0) throw new InputError(`The header must name ${HEADERS}.`, { file });
  const z = column('depth');
  // A column that may be a depth is never passed over: its points would be put on the surface in silence.
  const kmPerUnit = z < 0 ? 0 : bare[z].startsWith('dep') && unitScale(TITLES.depth.exec(bare[z])![1], 'length');
  if (kmPerUnit === false || kmPerUnit === undefined) {
    const reason = `The column ${quote(titles[z])} does not say that it is a depth, or in what unit.`;
    throw new InputError(`${reason} Title it depth_km or depth_m, or elevation to have it only copied.`, { file });
  }

  const positions = table.rows.map((row): Position => {
    const place = { file, line: row.line };
    if (row.cells.length > titles.length) {
      throw new InputError(`This row has ${row.cells.length} cells, but the header has ${titles.length}.`, place);
    }
    const value = (index: number): number => cellNumber(table, row, index, titles[index]);
    if (geographic && (Math.abs(value(x)) > 360 || Math.abs(value(y)) > 90)) {
      throw new InputError(`Longitude ${value(x)}, latitude ${value(y)} is not on Earth. Are they swapped?`, place);
    }
    return [value(x), value(y), z < 0 ? 0 : value(z) * kmPerUnit];
  });
  const plain = (cell = '', index: number): string => {
    const value = parseNumber(cell, table.decimal);
    const respelt = [x, y, z].includes(index) ? Number(cell) !== value : cell.includes(',');
    return value !== undefined && respelt ? String(value) : cell;
  };
  const rows = table.rows.map(({ line, cells }) => ({ line, cells: titles.map((_, i) => plain(cells[i], i)) }));
  return { file, coordinates: geographic ? 'geographic' : 'local', titles, rows, positions };
}
