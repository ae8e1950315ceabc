/** Velocity models in text tables: plain ones, GeoCSV, and the exports of the SCEC CVM Explorer. */
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import { plainWord } from '../../base/units.ts';
import { isComment } from '../text/cells.ts';
import { columnRoles, readTitles, type TableKind } from '../text/column-roles.ts';
import { Columns } from '../text/columns.ts';
import { quote, type TextFile } from '../text/decode.ts';
import { parseNumber } from '../text/numbers.ts';
import { tableWidth, type Table } from '../text/table.ts';
import { fieldTitled, holdsRock, lacking, LAYER_VERTICALS, POINT_VERTICALS, rolesUsed, VOCABULARY } from './fields.ts';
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

type Chosen = Pick<RowSource, 'fields' | 'warnings'>;

export const tableSource = (
  table: Table,
  format: string,
  { fields, warnings }: Chosen,
  options: ReadOptions,
): RowSource => ({
  file: table.file,
  format,
  fields,
  warnings,
  forEachRow: async (visit) => void warnings.push(...(await streamTable(table, options, wantedOf(fields), visit))),
});

const wantedOf = (fields: Field[]): (string | undefined)[] => fields.map(({ role }) => role && VOCABULARY[role].label);

const STAND_INS: TableKind<Role>['standIns'] = {
  lon: ['x', 'east'],
  lat: ['y', 'north'],
  depth: [...POINT_VERTICALS, ...LAYER_VERTICALS],
  vp: ['vpv', 'vph'],
  vs: ['vsv', 'vsh'],
};

/** "H" is also written for the depth of a layer's top. */
function thicknessDoubt({ rows, titles = [], decimal }: Table, column: number): string | undefined {
  const values = rows.map(({ cells }) => parseNumber(cells[column] ?? '', decimal) ?? NaN);
  const rises = values.length > 1 && values.every((value, n) => (n ? value > values[n - 1] : value === 0));
  return rises ? `${quote(titles[column])} starts at 0 and rises, like a depth and not a thickness` : undefined;
}

/** `level` is the vertical field of a slice, which has no column. A slice may leave the speeds to others of its stack. */
function chosenFields(table: Table, titled: Field[], options: ReadOptions, level?: Field): Chosen {
  const kind: TableKind<Role> = {
    vocabulary: VOCABULARY,
    lacking: (given) => lacking([...given, level?.role, level && given.includes('density') ? 'vs' : undefined]),
    standIns: STAND_INS,
    doubt: (titles) =>
      thicknessDoubt(
        table,
        titles.findIndex(({ role }) => role === 'thickness'),
      ),
  };
  const byTitle = readTitles(table, VOCABULARY).map((title, i) =>
    titled[i].role ? { name: title.name, role: titled[i].role } : title,
  );
  const columns = new Columns(table, options, kind, columnRoles(table, options, kind, byTitle));
  const used = rolesUsed(columns.roles);
  const factorOf = (role: Role): number =>
    role === 'lon' || role === 'lat' ? columns.toDegrees(role) : columns.sign(role);
  const fields = Array.from({ length: tableWidth(table) }, (_, column): Field => {
    const role = used.find((one) => columns.take(one) === column);
    return { ...titled[column], role, factor: role && factorOf(role) };
  });
  return { fields, warnings: columns.warnings() };
}

export const plainTable = (table: Table, options: ReadOptions): RowSource =>
  tableSource(table, 'table', chosenFields(table, (table.titles ?? []).map(fieldTitled), options), options);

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
  const chosen = chosenFields(table, titled, options);
  const vertical = titles[chosen.fields.findIndex(({ role }) => POINT_VERTICALS.some((one) => one === role))];
  return {
    ...tableSource(table, 'geocsv', chosen, options),
    vertical: senseOfPositive(attribute(vertical ?? '', 'positive')),
  };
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
  const { fields, warnings } = chosenFields(table, titled, options, level);
  const stated = parseNumber(header.get('totalpts') ?? '');
  return {
    ...tableSource(table, 'cvm-explorer', { fields: level ? [...fields, level] : fields, warnings }, options),
    vertical: level && role,
    async forEachRow(visit) {
      let [rows, last] = [0, 0];
      const withLevel = (values: Float64Array, line: number): void => {
        values[fields.length] = levelM ?? NaN;
        [rows, last] = [rows + 1, line];
        visit(values, line);
      };
      warnings.push(...(await streamTable(table, options, wantedOf(fields), withLevel, 1)));
      if (level && stated !== undefined && rows < stated)
        throw new InputError(`The file ends after ${rows} of its ${stated} points.`, { file, line: last });
    },
  };
}
