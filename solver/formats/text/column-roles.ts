import { AmbiguousInput, InputError, type ReadOptions } from '../../base/input-error.ts';
import { quote } from './decode.ts';
import { splitList } from './list.ts';
import { commonest, type Table } from './table.ts';

/** The most frequent number of cells in the first rows, or that of the titles if they are more. */
export function tableWidth({ rows, titles }: Table): number {
  return Math.max(commonest(rows.slice(0, 200).map(({ cells }) => cells.length)).value, titles?.length ?? 0);
}

/**
 * The role of each column: from the option `columns`, or else from `byTitle` if that is enough. Otherwise the user is
 * asked. `lacking` says what is wrong with a set of roles, if anything.
 */
export function columnRoles<Role extends string>(
  table: Table,
  options: ReadOptions,
  labels: Record<Role, string>,
  byTitle: (Role | undefined)[],
  lacking: (roles: (Role | undefined)[]) => string | undefined,
): (Role | undefined)[] {
  const place = { file: table.file };
  const width = tableWidth(table);
  const problem = (roles: (Role | undefined)[]): string | undefined => {
    const twice = roles.find((role, column) => role && roles.indexOf(role) !== column);
    return twice ? `${twice} is there twice` : lacking(roles);
  };
  if (options.columns === undefined) {
    if (!problem(byTitle)) return byTitle;
    const columns = {
      titles: table.titles ?? Array.from({ length: width }, (_, column) => `Column ${column + 1}`),
      rows: table.rows.slice(0, 8).map(({ cells }) => cells),
      roles: Object.entries<string>(labels).map(([value, label]) => ({ value, label })),
      suggested: Array.from({ length: width }, (_, column) => byTitle[column] ?? '-'),
    };
    const why = table.titles ? `Going by the titles, ${problem(byTitle)}.` : 'The columns have no titles.';
    throw new AmbiguousInput(
      [{ option: 'columns', prompt: `${why} What is in each of the ${width} columns?`, columns }],
      place,
    );
  }
  const roles = splitList(options.columns).map((given) => {
    const word = given.toLowerCase();
    if (word === '-' || word === '') return undefined;
    if (Object.hasOwn(labels, word)) return word as Role;
    const known = Object.keys(labels).join(', ');
    throw new InputError(`The option columns names ${quote(word)}; choose from ${known}, or - to skip one.`, place);
  });
  const beyond = roles.findLastIndex(Boolean) >= width ? `the table has only ${width} columns` : undefined;
  const reason = beyond ?? problem(roles);
  if (reason) throw new InputError(`The option columns cannot be used: ${reason}.`, place);
  return roles;
}
