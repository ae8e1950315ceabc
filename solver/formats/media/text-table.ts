/** Velocity models in text tables: plain ones, GeoCSV, and the exports of the SCEC CVM Explorer. */
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import { plainWord } from '../../base/units.ts';
import { columnRoles, tableWidth } from '../text/column-roles.ts';
import { quote, type TextFile } from '../text/decode.ts';
import { parseNumber } from '../text/numbers.ts';
import { isComment, type Table } from '../text/table.ts';
import { fieldTitled, holdsRock, lacking, POINT_VERTICALS, ROLE_LABELS } from './fields.ts';
import type { Field, Role, RowSource } from './fields.ts';
import { streamTable } from './stream-table.ts';

/** The `# key: value` comments, by the letters and digits of each key. */
export function headerValues({ lines }: TextFile): Map<string, string> {
  const entries = lines.flatMap(({ text }): [string, string][] => {
    const colon = text.indexOf(':');
    if (!isComment(text) || colon < 0) return [];
    const value = text.slice(colon + 1, colon + 1000).replace(/[\s,;"]{1,100}$/, '');
    return [[plainWord(text.slice(0, colon)), value.trim()]];
  });
  return new Map(entries.reverse());
}

export const isGeoCsv = (header: Map<string, string>): boolean => /^geocsv/i.test(header.get('dataset') ?? '');

export const isExplorer = (header: Map<string, string>): boolean => header.has('cvmabbr') || header.has('cvmname');

export const tableSource = (table: Table, format: string, fields: Field[]): RowSource => ({
  file: table.file,
  format,
  fields,
  warnings: [],
  forEachRow: (visit) => streamTable(table, wantedOf(fields), visit),
});

const wantedOf = (fields: Field[]): (string | undefined)[] => fields.map(({ role }) => role && ROLE_LABELS[role]);

const LIKELY_TITLES = [
  ['vp', /^v_?p/i],
  ['vs', /^v_?s(?!_?30)/i],
  ['density', /^(?:rho|dens)/i],
  ['lon', /^lon/i],
  ['lat', /^lat/i],
] as const;

/** `level` is the vertical field of a slice, which has no column. A slice may leave the speeds to others of its stack. */
function chosenFields(table: Table, titled: Field[], options: ReadOptions, level?: Field): Field[] {
  const byTitle = titled.map(({ role }) => role);
  // An empirical law must not stand in for a column whose title merely went unrecognised.
  const overlooked = (given: (Role | undefined)[]): string | undefined => {
    const nearly = (title: string, column: number): boolean =>
      !given[column] && LIKELY_TITLES.some(([role, start]) => start.test(title) && !given.includes(role));
    const title = options.columns === undefined ? table.titles?.find(nearly) : undefined;
    return title && `the meaning of ${quote(title)} is not certain`;
  };
  const problem = (given: (Role | undefined)[]): string | undefined =>
    lacking([...given, level?.role, level && given.includes('density') ? 'vs' : undefined]) ?? overlooked(given);
  const roles = columnRoles(table, options, ROLE_LABELS, byTitle, problem);
  return Array.from({ length: tableWidth(table) }, (_, column) => ({ ...titled[column], role: roles[column] }));
}

export const plainTable = (table: Table, options: ReadOptions): RowSource =>
  tableSource(table, 'table', chosenFields(table, (table.titles ?? []).map(fieldTitled), options));

/** A file that names its quantities, and none that a medium needs, is refused without a question. */
export function requireRock(file: string, fields: Field[], names: string[]): void {
  if (holdsRock(fields.map(({ role }) => role))) return;
  const relative = names.some((name) => /^d(?:ln)?v[ps]/i.test(name));
  const hint = relative ? ' Perturbations cannot be used: absolute speeds are needed.' : '';
  const held = names.slice(0, 12).join(', ') || 'nothing';
  throw new InputError(`This is not a velocity model: it holds ${held}, but no Vp, Vs or elastic moduli.${hint}`, {
    file,
  });
}

export function geoCsv(table: Table, header: Map<string, string>, options: ReadOptions): RowSource {
  const titles = table.titles ?? [];
  const listedUnits = header.get('fieldunit')?.split(/[|,;]/);
  const variableOf = (title: string): string =>
    [...header].find(([key, value]) => key.endsWith('column') && value === title)?.[0].slice(0, -'column'.length) ??
    plainWord(title);
  const attribute = (title: string, name: string): string | undefined => header.get(variableOf(title) + name);
  const titled = titles.map((title, column): Field => {
    const own = fieldTitled(title);
    return {
      role: own.role ?? fieldTitled(variableOf(title)).role,
      unit: attribute(title, 'units') ?? listedUnits?.[column] ?? own.unit,
      noData: ['missingvalue', 'fillvalue'].flatMap((name) => parseNumber(attribute(title, name) ?? '') ?? []),
    };
  });
  if (options.columns === undefined && titles.length) requireRock(table.file, titled, titles);
  const fields = chosenFields(table, titled, options);
  const vertical = titles[fields.findIndex(({ role }) => POINT_VERTICALS.some((one) => one === role))];
  return { ...tableSource(table, 'geocsv', fields), vertical: senseOfPositive(attribute(vertical ?? '', 'positive')) };
}

/** From the `positive` attribute of the CF conventions. */
export const senseOfPositive = (positive: unknown): RowSource['vertical'] =>
  /^up/i.test(String(positive)) ? 'elevation' : /^down/i.test(String(positive)) ? 'depth' : undefined;

/** The Explorer labels a Vs30 map as Vs at depth 0, and only its title tells. */
export function refuseVs30(file: string, title: string | undefined, depthM: number | undefined): void {
  if (depthM === 0 && /vs_?30/i.test(title ?? ''))
    throw new InputError('By its title this is a map of Vs30, the mean speed of the top 30 m. That is not a medium.', {
      file,
    });
}

/** A profile, a section or a horizontal slice, in m, m/s and kg/m³. */
export function explorerTable(table: Table, header: Map<string, string>, options: ReadOptions): RowSource {
  const { file, titles = [] } = table;
  const titled = titles.map(fieldTitled).map((field) => ({
    ...field,
    unit: field.unit ?? (POINT_VERTICALS.some((role) => role === field.role) ? 'm' : undefined),
  }));
  const role = (['depth', 'elevation'] as const).find((name) => header.has(`${name}m`));
  const levelText = header.get(`${role}m`) ?? '';
  const levelM = parseNumber(levelText) ?? parseNumber(levelText, 'comma');
  refuseVs30(file, header.get('title'), levelM);
  if (options.columns === undefined && titles.length && !titled.some((field) => field.role === 'density'))
    requireRock(file, titled, titles);

  const inColumn = titled.some((field) => POINT_VERTICALS.some((one) => one === field.role));
  const level = levelM === undefined || inColumn ? undefined : { role, unit: 'm' };
  const fields = chosenFields(table, titled, options, level);
  const stated = parseNumber(header.get('totalpts') ?? '');
  return {
    ...tableSource(table, 'cvm-explorer', level ? [...fields, level] : fields),
    vertical: level && role,
    async forEachRow(visit) {
      let [rows, last] = [0, 0];
      const withLevel = (values: Float64Array, line: number): void => {
        values[fields.length] = levelM ?? NaN;
        [rows, last] = [rows + 1, line];
        visit(values, line);
      };
      await streamTable(table, wantedOf(fields), withLevel, 1);
      if (level && stated !== undefined && rows < stated)
        throw new InputError(`The file ends after ${rows} of its ${stated} points.`, { file, line: last });
    },
  };
}
