import { InputError, type ReadOptions } from '../../base/input-error.ts';
import { nameSome, type Message } from '../../base/message.ts';
import { checkCount, LIMITS } from '../limits.ts';
import { countNumbers, isBlank, isComment, splitRow, uncommented, type Row, type Separator } from './cells.ts';
import { guessedEncodingNote } from './code-pages.ts';
import type { Line, TextFile } from './decode.ts';
import { findTitles, titlesOverRowNames } from './heading.ts';
import { detectDecimalMark, looksNumeric, requireNumber, type DecimalMark } from './numbers.ts';

/** A table of numbers, perhaps with some columns of text. */
export interface Table {
  file: string;
  separator: Separator;
  decimal: DecimalMark;
  /** Every line above the first row: comments, titles and headings. */
  preamble: Line[];
  /** Column titles, from a heading or a comment. A row of units below them is joined on as "title (unit)". */
  titles?: string[];
  /** Without blank rows, comments, rules and repeats of the heading. */
  rows: Row[];
  /** Of what may have been lost in reading it. */
  warnings: Message[];
}

const SEPARATORS: readonly Separator[] = [';', '\t', '|', ',', ' '];
const SAMPLE_ROWS = 200;
/** The most frequent value, the larger on a tie, and how often it occurs. */
function commonest(values: number[]): { value: number; count: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, count] = [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
  return { value, count };
}

/** The separator that cuts most of these lines into rows of numbers. */
function detectSeparator(texts: readonly string[]): Separator {
  const sample = texts.slice(0, SAMPLE_ROWS).filter((text) => text.length <= LIMITS.rowLength);
  const byBlanks = sample.map((text) => countNumbers(splitRow(text, ' ')));
  const holdsSeveral = (cell: string): boolean => !looksNumeric(cell) && countNumbers(cell.split(/\s+/)) > 1;
  const scores = SEPARATORS.map((separator) => {
    const good = sample
      .map((text) => splitRow(text, separator))
      .filter((cells, i) => countNumbers(cells) > Math.max(1, cells.some(holdsSeveral) ? byBlanks[i] : 0));
    // Tabs may be there for alignment, in which case rows come out ragged and blanks do better.
    return separator === ' ' || separator === '\t' ? commonest(good.map((cells) => cells.length)).count : good.length;
  });
  const best = Math.max(...scores);
  return best > 0 ? SEPARATORS[scores.indexOf(best)] : ' ';
}

/** Cuts lines that are all known to be data, for formats that find their own rows. No cell is empty, so a tab is a blank. */
export function splitRows(lines: readonly Line[], file: string, options: ReadOptions = {}, given?: Separator): Table {
  const detected = detectSeparator(lines.slice(0, SAMPLE_ROWS).map(({ text }) => text));
  const separator = given ?? (detected === '\t' ? ' ' : detected);
  const rows = cutRows(lines, separator, file);
  return { file, separator, decimal: decimalOf(rows, file, options), preamble: [], rows, warnings: [] };
}

function cutRows(lines: readonly Line[], separator: Separator, file: string): Row[] {
  const rows: Row[] = [];
  const leavesQuoteOpen = (text: string): boolean => text.includes('"') && text.split('"').length % 2 === 0;
  for (let i = 0; i < lines.length; i++) {
    let { text } = lines[i];
    const line = lines[i].number;
    checkCount(text.length, LIMITS.rowLength, 'characters in a row', { file, line });
    // A spreadsheet cell may hold line breaks.
    if (leavesQuoteOpen(text) && separator !== ' ' && (text.startsWith('"') || text.includes(`${separator}"`))) {
      const span = lines.slice(i + 1, i + 20).findIndex((next) => leavesQuoteOpen(next.text)) + 1;
      for (const end = i + span; i < end;) text += ` ${lines[++i].text}`;
    }
    rows.push({ line, cells: splitRow(text, separator) });
  }
  return rows;
}

function decimalOf(rows: Row[], file: string, options: ReadOptions): DecimalMark {
  function* cells(): Generator<string> {
    for (const row of rows) yield* row.cells;
  }
  return detectDecimalMark(cells(), { file }, options);
}

/** Finds the separator, the decimal mark, the heading and the rows. The head of a large file serves for all but the rows. */
export function parseTable({ file, lines, guessedEncoding }: TextFile, options: ReadOptions = {}): Table {
  const content = lines.filter(({ text }) => !isBlank(text) && !isComment(text));
  const separator = detectSeparator(content.slice(0, SAMPLE_ROWS).map(({ text }) => text));
  const all = cutRows(content, separator, file);
  const sample = all.slice(0, SAMPLE_ROWS).map(({ cells }) => ({ width: cells.length, numbers: countNumbers(cells) }));
  const numeric = sample.filter(({ numbers }) => numbers > 0);
  if (!numeric.length) throw new InputError('There are no rows of numbers.', { file });
  const wide = numeric.some(({ numbers }) => numbers > 1) ? numeric.filter(({ numbers }) => numbers > 1) : numeric;
  const usual = commonest(wide.map(({ numbers }) => numbers)).value;
  const width = commonest(wide.filter(({ numbers }) => numbers === usual).map((row) => row.width)).value;

  // Rows start below the heading. A damaged first row must stay a row, to be refused, and not pass for a title.
  const firstWhole = sample.findIndex((row) => row.numbers === usual && row.width === width);
  const figures = (i: number): number => all[i].cells.filter((cell) => /^[-+−]?[.,]?\d/.test(cell)).length;
  const heading = sample.findLastIndex((row, i) => i < firstWhole && row.numbers === 0 && 2 * figures(i) < usual);
  const isRow = (cells: number, i: number): boolean =>
    2 * figures(i) >= usual && (cells === width || 2 * figures(i) > cells);
  const first = sample.findIndex((row, i) => i > heading && (i === firstWhole || isRow(row.width, i)));
  const preamble = lines.filter(({ number }) => number < all[first].line);
  const headings = new Set(all.slice(0, first).map(({ cells }) => cells.join()));
  const rows = all
    .slice(first)
    .filter(({ cells }) => !headings.size || looksNumeric(cells[0] ?? '') || !headings.has(cells.join()));
  const titles = findTitles(preamble, separator, width) ?? titlesOverRowNames(preamble, separator, rows);
  const table: Table = {
    file,
    separator,
    decimal: decimalOf(rows, file, options),
    preamble,
    titles,
    rows,
    warnings: [],
  };
  if (guessedEncoding && rows.some(({ cells }) => cells.some((cell) => /[^ -~]/.test(cell))))
    table.warnings.push({ cause: guessedEncodingNote(guessedEncoding) });
  const isFullRow = fullRowTest(table);
  const hidden = lines.filter(({ text }) => isComment(text) && isFullRow(text)).map(({ number }) => number);
  table.warnings.push(...commentedRowWarnings(hidden));
  return table;
}

/** The most frequent number of cells in the first rows, or that of the titles if they are more. */
export function tableWidth({ rows, titles }: Table): number {
  return Math.max(commonest(rows.slice(0, SAMPLE_ROWS).map(({ cells }) => cells.length)).value, titles?.length ?? 0);
}

/** Whether a comment has the shape of the table's rows, as a site named "#7" has, or a row that was switched off. */
export function fullRowTest({ rows: [{ cells: first }], separator }: Table): (comment: string) => boolean {
  const fits = (cells: string[]): boolean =>
    cells.length === first.length && first.every((cell, i) => !looksNumeric(cell) || looksNumeric(cells[i]));
  return (comment) => {
    const bare = uncommented(comment.slice(0, LIMITS.rowLength));
    return first.length > 1 && [bare, comment].some((text) => fits(splitRow(text, separator)));
  };
}

export function commentedRowWarnings(lines: readonly number[]): Message[] {
  if (!lines.length) return [];
  return [
    { cause: `${nameSome('full row', lines)} taken as ${lines.length > 1 ? 'comments' : 'a comment'}, and left out.` },
  ];
}

/** A spreadsheet's row of totals would read as one more patch or point. */
export function refuseTotals({ file, rows }: Table): void {
  const last = rows[rows.length - 1];
  if (last.cells.some((cell) => /^(?:(?:grand |sub)?totals?|sum|average):?$/i.test(cell)))
    throw new InputError('The last row is a total, not data. Remove it.', { file, line: last.line });
}

/** The number in a cell. `what` names it in the message, such as "the dip". */
export function cellNumber(table: Table, row: Row, column: number, what: string): number {
  return requireNumber(row.cells[column], what, { file: table.file, line: row.line }, table.decimal);
}
