/** Reads the numbers of a text table of any length, without holding its text. */
import { open } from 'node:fs/promises';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { checkCount, LIMITS } from '../limits.ts';
import { isBlank, isComment, splitRow } from '../text/cells.ts';
import { encodingOption } from '../text/code-pages.ts';
import { decodeLines, detectEncoding, type TextFile } from '../text/decode.ts';
import { readHead, readTextHead, sheetBytes } from '../text/file.ts';
import { isMissing, looksNumeric, requireNumber } from '../text/numbers.ts';
import { commentedRowWarnings, fullRowTest, parseTable, tableWidth, type Table } from '../text/table.ts';

const HEAD_BYTES = 1 << 16;
const CHUNK_BYTES = 1 << 20;
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** An enum, so that the scanner is compiled with the numbers in place. */
const enum Byte {
  Tab = 9,
  Lf = 10,
  Cr = 13,
  Space = 32,
  Quote = 34,
  Plus = 43,
  Minus = 45,
  Zero = 48,
  Nine = 57,
  LowerE = 101,
}

/** The whole lines at the start of a file: enough to hold some rows, however long the comments above them. */
export async function readHeadLines(file: string, options: ReadOptions): Promise<TextFile> {
  for (let bytes = HEAD_BYTES; ; bytes *= 4) {
    const head = await readTextHead(file, options, bytes);
    const { lines } = decodeLines(head, file, encodingOption(options, file));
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
  const filled = head.map((line, k) => (k < firstRow ? line : { ...line, text: numeric(line.text) }));
  // What is lost is known only once the whole table has been read.
  return { ...parseTable({ file, lines: filled }, options), warnings: [] };
}

/**
 * Visits each row from the table's first on. `wanted` names the columns to read, for messages; a cell with no value
 * gives NaN. The array has `spare` more entries than the table has columns. It returns a warning of any rows left out.
 */
export async function streamTable(
  table: Table,
  options: ReadOptions,
  wanted: readonly (string | undefined)[],
  visit: (values: Float64Array, line: number) => void,
  spare = 0,
): Promise<Message[]> {
  const width = tableWidth(table);
  const values = new Float64Array(width + spare);
  const scan = plainRowScanner(table, wanted, values, width);
  const readCarefully = carefulRowReader(table, wanted, values, width);
  const firstLine = table.rows[0].line;
  const sheet = await sheetBytes(table.file, options);
  const encoding = (!sheet && detectEncoding(await readHead(table.file))) || 'utf-8';
  const [isFullRow, commented] = [fullRowTest(table), [] as number[]];
  const decoder = new TextDecoder(encoding.startsWith('utf-16') ? 'utf-8' : encoding);
  let line = 0;
  const readPiece = (bytes: Uint8Array): void => {
    for (let from = 0; from < bytes.length;) {
      let end = ++line < firstLine ? -1 : scan(bytes, from);
      if (end >= 0) visit(values, line);
      else {
        for (end = from; bytes[end] !== Byte.Lf && bytes[end] !== Byte.Cr;) end++;
        const text = decoder.decode(bytes.subarray(from, end));
        if (line >= firstLine && readCarefully(text, line)) visit(values, line);
        else if (isComment(text) && isFullRow(text)) commented.push(line);
      }
      from = pastLineEnd(bytes, end);
    }
  };
  for await (const bytes of sheet ? [sheet] : wholeLines(table.file, encoding)) readPiece(bytes);
  return commentedRowWarnings(commented);
}

/** LF, CRLF, CR CR LF or a bare CR. */
function pastLineEnd(bytes: Uint8Array, at: number): number {
  if (bytes[at] === Byte.Lf) return at + 1;
  if (bytes[at + 1] === Byte.Lf) return at + 2;
  return bytes[at + 1] === Byte.Cr && bytes[at + 2] === Byte.Lf ? at + 3 : at + 1;
}

/** A file in pieces that each finish with a whole line end. UTF-16 becomes UTF-8. */
export async function* wholeLines(file: string, encoding: string): AsyncGenerator<Uint8Array> {
  const wide = encoding.startsWith('utf-16') ? new TextDecoder(encoding) : undefined;
  const handle = await open(file);
  try {
    const chunk = Buffer.alloc(CHUNK_BYTES);
    let rest = Buffer.alloc(0);
    for (let read; (read = (await handle.read(chunk, 0, chunk.length, null)).bytesRead);) {
      const fresh = chunk.subarray(0, read);
      const bytes = Buffer.concat([rest, wide ? Buffer.from(wide.decode(fresh, { stream: true })) : fresh]);
      // The LF that goes with a CR near the end may be in the next chunk.
      const last = Math.max(bytes.lastIndexOf(Byte.Lf), bytes.subarray(0, -2).lastIndexOf(Byte.Cr));
      const end = last < 0 ? 0 : pastLineEnd(bytes, last);
      rest = bytes.subarray(end);
      checkCount(rest.length, LIMITS.rowLength, 'characters in a row', { file });
      yield bytes.subarray(0, end);
    }
    yield Buffer.concat([rest, Buffer.of(Byte.Lf)]);
  } finally {
    await handle.close();
  }
}

/** Reads a row of plain decimals straight from the bytes, and gives its end. Anything else, good or bad, gives −1. */
function plainRowScanner(
  { separator, decimal }: Table,
  wanted: readonly (string | undefined)[],
  values: Float64Array,
  width: number,
): (bytes: Uint8Array, from: number) => number {
  const point = (decimal === 'comma' ? ',' : '.').charCodeAt(0);
  const cut = separator.charCodeAt(0);
  const padding = cut === Byte.Tab ? Byte.Space : Byte.Tab;
  const isWanted = Uint8Array.from({ length: width }, (_, column) => (wanted[column] ? 1 : 0));
  const commentMarks = new Set(Buffer.from('#%!/'));
  return (bytes, at) => {
    let code: number = bytes[at];
    for (let column = 0; ; column++) {
      while (code === Byte.Space || code === padding) code = bytes[++at];
      if (isWanted[column]) {
        const negative = code === Byte.Minus;
        if (negative || code === Byte.Plus) code = bytes[++at];
        const first = at;
        let pointAt = -1;
        let mantissa = 0;
        for (; ; code = bytes[++at]) {
          if (code >= Byte.Zero && code <= Byte.Nine) mantissa = 10 * mantissa + (code - Byte.Zero);
          else if (code === point && pointAt < 0) pointAt = at;
          else break;
        }
        if (at - first < (pointAt < 0 ? 1 : 2) || at - first > 24) return -1;
        let power = pointAt < 0 ? 0 : pointAt + 1 - at;
        if ((code | 32) === Byte.LowerE) {
          code = bytes[++at];
          const sign = code === Byte.Minus ? -1 : 1;
          if (code === Byte.Minus || code === Byte.Plus) code = bytes[++at];
          if (code < Byte.Zero || code > Byte.Nine) return -1;
          let exponent = 0;
          for (; code >= Byte.Zero && code <= Byte.Nine; code = bytes[++at])
            exponent = 10 * exponent + code - Byte.Zero;
          power += sign * exponent;
        }
        if (power < -22 || power > 22) return -1;
        const size = power > 0 ? mantissa * POWERS_OF_TEN[power] : mantissa / POWERS_OF_TEN[0 - power];
        values[column] = negative ? -size : size;
      } else {
        if (code === Byte.Lf || code === Byte.Cr || (column === 0 && commentMarks.has(code))) return -1;
        for (; code !== cut && code >= Byte.Space; code = bytes[++at]) if (code === Byte.Quote) return -1;
      }
      const cellEnd = at;
      while (code === Byte.Space || code === padding) code = bytes[++at];
      if (column === width - 1) return code === Byte.Lf || code === Byte.Cr ? at : -1;
      if (cut === Byte.Space ? at === cellEnd : code !== cut) return -1;
      if (cut !== Byte.Space) code = bytes[++at];
    }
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
