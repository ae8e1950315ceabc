/** A table's columns by role, each with the unit and the sign that its title gives it. */
import { AmbiguousInput, InputError, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { unitScale, type Dimension } from '../../base/units.ts';
import { plainChoices } from '../questions.ts';
import { type Row } from './cells.ts';
import { columnRoles, type Roles, type TableKind } from './column-roles.ts';
import { quote } from './decode.ts';
import { isFillValue, noDataOption } from './no-data.ts';
import { choiceOption, isMissing, looksNumeric, parseNumber } from './numbers.ts';
import { cellNumber, tableWidth, type Table } from './table.ts';
import { isMeantAsUnit, splitTitle } from './titles.ts';
import { INDEX_TITLE, readTitle, signOf, type Vocabulary } from './vocabulary.ts';

/** Gives one value of each row. */
export type ColumnReader = (row: Row) => number;

const ROWS_SAMPLED = 200;
const TITLES_NAMED = 8;
/** Another language's word for a side, or a degree sign that a wrong code page has run into the letter after it. */
const UNKNOWN_SIDE = /(?![ -~])[\p{L}\ufffd]|\b(?:o|oeste|ouest|ovest|sur|s[uü]d|sul)\b/iu;
const HEMISPHERES = {
  lon: { option: 'longitudes', sides: ['east', 'west'] },
  lat: { option: 'latitudes', sides: ['north', 'south'] },
} as const;

/** What turns the unit in an option into km, km/s, g/cm³, GPa or degrees. */
export function unitOption(options: ReadOptions, name: string, dimension: Dimension, file: string): number | undefined {
  const given = options[name];
  const scale = unitScale(given, dimension);
  if (given === undefined || scale !== undefined) return scale;
  throw new InputError(`The option ${name} is ${quote(given)}, which is no unit of ${dimension}.`, { file });
}

/** Remembers which columns were asked for, so that it can name those that were not. */
export class Columns<Role extends string> {
  readonly table: Table;
  readonly roles: Roles<Role>;
  private readonly options: ReadOptions;
  private readonly vocabulary: Vocabulary<Role>;
  private readonly used = new Set<number>();
  private readonly notes = new Map<string, Message>();

  /** `roles` is for a format that fixes its columns, or that says more of them than their titles do. */
  constructor(table: Table, options: ReadOptions, kind: TableKind<Role>, roles = columnRoles(table, options, kind)) {
    this.table = table;
    this.options = options;
    this.vocabulary = kind.vocabulary;
    this.roles = roles;
  }

  has = (role: Role): boolean => this.roles.includes(role);

  title = (role: Role): string => this.table.titles?.[this.roles.indexOf(role)] ?? '';

  unit = (role: Role): string | undefined => readTitle(this.title(role), this.vocabulary).unit;

  /** The column's place in a row, or −1. From now on it counts as used. */
  take(role: Role): number {
    const column = this.roles.indexOf(role);
    this.used.add(column);
    return column;
  }

  /** What turns a column into km, km/s, g/cm³ or GPa: by the option if that is given, or else by its title. */
  scale(role: Role, dimension: Dimension, option?: string): number | undefined {
    const titled = unitScale(this.unit(role), dimension);
    const given = option === undefined ? undefined : unitOption(this.options, option, dimension, this.table.file);
    if (given && titled && given !== titled) this.noteOverruled(role, option!);
    return given ?? titled;
  }

  noteOverruled(role: Role, option: string): void {
    this.note(`The option ${option} overrules the unit in the title ${quote(this.title(role))}.`);
  }

  /** What turns a column of angles into degrees, with longitudes positive east and latitudes positive north. */
  toDegrees(role: Role): number {
    const unit = this.unit(role);
    const titled = unitScale(unit, 'angle');
    const unknown = titled === undefined && (isMeantAsUnit(unit) || unitScale(unit, 'length') !== undefined);
    const hemisphere = /^(lon|lat)\d?$/.exec(role)?.[1] as keyof typeof HEMISPHERES | undefined;
    const scale = unknown
      ? unitScale(this.answer(role, 'angle-unit', ['deg', 'rad'], 'What is the unit of'), 'angle')
      : titled;
    return (scale ?? 1) * (hemisphere ? this.hemisphereSign(role, hemisphere) : 1);
  }

  /** −1 if the title says that the column counts the other way. */
  sign(role: Role): number {
    const sign = signOf(this.vocabulary[role], this.title(role));
    if (sign) return sign;
    const reason = `The title ${quote(this.title(role))} does not make clear which way is positive.`;
    throw new InputError(`${reason} End it with the like of "(positive up)".`, { file: this.table.file });
  }

  /** Under "Lon (°W)", some write 72.5 and others −72.5 for the same place. */
  private hemisphereSign(role: Role, axis: keyof typeof HEMISPHERES): number {
    const { option, sides } = HEMISPHERES[axis];
    const { rows, decimal } = this.table;
    const column = this.roles.indexOf(role);
    const negative = ({ cells }: Row): boolean => (parseNumber(cells[column] ?? '', decimal) ?? 0) < 0;
    const sign = signOf(this.vocabulary[role], this.title(role));
    const signed = rows.some(negative);
    const letterOf = ({ cells }: Row): string | undefined => cells[column + 1]?.toLowerCase();
    const [hasOwn, hasOther] = sides.map(
      ([letter]) =>
        (row: Row) =>
          letterOf(row) === letter,
    );
    const lettered = rows.every((row) => hasOwn(row) || hasOther(row)) && rows.some(hasOther);
    if (lettered && rows.some(hasOwn) && !signed) {
      const reason = `The hemispheres of ${quote(this.title(role) || role)} are in a column of their own.`;
      throw new InputError(`${reason} Write ${sides[1]} as negative values.`, { file: this.table.file });
    }
    const clear = signed ? sign === 1 : sign && !lettered && !UNKNOWN_SIDE.test(this.unit(role) ?? '');
    if (clear && this.options[option] === undefined) return sign!;
    const ask = `${signed ? 'Some values are negative. ' : ''}Which way is positive in`;
    return this.answer(role, option, sides, ask) === sides[0] ? 1 : -1;
  }

  private answer<Choice extends string>(role: Role, option: string, values: readonly Choice[], ask: string): Choice {
    const { file } = this.table;
    const given = choiceOption(this.options, option, values, { file });
    if (given) return given;
    const choices = plainChoices(values);
    throw new AmbiguousInput([{ option, prompt: `${ask} the column ${quote(this.title(role))}?`, choices }], { file });
  }

  text(role: Role): (row: Row) => string {
    const column = this.take(role);
    return ({ cells }) => cells[column] ?? '';
  }

  /** NaN where there is no such column, the cell is blank, or it holds the value of the option `no-data`. */
  optional(role: Role, factor = 1): ColumnReader {
    const column = this.take(role);
    if (column < 0) return () => NaN;
    const noData = noDataOption(this.options, this.table.file);
    const what = this.title(role) || role;
    return (row) => {
      if (isMissing(row.cells[column] ?? '')) return NaN;
      const value = cellNumber(this.table, row, column, what);
      // Adding zero turns -0 into 0.
      return value === noData ? NaN : value * factor + 0;
    };
  }

  /** Refuses a row that has no value. */
  required(role: Role, factor = 1): ColumnReader {
    const read = this.optional(role, factor);
    const what = this.title(role) || role;
    return (row) => {
      const value = read(row);
      if (!Number.isNaN(value)) return value;
      cellNumber(this.table, row, this.roles.indexOf(role), what);
      throw new InputError(`This row has no data for ${what}.`, { file: this.table.file, line: row.line });
    };
  }

  /** The first value of a row, among these roles, that looks like a mark for no data which nobody declared. */
  fillValueIn(roles: readonly Role[]): (row: Row) => number | undefined {
    const columns = roles.map((role) => this.roles.indexOf(role)).filter((column) => column >= 0);
    const noData = noDataOption(this.options, this.table.file);
    return ({ cells }) => {
      for (const column of columns) {
        const value = parseNumber(cells[column] ?? '', this.table.decimal);
        if (value !== undefined && value !== noData && isFillValue(value)) return value;
      }
      return undefined;
    };
  }

  note(cause: string): void {
    this.notes.set(cause, { cause });
  }

  /** Call it last: it names the columns of numbers that nothing has taken, unless the user chose to skip them. */
  warnings(othersAreKept = false): Message[] {
    const { table, roles, options } = this;
    const rows = table.rows.slice(0, ROWS_SAMPLED);
    const given = options.columns === undefined ? 0 : roles.length;
    const dropped = Array.from({ length: othersAreKept ? 0 : tableWidth(table) }, (_, column) => column)
      .filter((column) => !this.used.has(column) && (column >= given || roles[column]))
      .filter((column) => !table.titles || !INDEX_TITLE.test(splitTitle(table.titles[column] ?? '?').name))
      .filter((column) => {
        const filled = rows.map(({ cells }) => cells[column] ?? '').filter((cell) => !isMissing(cell));
        return filled.length > 0 && filled.every(looksNumeric);
      })
      .map((column) => (table.titles?.[column] ? quote(table.titles[column]) : `number ${column + 1}`));
    const list = dropped.slice(0, TITLES_NAMED).join(', ') + (dropped.length > TITLES_NAMED ? ' and more' : '');
    const cause = dropped.length > 1 ? `The columns ${list} are not used.` : `The column ${list} is not used.`;
    return [...table.warnings, ...this.notes.values(), ...(dropped.length ? [{ cause }] : [])];
  }
}
