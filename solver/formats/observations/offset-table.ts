/** Tables of GNSS offsets and of line-of-sight displacement. */
import { basename } from 'node:path';
import { isLonLat } from '../../base/angles.ts';
import { lookVector } from '../../base/field-settings.ts';
import { InputError, type Question, type ReadOptions } from '../../base/input-error.ts';
import { metresPer } from '../../base/units.ts';
import { resolveCrs, type Crs } from '../../earth/crs.ts';
import type { Enu, Observations } from '../../earth/observations.ts';
import { checkCount } from '../limits.ts';
import { columnRoles, tableWidth } from '../text/column-roles.ts';
import { isMissing, looksNumeric } from '../text/numbers.ts';
import { cellNumber, type Row, type Table } from '../text/table.ts';
import { LAT_TITLE, LON_TITLE, splitTitle } from '../text/titles.ts';
import { conventionsOf, type Conventions } from './conventions.ts';
import { markSuspects } from './suspects.ts';

const MOST_ROWS = 1_000_000;

const component = (words: string): RegExp => new RegExp(`^(?:d|u|disp|offset)?(?:${words})(?:disp|offset)?$`);
const sigmaOf = (words: string): RegExp =>
  new RegExp(`^(?:(?:s|sd|sig|sigma|std|err|error|σ)d?(?:${words})|d?(?:${words})(?:sig|sigma|std|err|error))$`);
const [EAST, NORTH, UP] = ['e|ew|east|easting', 'n|ns|north|northing', 'u|ud|up|upward|upwarding|vert|vertical'];

const ROLES = {
  name: ['Site name', /^(?:site|sta|stat|stn|station|name|code|(?:site|station)(?:id|name|code))$/],
  lon: ['Longitude', LON_TITLE],
  lat: ['Latitude', LAT_TITLE],
  x: ['Easting in a map projection', /^utm[xe]$/],
  y: ['Northing in a map projection', /^utm[yn]$/],
  east: ['Offset to the east', component(EAST)],
  north: ['Offset to the north', component(NORTH)],
  up: ['Offset upward', component(UP)],
  'sigma-east': ['Uncertainty of the east offset', sigmaOf(EAST)],
  'sigma-north': ['Uncertainty of the north offset', sigmaOf(NORTH)],
  'sigma-up': ['Uncertainty of the upward offset', sigmaOf(UP)],
  correlation: ['Correlation of the east and north errors', /^(?:corr?|correlation|rho|r)(?:en|ne)?$/],
  los: ['Line-of-sight displacement', /^(?:[du]?los(?:disp(?:lacement)?)?|lineofsight|disp|displacement|phase|unw)$/],
  sigma: [
    'Uncertainty of the line of sight',
    /^(?:sig|sigma|std|err|error|σ|uncertainty)(?:los)?$|^los(?:sigma|err|error)$/,
  ],
  'look-east': ['Look vector, east', /^(?:sx|(?:look|los|unit)(?:e|east|x))$/],
  'look-north': ['Look vector, north', /^(?:sy|(?:look|los|unit)(?:n|north|y))$/],
  'look-up': ['Look vector, up', /^(?:sz|(?:look|los|unit)(?:u|up|z))$/],
  heading: ['Heading of the satellite', /^heading$/],
  incidence: ['Incidence, from the vertical', /^(?:inc|incidence|incidenceangle)$/],
  source: ['Source of the row', /^(?:source|ref|reference|network|campaign)$/],
} as const;

type OffsetRole = keyof typeof ROLES;
type OffsetRoles = (OffsetRole | undefined)[];

const LABELS = Object.fromEntries(Object.entries(ROLES).map(([role, [label]]) => [role, label])) as Record<
  OffsetRole,
  string
>;
const OFFSETS = ['east', 'north', 'up'] as const;
const LOOK = ['look-east', 'look-north', 'look-up'] as const;

export const rolesByTitle = ({ titles = [] }: Table): OffsetRoles =>
  titles.map((title) =>
    (Object.keys(ROLES) as OffsetRole[]).find((role) => ROLES[role][1].test(splitTitle(title).name)),
  );

export function lacking(roles: OffsetRoles): string | undefined {
  const has = (role: OffsetRole): boolean => roles.includes(role);
  if (!(has('lon') && has('lat')) && !(has('x') && has('y'))) return 'there is no longitude and latitude';
  if (has('los') && OFFSETS.some(has)) return 'there is a line of sight as well as east, north or up offsets';
  if (!has('los') && !OFFSETS.some(has)) return 'there is no offset';
  if (has('east') !== has('north')) return 'one of the two horizontal offsets is missing';
  if (has('los') && LOOK.some(has) && !LOOK.every(has)) return 'the look vector lacks a component';
  return has('heading') && !has('incidence') ? 'the heading has no incidence' : undefined;
}

export const CRS_QUESTION: Question = {
  option: 'crs',
  prompt: 'What coordinate system are the positions in? Give an EPSG code: 4326 is longitude and latitude.',
};

export async function offsetTable(table: Table, options: ReadOptions): Promise<Observations> {
  const { file } = table;
  checkCount(table.rows.length, MOST_ROWS, 'rows', { file });
  const roles = columnRoles(table, options, LABELS, rolesByTitle(table), lacking);
  const has = (role: OffsetRole): boolean => roles.includes(role);
  const titleUnit = (role: OffsetRole): string | undefined =>
    splitTitle(table.titles?.[roles.indexOf(role)] ?? '').unit;
  const projected = !(has('lon') && has('lat'));
  const conventions = conventionsOf(
    {
      file,
      lineOfSight: has('los'),
      unit: (['los', ...OFFSETS] as const).map(titleUnit).find(Boolean),
      hasLook: LOOK.every(has) || has('heading'),
      questions: projected && options.crs === undefined ? [CRS_QUESTION] : [],
    },
    options,
  );
  const crs = projected ? await resolveCrs(options.crs, { file }) : undefined;
  checkWidths(table);

  const text = (row: Row, role: OffsetRole): string => row.cells[roles.indexOf(role)] ?? '';
  const number = (row: Row, role: OffsetRole): number =>
    isMissing(text(row, role)) ? NaN : cellNumber(table, row, roles.indexOf(role), LABELS[role].toLowerCase());
  /** A column may have a unit of its own, such as mm for the uncertainties beside offsets in m. */
  const inMetres = (role: OffsetRole): ((row: Row) => number) => {
    const scale = (options.unit === undefined ? metresPer(titleUnit(role)) : undefined) ?? conventions.metresPerUnit;
    return (row) => number(row, role) * scale;
  };
  const site = (row: Row): { name: string; lon: number; lat: number; line: number; used: boolean } => ({
    name: text(row, 'name'),
    ...placeOf(file, row, number(row, crs ? 'x' : 'lon'), number(row, crs ? 'y' : 'lat'), crs),
    line: row.line,
    used: true,
  });
  const groups = has('source') ? table.rows.map((row) => text(row, 'source')) : [];
  const name = basename(file);

  if (has('los')) {
    const [los, sigma] = [inMetres('los'), inMetres('sigma')];
    const rows = table.rows.map((row) => ({
      ...site(row),
      losM: conventions.sign * los(row),
      sigmaM: sigma(row),
      look: lookOf(conventions, has('look-up'), (role) => number(row, role)),
    }));
    const warnings = markSuspects(file, rows, options, groups);
    if (!conventions.look && table.rows.some((row) => number(row, 'look-up') < 0))
      warnings.push({
        cause: 'The look vectors point down, from the satellite, and were reversed. The values keep their sign.',
      });
    return { kind: 'los', name, format: 'los-table', rows, warnings };
  }
  const [offsets, sigmas] = [OFFSETS.map(inMetres), OFFSETS.map((role) => inMetres(`sigma-${role}`))];
  const enu = ([east, north, up]: typeof offsets, row: Row): Enu => [east(row), north(row), up(row)];
  const rows = table.rows.map((row) => ({
    ...site(row),
    offsetM: enu(offsets, row),
    sigmaM: enu(sigmas, row),
    correlation: number(row, 'correlation') || 0,
  }));
  return { kind: 'gnss', name, format: 'gnss-table', rows, warnings: markSuspects(file, rows, options, groups) };
}

function lookOf({ look }: Conventions, byVector: boolean, number: (role: OffsetRole) => number): Enu {
  if (look) return look;
  if (!byVector) return lookVector({ headingDeg: number('heading'), incidenceDeg: number('incidence') });
  const [east, north, up] = LOOK.map(number);
  return up < 0 ? [-east, -north, -up] : [east, north, up];
}

function placeOf(file: string, { line }: Row, x: number, y: number, crs?: Crs): { lon: number; lat: number } {
  const [lon, lat] = crs ? crs.toLonLat(x, y) : [x, y];
  if (isLonLat(lon, lat)) return { lon, lat };
  const reason = Number.isNaN(x + y)
    ? 'The position is missing.'
    : `The position ${x}, ${y} is not on the Earth. Check the order of the columns.`;
  throw new InputError(reason, { file, line });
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
