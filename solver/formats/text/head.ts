import { InputError, type ReadOptions } from '../../base/input-error.ts';
import { type Row } from './cells.ts';
import { encodingOption } from './code-pages.ts';
import { decodeText, detectEncoding, splitLines, type TextFile } from './decode.ts';
import { readTextHead } from './file.ts';
import { looksNumeric } from './numbers.ts';
import { parseTable, type Table } from './table.ts';

const HEAD_BYTES = 1 << 16;

/** The start of a file, in the forms that telling its format needs. A binary file has no text and no lines. */
export interface Head extends TextFile {
  bytes: Uint8Array;
  text: string;
  /** If it holds rows of numbers. */
  table?: Table;
}

export async function peek(file: string, options: ReadOptions = {}): Promise<Head> {
  const bytes = await readTextHead(file, options, HEAD_BYTES);
  const text = detectEncoding(bytes) ? decodeText(bytes, file, encodingOption(options, file)) : '';
  const { lines } = splitLines(text, file);
  if (bytes.length === HEAD_BYTES && lines.length > 1) lines.pop();
  const head = { file, bytes, text, lines };
  if (/^\s*[{<]/.test(text)) return head;
  // Which mark a doubtful comma is matters only when the file is read.
  return { ...head, table: tableIn(head, {}) ?? tableIn(head, { decimal: 'comma' }) };
}

const isNumeric = ({ cells }: Row): boolean => cells.filter(looksNumeric).length >= Math.max(2, cells.length / 8);

function tableIn(head: TextFile, options: ReadOptions): Table | undefined {
  try {
    const table = parseTable(head, options);
    const sample = table.rows.slice(0, 100);
    // Prose has numbers too, but not in most of its lines.
    return 2 * sample.filter(isNumeric).length >= sample.length ? table : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
