import { InputError, type ReadOptions } from '../base/input-error.ts';
import { nameSome, type Message } from '../base/message.ts';
import { METRES_PER_UNIT, unitScale } from '../base/units.ts';
import type { Position } from '../earth/slip-model.ts';
import { LENGTH_UNITS, questionnaire } from './questions.ts';
import { type Row } from './text/cells.ts';
import { columnRoles, pairAmong, readTitles, rolesByTitle, type Roles, type TableKind } from './text/column-roles.ts';
import { Columns } from './text/columns.ts';
import { quote } from './text/decode.ts';
import { readTextFile } from './text/file.ts';
import { parseNumber } from './text/numbers.ts';
import { placeReader, POSITIONS } from './text/places.ts';
import { parseTable, tableWidth, type Table } from './text/table.ts';
import { hasForeignLetters, splitTitle } from './text/titles.ts';
import { PLACE, type Titled } from './text/vocabulary.ts';
import { namingUnusedOptions } from './watched-options.ts';

export interface PointTable {
  file: string;
  coordinates: 'geographic' | 'local';
  titles: string[];
  /** The file's own cells, one for each title, with decimal points. */
  rows: Row[];
  positions: Position[];
  warnings: Message[];
}

const { lon, lat, east, north, easting, northing, depth } = PLACE;
const vocabulary = { lon, lat, east, north, easting, northing, depth };
type Role = keyof typeof vocabulary;

const POINTS: TableKind<Role> = {
  vocabulary,
  lacking: (roles) =>
    pairAmong(POSITIONS, roles) ? undefined : 'a header of lon,lat[,depth_km] or north_km,east_km[,depth_km] is needed',
  standIns: { lon: ['east', 'easting'], lat: ['north', 'northing'] },
};

/** A table that a run wrote has the displacement `east_m` beside the position, so one pair places the points. */
function titlesOf(table: Table, options: ReadOptions): Titled<Role>[] {
  const titled = readTitles(table, vocabulary);
  const inKm = ({ unit }: Titled<Role>): boolean => unitScale(unit, 'length') === 1;
  const local = titled.map((title): Titled<Role> => {
    const role = inKm(title) && { easting: 'east' as const, northing: 'north' as const }[title.role as string];
    return role && options.crs === undefined ? { ...title, role } : title;
  });
  const pair: Roles<Role> =
    pairAmong(
      POSITIONS,
      local.map(({ role }) => role),
    ) ?? POSITIONS.flat();
  const isOutranked = (title: Titled<Role>): boolean =>
    !inKm(title) && local.some((other) => other.role === title.role && inKm(other));
  const places = (title: Titled<Role>): boolean => pair.includes(title.role) && !isOutranked(title);
  return local.map((title) => (title.role === 'depth' || places(title) ? title : { ...title, role: undefined }));
}

/** Whether a title that is not known has a unit in which depths come, or one that cannot be read. */
function mayBeDepth(title: string): boolean {
  const { name, unit = '' } = splitTitle(title);
  return (
    !/^(?:dist|elev|alt|height|east|north|[xy]$)/.test(name) &&
    (unitScale(unit, 'length') === 1 || hasForeignLetters(unit))
  );
}

/** ComCat's CSV gives its depths in km, and does not say so. */
const isComCat = ({ titles = [] }: Table): boolean => titles.join().startsWith('time,latitude,longitude,depth,mag,');

/** Whether the titles are those of points and nothing else. Longitudes and latitudes alone could be a trace. */
export const isPointList = (table: Table): boolean =>
  isComCat(table) || /^(depth,lat,lon|(depth,)?east,north)$/.test(rolesByTitle(table, vocabulary).toSorted().join());

/** A table of points. Columns other than the coordinates are kept as they are. */
export const readPoints = (file: string, given: ReadOptions = {}): Promise<PointTable> =>
  namingUnusedOptions(given, async (options) =>
    pointsIn(parseTable(await readTextFile(file, options), options), options),
  );

async function pointsIn(table: Table, options: ReadOptions): Promise<PointTable> {
  const { file } = table;
  const columns = new Columns(table, options, POINTS, columnRoles(table, options, POINTS, titlesOf(table, options)));
  const pair = pairAmong(POSITIONS, columns.roles)!;
  const ask = questionnaire(options, file);
  const asked = (option: string, what: string): number =>
    METRES_PER_UNIT[ask.choose(option, `What is the unit of ${what}?`, LENGTH_UNITS)] / 1e3;
  const depthToKm = columns.has('depth')
    ? (columns.scale('depth', 'length', 'depth-unit') ?? (isComCat(table) ? 1 : asked('depth-unit', 'the depths')))
    : 1;
  const { coordinates, placeOf } = await placeReader(columns, [pair], ask, () =>
    asked('horizontal-unit', 'the positions'),
  );
  const depthOf = columns.optional('depth', depthToKm * columns.sign('depth'));
  const requireDepth = columns.required('depth');

  const width = tableWidth(table);
  const titles = table.titles ?? Array.from({ length: width }, (_, i) => columns.roles[i] ?? `column_${i + 1}`);
  const depthless: number[] = [];
  const positions = table.rows.map((row): Position => {
    if (row.cells.length > width || (table.separator === ' ' && row.cells.length < width && !table.titles))
      throw new InputError(`This row has ${row.cells.length} cells, but the header has ${width}.`, {
        file,
        line: row.line,
      });
    const depthKm = depthOf(row);
    if (columns.has('depth') && Number.isNaN(depthKm)) {
      if (options['no-data'] === undefined) requireDepth(row);
      depthless.push(row.line);
    }
    return [...placeOf[0](row), depthKm || 0];
  });
  if (depthless.length) columns.note(`${nameSome('point', depthless)} without a depth, and put on the surface.`);

  const inKm = titles.find((title, column) => !columns.roles[column] && mayBeDepth(title));
  if (inKm && !columns.has('depth') && options.columns === undefined)
    columns.note(`The points are on the surface. If ${quote(inKm)} is their depth, say so with the option columns.`);

  const isCoordinate = titles.map((_, column) => columns.roles[column] !== undefined);
  const plain = (cell = '', column: number): string => {
    const value = parseNumber(cell, table.decimal);
    const respelt = isCoordinate[column] ? Number(cell) !== value : cell.includes(',');
    return value !== undefined && respelt ? String(value) : cell;
  };
  const rows = table.rows.map(({ line, cells }) => ({ line, cells: titles.map((_, i) => plain(cells[i], i)) }));
  return { file, coordinates, titles, rows, positions, warnings: columns.warnings(true) };
}
