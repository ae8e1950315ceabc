/** Tables of GNSS offsets and of line-of-sight displacement. */
import { basename } from 'node:path';
import { lookVector } from '../../base/field-settings.ts';
import { AmbiguousInput, InputError, type Question, type ReadOptions } from '../../base/input-error.ts';
import { metresPer } from '../../base/units.ts';
import type { Enu, Observations } from '../../earth/observations.ts';
import { checkCount } from '../limits.ts';
import { choicesOf, questionnaire, SLIP_UNITS } from '../questions.ts';
import { type Row } from '../text/cells.ts';
import { rolesByTitle, type Roles, type TableKind } from '../text/column-roles.ts';
import { Columns, type ColumnReader } from '../text/columns.ts';
import { quote } from '../text/decode.ts';
import { isMissing, looksNumeric } from '../text/numbers.ts';
import { CRS_PROMPT, placeReader } from '../text/places.ts';
import { refuseTotals, tableWidth, type Table } from '../text/table.ts';
import { hasForeignLetters, isMeantAsUnit, splitTitle } from '../text/titles.ts';
import { OFFSET, PLACE, TIME_TITLE } from '../text/vocabulary.ts';
import { conventionsOf, type Conventions } from './conventions.ts';
import { markSuspects } from './suspects.ts';

const MOST_ROWS = 1_000_000;

/** A bare "easting" is an offset here. */
const vocabulary = {
  name: { ...PLACE.name, label: 'Site name' },
  lon: PLACE.lon,
  lat: PLACE.lat,
  ...OFFSET,
  x: PLACE.easting,
  y: PLACE.northing,
};

type OffsetRole = keyof typeof vocabulary;

const OFFSETS = ['east', 'north', 'up'] as const;
const LOOK = ['look-east', 'look-north', 'look-up'] as const;

function lacking(roles: Roles<OffsetRole>): string | undefined {
  const has = (role: OffsetRole): boolean => roles.includes(role);
  if (!(has('lon') && has('lat')) && !(has('x') && has('y'))) return 'there is no longitude and latitude';
  if (has('los') && OFFSETS.some(has)) return 'there is a line of sight as well as east, north or up offsets';
  if (!has('los') && !OFFSETS.some(has)) return 'there is no offset';
  if (has('east') !== has('north')) return 'one of the two horizontal offsets is missing';
  if (has('los') && LOOK.some(has) && !LOOK.every(has)) return 'the look vector lacks a component';
  return has('heading') && !has('incidence') ? 'the heading has no incidence' : undefined;
}

const OFFSET_TABLE: TableKind<OffsetRole> = { vocabulary, lacking, standIns: { up: ['los'], lon: ['x'], lat: ['y'] } };

/** The format of a table whose titles name offsets. */
export function offsetFormat(table: Table): string | undefined {
  const roles = rolesByTitle(table, vocabulary);
  if (!roles.includes('lat') && !roles.includes('y')) return isTimeSeries(table) ? 'time-series' : undefined;
  return roles.includes('los') ? 'los-table' : lacking(roles) ? undefined : 'gnss-table';
}

/** Whether the table follows a few sites through many dates. */
function isTimeSeries(table: Table): boolean {
  const { titles = [], rows } = table;
  const roles = rolesByTitle(table, vocabulary);
  const distinct = (columns: number[]): number =>
    new Set(rows.slice(0, 1000).map(({ cells }) => columns.map((column) => cells[column]).join())).size;
  const time = titles.findIndex((title) => TIME_TITLE.test(splitTitle(title).name));
  if (time < 0 || !OFFSETS.some((role) => roles.includes(role))) return false;
  const site = (roles.includes('name') ? ['name' as const] : (['lon', 'lat', 'x', 'y'] as const)).map((role) =>
    roles.indexOf(role),
  );
  return distinct([time]) >= 3 && distinct([...site, time]) >= 3 * distinct(site);
}

export const CRS_QUESTION: Question = { option: 'crs', prompt: CRS_PROMPT };

export async function offsetTable(table: Table, options: ReadOptions): Promise<Observations> {
  const { file } = table;
  checkCount(table.rows.length, MOST_ROWS, 'rows', { file });
  if (isTimeSeries(table))
    throw new InputError(
      'This is a time series of positions, not a table of offsets. Give one row a site, with its step at the earthquake.',
      { file },
    );
  const columns = new Columns(table, options, OFFSET_TABLE);
  const { has } = columns;
  const projected = !(has('lon') && has('lat'));
  const measured = (['los', ...OFFSETS] as const).filter(has);
  const conventions = conventionsOf(
    {
      file,
      lineOfSight: has('los'),
      unit: measured.map(columns.unit).find(Boolean),
      hasLook: LOOK.every(has) || has('heading'),
      questions: projected && options.crs === undefined ? [CRS_QUESTION] : [],
    },
    options,
  );
  const { placeOf } = await placeReader(
    columns,
    [projected ? ['x', 'y'] : ['lon', 'lat']],
    questionnaire(options, file),
  );
  checkWidths(table);
  // A site may be called SUM.
  if (!table.rows.at(-1)!.cells.includes('SUM')) refuseTotals(table);

  /** A column may have a unit of its own, such as mm for the uncertainties beside offsets in m. */
  const inMetres = (role: OffsetRole): ColumnReader => {
    const unit = columns.unit(role);
    const titled = metresPer(unit);
    const unknown = !titled && (isMeantAsUnit(unit) || hasForeignLetters(unit));
    if (options.unit === undefined && unknown) {
      const prompt = `The unit of ${quote(columns.title(role))} is not known. What is the unit of all the offsets?`;
      throw new AmbiguousInput([{ option: 'unit', prompt, choices: choicesOf(SLIP_UNITS) }], { file });
    }
    if (options.unit !== undefined && (unknown || (titled && titled !== conventions.metresPerUnit)))
      columns.noteOverruled(role, 'unit');
    const scale = (options.unit === undefined ? titled : undefined) ?? conventions.metresPerUnit;
    return columns.optional(role, scale * columns.sign(role));
  };
  const nameOf = columns.text('name');
  const site = (row: Row): { name: string; lon: number; lat: number; line: number; used: boolean } => {
    const [lon, lat] = placeOf[0](row);
    return { name: nameOf(row), lon, lat, line: row.line, used: true };
  };
  const sigmas = has('los') ? (['sigma'] as const) : OFFSETS.map((role) => `sigma-${role}` as const);
  const doubts = {
    groups: has('source') ? table.rows.map(columns.text('source')) : [],
    fillValues: table.rows.map(columns.fillValueIn(measured)),
  };
  const name = basename(file);

  if (has('los')) {
    const [los, sigma, look] = [inMetres('los'), inMetres('sigma'), lookReader(conventions, columns)];
    const rows = table.rows.map((row) => ({
      ...site(row),
      losM: conventions.sign * los(row),
      sigmaM: sigma(row),
      look: look(row),
    }));
    return {
      kind: 'los',
      name,
      format: 'los-table',
      rows,
      warnings: [...markSuspects(file, rows, options, doubts), ...columns.warnings()],
    };
  }
  const [offsetsOf, sigmasOf, correlation] = [
    OFFSETS.map(inMetres),
    sigmas.map(inMetres),
    columns.optional('correlation'),
  ];
  const turned = columns.sign('east') * columns.sign('north');
  const enu = ([east, north, up]: ColumnReader[], row: Row): Enu => [east(row), north(row), up(row)];
  const rows = table.rows.map((row) => ({
    ...site(row),
    offsetM: enu(offsetsOf, row),
    sigmaM: enu(sigmasOf, row),
    correlation: turned * correlation(row) || 0,
  }));
  return {
    kind: 'gnss',
    name,
    format: 'gnss-table',
    rows,
    warnings: [...markSuspects(file, rows, options, doubts), ...columns.warnings()],
  };
}

function lookReader({ look }: Conventions, columns: Columns<OffsetRole>): (row: Row) => Enu {
  if (look) return () => look;
  if (!columns.has('look-up')) {
    const [heading, incidence] = (['heading', 'incidence'] as const).map((role) =>
      columns.optional(role, columns.toDegrees(role)),
    );
    return (row) => lookVector({ headingDeg: heading(row), incidenceDeg: incidence(row) });
  }
  const [eastOf, northOf, upOf] = LOOK.map((role) => columns.optional(role));
  return (row) => {
    const [east, north, up] = [eastOf(row), northOf(row), upOf(row)];
    if (!(up < 0)) return [east, north, up];
    columns.note('The look vectors point down, from the satellite, and were reversed. The values keep their sign.');
    return [-east, -north, -up];
  };
}

/** Between blanks, a missing or extra word shifts every value after it. Only a closing remark may vary in length. */
function checkWidths(table: Table): void {
  const { file, separator, rows } = table;
  const width = tableWidth(table);
  const remarks = rows.some(
    ({ cells }) => cells.length === width && !looksNumeric(cells[width - 1]) && !isMissing(cells[width - 1]),
  );
  for (const { cells, line } of rows) {
    const onlyRemarkDiffers = remarks && cells.length >= width - 1 && !looksNumeric(cells[width - 1] ?? '');
    if (cells.length > width || (separator === ' ' && cells.length < width))
      if (!onlyRemarkDiffers)
        throw new InputError(`This row has ${cells.length} values where the others have ${width}.`, { file, line });
  }
}
