/** Relax's .flt: index, slip, north, east, depth, length, width, strike, dip, rake, from the top corner where the strike starts. */
import { median } from '../../base/extent.ts';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import { metresPer } from '../../base/units.ts';
import { isBlank, isComment } from '../text/cells.ts';
import type { TextFile } from '../text/decode.ts';
import { parseNumber } from '../text/numbers.ts';
import { parseTable, type Table } from '../text/table.ts';
import { splitTitle } from '../text/titles.ts';
import type { SlipContent } from './checks.ts';
import { patchesOfTable } from './slip-table.ts';
import { hasSlipTitles, slipRolesByTitle } from './table-roles.ts';

const ROLES = [undefined, 'slip', 'north', 'east', 'depth', 'length', 'width', 'strike', 'dip', 'rake'] as const;
const COLUMNS = ROLES.map((role) => role ?? 'index').join(', ');
const TITLES =
  /^\S+ (s|slip\S*) (x1|xs|x_?north|north)\S* (x2|ys|y_?east|east)\S* (x3|zs|depth)\S* l\S* w\S* str\S* dip\S* rake\S*$/i;

export const hasRelaxTitles = ({ titles }: Table): boolean =>
  TITLES.test(titles?.map((title) => title.replace(/\s/g, '')).join(' ') ?? '');

/** Ten columns that start with a running index, and have sizes and a dip where Relax puts them. */
export function hasRelaxRows({ rows, decimal }: Table): boolean {
  const values = rows.slice(0, 20).map(({ cells }) => cells.map((cell) => parseNumber(cell, decimal) ?? NaN));
  return values.every(
    (row, i) =>
      row.length === ROLES.length &&
      row[0] === values[0][0] + i &&
      row[5] > 0 &&
      row[6] > 0 &&
      row[8] >= 0 &&
      row[8] <= 180,
  );
}

export function parseRelax(text: TextFile, options: ReadOptions, geometryOnly: boolean): Promise<SlipContent> {
  const table = parseTable(text, options);
  const { file, titles = [], decimal } = table;
  for (const row of table.rows) {
    const noted = row.cells.findIndex((cell, column) => column >= ROLES.length && cell.startsWith('#'));
    if (noted >= 0) row.cells.length = noted;
    if (row.cells.length !== ROLES.length)
      throw new InputError(`The row has ${row.cells.length} values, and a .flt row has 10: ${COLUMNS}.`, {
        file,
        line: row.line,
      });
  }
  // Any comment of ten words passes for titles.
  const titled = hasRelaxTitles(table) || (titles.length === ROLES.length && hasSlipTitles(table));
  if (!titled) table.titles = ['index', ...ROLES.slice(1)] as string[];

  // Relax has no units of its own, so a length without one is like those that have one. Some files are in metres.
  const stated = new Set(table.titles!.slice(2, 7).flatMap((title) => metresPer(splitTitle(title).unit) ?? []));
  const wide = median(table.rows.map(({ cells }) => parseNumber(cells[6], decimal) ?? 0)) >= 500;
  const unit =
    stated.size === 1 && stated.has(1) ? 'm' : wide || stated.size > Number(stated.has(1e3)) ? undefined : 'km';
  const named = /\.flt$/i.test(file) || options.format !== undefined;
  const note = titled
    ? 'The titles are those of Relax, so each row is taken to give the top corner where its strike starts. The option anchor gives another point.'
    : `The columns are taken to be those of a Relax .flt file: ${COLUMNS}. If they are not, give the option format=table.`;
  const commented = titled && table.preamble.every((line) => isComment(line.text) || isBlank(line.text));
  const fixed =
    options.columns === undefined && slipRolesByTitle(table).every((role, column) => !role || role === ROLES[column]);
  const answers = { anchor: 'top-start', 'slip-unit': 'm', ...(unit && { unit }) };
  return patchesOfTable(table, options, geometryOnly, {
    roles: fixed ? ROLES : undefined,
    answers,
    note: named || commented ? undefined : note,
  });
}
