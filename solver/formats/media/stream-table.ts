/** Reads the numbers of a text table of any length, without holding its text. */
import { open } from 'node:fs/promises';
import { InputError, type ReadOptions } from '../../input-error.ts';
import { checkCount, LIMITS } from '../limits.ts';
import { tableWidth } from '../text/column-roles.ts';
import { decodeLines, detectEncoding, LINE_END, type TextFile } from '../text/decode.ts';
import { readHead } from '../text/file.ts';
import { isMissing, looksNumeric, requireNumber } from '../text/numbers.ts';
import { isBlank, isComment, parseTable, splitRow, type Table } from '../text/table.ts';

const HEAD_BYTES = 1 << 16;
const CHUNK_BYTES = 1 << 18;
const LINE_ENDS = new RegExp(LINE_END, 'g');
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const [TAB, NEWLINE, SPACE, QUOTE, PLUS, MINUS, ZERO, LOWER_E] = [...'\t\n "+-0e'].map((mark) => mark.charCodeAt(0));

/** The whole lines at the start of a file: enough to hold some rows, however long the comments above them. */
export async function readHeadLines(file: string): Promise<TextFile> {
  for (let bytes = HEAD_BYTES; ; bytes *= 4) {
    const head = await readHead(file, bytes);
    const { lines } = decodeLines(head, file);
    if (head.length < bytes) return { file, lines };
    const whole = lines.slice(0, -1);
    if (bytes > 1 << 21 || whole.filter(({ text }) => !isComment(text)).length > 50) return { file, lines: whole };
  }
}

/** The layout and first rows of a table, from its head. Rows of no data would otherwise pass for rows of text. */
export function parseHead({ file, lines }: TextFile, options: ReadOptions): Table {
  const firstRow = lines.findIndex(({ text }) => /^\s*"?[-+.\d]/.test(text) && !isBlank(text));
  const numeric = (text: string): string => text.replace(/(?<![\w/])(?:nan|#?n\/?a|null)\b/gi, '0');
  const head = lines.slice(0, firstRow + 400);
  const table = parseTable(
    { file, lines: head.map((line, k) => (k < firstRow ? line : { ...line, text: numeric(line.text) })) },
    options,
  );
  return table;
}

/**
 * Visits each row from the table's first on. `wanted` names the columns to read, for messages; a cell with no value
 * gives NaN. The array has `spare` more entries than the table has columns.
 */
export async function streamTable(
  table: Table,
  wanted: readonly (string | undefined)[],
  visit: (values: Float64Array, line: number) => void,
  spare = 0,
): Promise<void> {
  const width = tableWidth(table);
  const values = new Float64Array(width + spare);
  const scan = plainRowScanner(table, wanted, values, width);
  const readCarefully = carefulRowReader(table, wanted, values, width);
  const firstLine = table.rows[0].line;
  let line = 0;
  for await (const text of wholeLines(table.file)) {
    for (let from = 0; from < text.length;) {
      const end = text.indexOf('\n', from);
      if (++line >= firstLine && (scan(text, from) || readCarefully(text.slice(from, end), line))) visit(values, line);
      from = end + 1;
    }
  }
}

/** The text of a file in pieces that each end in LF, whatever its own line ends. */
async function* wholeLines(file: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(detectEncoding(await readHead(file)));
  const handle = await open(file);
  try {
    const bytes = new Uint8Array(CHUNK_BYTES);
    for (let rest = '', read = 1; read > 0;) {
      read = (await handle.read(bytes, 0, bytes.length, null)).bytesRead;
      let text = rest + (read ? decoder.decode(bytes.subarray(0, read), { stream: true }) : '\n');
      // The LF that goes with a last CR or two may be in the next piece.
      const held = text.endsWith('\r\r') ? '\r\r' : text.endsWith('\r') ? '\r' : '';
      if (text.includes('\r')) text = text.slice(0, text.length - held.length).replace(LINE_ENDS, '\n');
      const end = text.lastIndexOf('\n') + 1;
      rest = text.slice(end) + held;
      checkCount(rest.length, LIMITS.rowLength, 'characters in a row', { file });
      yield text.slice(0, end);
    }
  } finally {
    await handle.close();
  }
}

/** Reads a row of plain decimals straight from the text. Anything else, good or bad, gives false. */
function plainRowScanner(
  { separator, decimal }: Table,
  wanted: readonly (string | undefined)[],
  values: Float64Array,
  width: number,
): (text: string, from: number) => boolean {
  const point = (decimal === 'comma' ? ',' : '.').charCodeAt(0);
  const cut = separator.charCodeAt(0);
  const padding = cut === TAB ? SPACE : TAB;
  const isWanted = Uint8Array.from({ length: width }, (_, column) => (wanted[column] ? 1 : 0));
  const commentMarks = new Set([...'#%!/'].map((mark) => mark.charCodeAt(0)));
  return (text, from) => {
    let at = from;
    let code = text.charCodeAt(at);
    for (let column = 0; column < width; column++) {
      while (code === SPACE || code === padding) code = text.charCodeAt(++at);
      if (isWanted[column]) {
        const sign = code === MINUS ? -1 : 1;
        if (code === MINUS || code === PLUS) code = text.charCodeAt(++at);
        let [digits, mantissa, power] = [0, 0, 0];
        for (let fraction = 0; ; code = text.charCodeAt(++at)) {
          if (code >= ZERO && code <= ZERO + 9) {
            mantissa = 10 * mantissa + code - ZERO;
            power -= fraction;
            digits++;
          } else if (code === point && !fraction) fraction = 1;
          else break;
        }
        if ((code | 32) === LOWER_E) {
          code = text.charCodeAt(++at);
          const exponentSign = code === MINUS ? -1 : 1;
          if (code === MINUS || code === PLUS) code = text.charCodeAt(++at);
          if (!(code >= ZERO && code <= ZERO + 9)) return false;
          let exponent = 0;
          for (; code >= ZERO && code <= ZERO + 9; code = text.charCodeAt(++at)) exponent = 10 * exponent + code - ZERO;
          power += exponentSign * exponent;
        }
        if (digits === 0 || digits > 24 || Math.abs(power) > 22) return false;
        values[column] = sign * (power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power]);
      } else {
        if (code === NEWLINE || (column === 0 && commentMarks.has(code))) return false;
        for (; code !== cut && code !== NEWLINE && !(cut === SPACE && code === TAB); code = text.charCodeAt(++at))
          if (code === QUOTE) return false;
      }
      const cellEnd = at;
      while (code === SPACE || code === padding) code = text.charCodeAt(++at);
      if (column === width - 1) return code === NEWLINE;
      if (cut === SPACE ? at === cellEnd : code !== cut) return false;
      if (cut !== SPACE) code = text.charCodeAt(++at);
    }
    return false;
  };
}

/** Gives false for a line that is not a row, and refuses a bad one. */
function carefulRowReader(
  { file, separator, decimal, preamble }: Table,
  wanted: readonly (string | undefined)[],
  values: Float64Array,
  width: number,
): (text: string, line: number) => boolean {
  const headings = new Set(preamble.map(({ text }) => splitRow(text, separator).join()));
  const needed = wanted.findLastIndex(Boolean) + 1;
  return (raw, line) => {
    const text = raw
      .replaceAll('\0', '')
      .replaceAll('\x1a', '')
      .replace(/^\uFEFF/, '')
      .replace(/\s[#!]\s.*/, '');
    if (isBlank(text) || isComment(text)) return false;
    const cells = splitRow(text, separator);
    if (!looksNumeric(cells[0] ?? '') && headings.has(cells.join())) return false;
    const short = separator === ' ' ? cells.length < width : text.split(separator).length < needed;
    if (short || cells.length > width)
      throw new InputError(
        `This row has ${cells.length} values where the others have ${width}.${short ? ' Is the file cut short?' : ''}`,
        { file, line },
      );
    wanted.forEach((what, column) => {
      const cell = cells[column] ?? '';
      if (what) values[column] = isMissing(cell) ? NaN : requireNumber(cell, what, { file, line }, decimal);
    });
    return true;
  };
}
