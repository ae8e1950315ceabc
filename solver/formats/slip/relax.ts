/** Relax's .flt: index, slip, north, east, depth, length, width, strike, dip, rake, from the top corner where the strike starts. */
import { AmbiguousInput, InputError, type ReadOptions } from '../../base/input-error.ts';
import type { TextFile } from '../text/decode.ts';
import { choiceOption, parseNumber } from '../text/numbers.ts';
import { cellNumber, parseTable, type Table } from '../text/table.ts';
import { checked, checkPatchCount, median, type SlipContent } from './checks.ts';

const COLUMNS = [
  'index',
  'slip',
  'north position',
  'east position',
  'depth',
  'length',
  'width',
  'strike',
  'dip',
  'rake',
];
const TITLES = /^\S+ (s|slip\S*) (x1|xs|north)\S* (x2|ys|east)\S* (x3|zs|depth)\S* l\S* w\S* str\S* dip\S* rake\S*$/i;

export const hasRelaxTitles = ({ titles }: Table): boolean =>
  TITLES.test(titles?.map((title) => title.replace(/\s/g, '')).join(' ') ?? '');

/** Ten columns that start with a running index, and have sizes and a dip where Relax puts them. */
export function hasRelaxRows({ rows, decimal }: Table): boolean {
  const values = rows.slice(0, 20).map(({ cells }) => cells.map((cell) => parseNumber(cell, decimal) ?? NaN));
  return values.every(
    (row, i) =>
      row.length === COLUMNS.length &&
      row[0] === values[0][0] + i &&
      row[5] > 0 &&
      row[6] > 0 &&
      row[8] >= 0 &&
      row[8] <= 180,
  );
}

export function parseRelax(text: TextFile, options: ReadOptions): SlipContent {
  const table = parseTable(text, options);
  const { file } = table;
  checkPatchCount(table.rows.length, { file });
  const rows = table.rows.map((row) => {
    const place = { file, line: row.line };
    const noted = row.cells.findIndex((cell, column) => column >= COLUMNS.length && cell.startsWith('#'));
    const count = noted < 0 ? row.cells.length : noted;
    if (count !== COLUMNS.length)
      throw new InputError(`The row has ${count} values, and a .flt row has 10: ${COLUMNS.join(', ')}.`, place);
    return { place, values: COLUMNS.map((what, column) => cellNumber(table, row, column, `the ${what}`)) };
  });

  // Relax has no units of its own, and some files are in metres.
  const unit = choiceOption(options, 'unit', ['km', 'm'], { file });
  if (!unit && median(rows.map(({ values }) => values[6])) >= 500) {
    const choices = [
      { value: 'm', label: 'Metres' },
      { value: 'km', label: 'Kilometres' },
    ];
    throw new AmbiguousInput(
      [{ option: 'unit', prompt: 'The patches are very wide. What is the unit of length?', choices }],
      { file },
    );
  }
  const patches = rows.map(({ place, values }) => {
    const [northKm, eastKm, depthKm, lengthKm, widthKm] = values
      .slice(2, 7)
      .map((value) => (unit === 'm' ? value / 1e3 : value));
    const [slipM, strikeDeg, dipDeg, rakeDeg] = [values[1], ...values.slice(7)];
    const geometry = {
      position: [eastKm, northKm, depthKm],
      anchor: 'top-start',
      lengthKm,
      widthKm,
      strikeDeg,
      dipDeg,
    } as const;
    return checked({ shape: 'rectangle', ...geometry, slipM, rakeDeg, openingM: 0 }, 'local', place);
  });
  const byShapeAlone = !hasRelaxTitles(table) && !/\.flt$/i.test(file) && !options.format;
  const cause = `The columns are taken to be those of a Relax .flt file: ${COLUMNS.join(', ')}. If they are not, give the option format=table.`;
  const warnings = byShapeAlone ? [{ cause }] : [];
  return { coordinates: 'local', patches, warnings };
}
