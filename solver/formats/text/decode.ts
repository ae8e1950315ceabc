import { isUtf8 } from 'node:buffer';
import { InputError } from '../../base/input-error.ts';
import { checkCount, LIMITS } from '../limits.ts';
import { encodingNamed, guessCodePage } from './code-pages.ts';

/** Lines count from 1. */
export interface Line {
  number: number;
  text: string;
}

export interface TextFile {
  /** The name for messages. */
  file: string;
  /** Every line, blank or not, without its line end. */
  lines: Line[];
  /** Whether the last line lacks a line end. */
  unended?: boolean;
  /** The code page, if the text is not Unicode and nobody named one. */
  guessedEncoding?: string;
}

/** LF, CRLF, a bare CR, or the CR CR LF that a second conversion to Windows leaves. */
export const LINE_END = /\r{0,2}\n|\r/;

const SAMPLE_BYTES = 4096;

/**
 * The encoding of a file that starts with these bytes, as a TextDecoder label, or undefined if it is not text.
 * Windows-1252 stands for every legacy code page.
 */
export function detectEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes[2] === 0 && bytes[3] === 0 ? undefined : 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const end = sample.findLastIndex((byte) => byte !== 0) + 1;
  const zeros = [0, 0];
  let controls = 0;
  for (let i = 0; i < end; i++) {
    if (sample[i] === 0) zeros[i % 2]++;
    else if (sample[i] < 9 || (sample[i] > 13 && sample[i] < 26)) controls++;
  }
  if (controls > 1 + end / 100 || (end === 0 && bytes.length > 0)) return undefined;
  if (zeros[1] > end / 4 && zeros[0] <= end / 50) return 'utf-16le';
  if (zeros[0] > end / 4 && zeros[1] <= end / 50) return 'utf-16be';
  // Fixed-width exports leave a stray NUL after a name.
  if (zeros[0] + zeros[1] > (controls ? 0 : end / 20)) return undefined;
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  // The head of a file may stop inside a character.
  const lastLead = bytes.subarray(-3).findLastIndex((byte) => byte >= 0xc2 && byte <= 0xf4);
  const whole =
    isUtf8(bytes) || (bytes.length >= SAMPLE_BYTES && lastLead >= 0 && isUtf8(bytes.subarray(0, lastLead - 3)));
  return marked || whole ? 'utf-8' : 'windows-1252';
}

function decode(bytes: Uint8Array, file: string, declared?: string): { text: string; guessedEncoding?: string } {
  const detected = detectEncoding(bytes);
  if (!detected) throw new InputError(`This is ${nameBinary(bytes)}, not a text file.`, { file });
  const legacy = detected === 'windows-1252';
  const named = declared === undefined || /^utf/i.test(declared) ? undefined : encodingNamed(declared);
  const encoding = legacy ? (named ?? guessCodePage(bytes)) : detected;
  // Without `stream`, some releases of Node decode Windows-1252 as Latin-1.
  const text = new TextDecoder(encoding).decode(bytes, { stream: detected !== 'utf-8' });
  // DOS ends a file with Ctrl-Z.
  return {
    text: text.replaceAll('\0', '').replaceAll('\x1a', ''),
    guessedEncoding: legacy && !named ? encoding : undefined,
  };
}

/** The text of a file, without a byte-order mark or padding. `declared` is its code page, if it is not Unicode. */
export const decodeText = (bytes: Uint8Array, file: string, declared?: string): string =>
  decode(bytes, file, declared).text;

function nameBinary(bytes: Uint8Array): string {
  const magic = String.fromCharCode(...bytes.subarray(0, 6));
  if (magic.startsWith('PK')) return 'a zip archive';
  if (magic.startsWith('\xd0\xcf\x11\xe0')) return 'an old or locked Office file (save a workbook as .xlsx or CSV)';
  if (magic === '$MeshF') return 'a Gmsh mesh that was not saved as ASCII';
  if (magic === 'MATLAB') return 'a MATLAB file';
  return 'binary data';
}

export function splitLines(text: string, file: string): TextFile {
  const pieces = text.split(LINE_END, LIMITS.lines + 1);
  checkCount(pieces.length, LIMITS.lines, 'lines', { file });
  const unended = pieces.at(-1) !== '';
  if (!unended) pieces.pop();
  return { file, unended, lines: pieces.map((piece, i) => ({ number: i + 1, text: piece })) };
}

export function decodeLines(bytes: Uint8Array, file: string, declared?: string): TextFile {
  const { text, guessedEncoding } = decode(bytes, file, declared);
  return { ...splitLines(text, file), guessedEncoding };
}

/** A piece of the user's text, short and printable enough for a message. */
export function quote(text: string): string {
  const printable = text.slice(0, 41).replace(/\p{C}/gu, '?');
  return `"${printable.length > 40 ? `${printable.slice(0, 40)}…` : printable}"`;
}
