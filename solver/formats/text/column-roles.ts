/** Which column of a table holds what: by its titles, by the option `columns`, or else by asking. */
import { AmbiguousInput, InputError, type ReadOptions } from '../../base/input-error.ts';
import { quote } from './decode.ts';
import { splitList } from './list.ts';
import { tableWidth, type Table } from './table.ts';
import { readTitle, type Titled, type Vocabulary } from './vocabulary.ts';

export type Roles<Role> = readonly (Role | undefined)[];

/** One kind of table. */
export interface TableKind<Role extends string> {
  vocabulary: Vocabulary<Role>;
  /** What is wrong with a set of roles, if anything. */
  lacking(roles: Roles<Role>): string | undefined;
  /** Roles that serve as well as this one, so that a column which only resembles it is not needed. */
  standIns?: Partial<Record<Role, readonly Role[]>>;
  /** What else the titles leave in doubt. */
  doubt?(titled: readonly Titled<Role>[]): string | undefined;
}

/** Projected coordinates go by either pair of words. */
const SYNONYMS: Record<string, string> = { x: 'easting', y: 'northing', easting: 'x', northing: 'y' };

/** The first of these pairs that the roles hold. */
export const pairAmong = <Role, Pair extends readonly Role[]>(
  pairs: readonly Pair[],
  roles: Roles<Role>,
): Pair | undefined => pairs.find((pair) => pair.every((role) => roles.includes(role)));

export const readTitles = <Role extends string>({ titles = [] }: Table, vocabulary: Vocabulary<Role>): Titled<Role>[] =>
  titles.map((title) => readTitle(title, vocabulary));

export const rolesByTitle = <Role extends string>(table: Table, vocabulary: Vocabulary<Role>): Roles<Role> =>
  readTitles(table, vocabulary).map(({ role }) => role);

/** The role of each column. A column is never passed over if its title resembles a role that no other column has. */
export function columnRoles<Role extends string>(
  table: Table,
  options: ReadOptions,
  kind: TableKind<Role>,
  titled = readTitles(table, kind.vocabulary),
): Roles<Role> {
  const { vocabulary, standIns } = kind;
  const place = { file: table.file };
  const width = tableWidth(table);
  const problem = (roles: Roles<Role>): string | undefined => {
    const twice = roles.find((role, column) => role && roles.indexOf(role) !== column);
    return twice ? `${twice} is there twice` : kind.lacking(roles);
  };
  if (options.columns !== undefined) {
    const roles = splitList(options.columns).map((word) => roleNamed(word.toLowerCase(), vocabulary, table.file));
    const reason = roles.findLastIndex(Boolean) >= width ? `the table has only ${width} columns` : problem(roles);
    if (reason) throw new InputError(`The option columns cannot be used: ${reason}.`, place);
    return roles;
  }

  const sure = titled.map(({ role }) => role);
  const suggested = [...sure];
  titled.forEach(({ likely }, column) => {
    if (likely && ![likely, ...(standIns?.[likely] ?? [])].some((role) => suggested.includes(role)))
      suggested[column] = likely;
  });
  const unsure = table.titles?.find((_, column) => suggested[column] !== sure[column]);
  const reason = unsure ? `the meaning of ${quote(unsure)} is not certain` : (problem(sure) ?? kind.doubt?.(titled));
  if (!reason) return sure;
  const columns = {
    titles: table.titles ?? Array.from({ length: width }, (_, column) => `Column ${column + 1}`),
    rows: table.rows.slice(0, 8).map(({ cells }) => cells),
    roles: (Object.keys(vocabulary) as Role[]).map((value) => ({ value, label: vocabulary[value].label })),
    suggested: Array.from({ length: width }, (_, column) => suggested[column] ?? '-'),
  };
  const why = table.titles ? `Going by the titles, ${reason}.` : 'The columns have no titles.';
  const prompt = `${why} What is in each of the ${width} columns?`;
  throw new AmbiguousInput([{ option: 'columns', prompt, columns }], place);
}

function roleNamed<Role extends string>(word: string, vocabulary: Vocabulary<Role>, file: string): Role | undefined {
  if (word === '-' || word === '') return undefined;
  const role = [word, SYNONYMS[word]].find((name) => Object.hasOwn(vocabulary, name));
  if (role) return role as Role;
  const known = Object.keys(vocabulary).join(', ');
  throw new InputError(`The option columns names ${quote(word)}; choose from ${known}, or - to skip one.`, { file });
}
