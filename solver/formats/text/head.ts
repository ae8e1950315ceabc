import { InputError } from '../../input-error.ts';
import { decodeText, detectEncoding, splitLines, type TextFile } from './decode.ts';
import { readHead } from './file.ts';
import { parseTable, type Table } from './table.ts';

const HEAD_BYTES = 1 << 16;

/** The start of a file, in the forms that telling its format needs. A binary file has no text and no lines. */
export interface Head extends TextFile {
  bytes: Uint8Array;
  text: string;
  /** If it holds rows of numbers. */
  table?: Table;
}

export async function peek(file: string): Promise<Head> {
  const bytes = await readHead(file, HEAD_BYTES);
  const text = detectEncoding(bytes) ? decodeText(bytes, file) : '';
  const { lines } = splitLines(text, file);
  if (bytes.length === HEAD_BYTES && lines.length > 1) lines.pop();
  const head = { file, bytes, text, lines };
  if (/^\s*[{<]/.test(text)) return head;
  try {
    return {
      ...head,
      table: parseTable(head, { decimal: /\d\.\d/.test(text) && !text.includes(';') ? 'point' : 'comma' }),
    };
  } catch (error) {
    if (error instanceof InputError) return head;
    throw error;
  }
}
