/** The text of an .input file, with comments blanked and `#include` lines replaced by their files. */
import { InputError, type InputPlace } from '../../base/input-error.ts';
import { checkCount, checkSize, LIMITS } from '../limits.ts';
import { namedFile } from '../named-file.ts';
import { decodeText, LINE_END } from '../text/decode.ts';
import { readInputBytes } from '../text/file.ts';

export interface InputText {
  text: string;
  /** The main file, then those included. */
  files: string[];
  placeOf(offset: number): InputPlace;
}

const MAX_INCLUDE_DEPTH = 16;
const MAX_INCLUDES = 1000;

const STRING_COMMENT_OR_INCLUDE = /"[^"]*"|\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)|#[ \t]*include[ \t]*"([^"\r\n]*)"/g;

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split(LINE_END).length;

export async function readSource(path: string): Promise<InputText> {
  const files: string[] = [];
  const pieces: { start: number; file: string; whole: string; from: number }[] = [];
  let text = '';
  let bytesRead = 0;

  async function append(file: string, depth: number, includedAt?: () => InputPlace): Promise<void> {
    const bytes = await readInputBytes(file).catch((error: unknown) => {
      if (!includedAt || !(error instanceof InputError)) throw error;
      throw new InputError(`The included file ${file} cannot be read. ${error.reason}`, includedAt());
    });
    checkSize((bytesRead += bytes.length), LIMITS.fileBytes, 'The file, with all that it includes,', { file: path });
    checkCount(files.push(file) - 1, MAX_INCLUDES, 'included files', { file: path });
    const whole = decodeText(bytes, file);
    let from = 0;
    const keep = (end: number): void => {
      pieces.push({ start: text.length, file, whole, from });
      text += `${whole.slice(from, end)} `;
    };
    for (const { 0: found, 1: included, index } of whole.matchAll(STRING_COMMENT_OR_INCLUDE)) {
      if (found[0] === '"') continue;
      const place = (): InputPlace => ({ file, line: lineAt(whole, index) });
      if (found.startsWith('/*') && !found.endsWith('*/'))
        throw new InputError('This comment is never closed.', place());
      keep(index);
      from = index + found.length;
      if (included === undefined) continue;
      if (depth === MAX_INCLUDE_DEPTH) {
        throw new InputError(
          `Includes are nested more than ${depth} deep, the limit. Does a file include itself?`,
          place(),
        );
      }
      const name = included.replaceAll('\\', '/');
      await append(namedFile(file, name, place), depth + 1, place);
    }
    keep(whole.length);
  }

  await append(path, 0);
  return {
    text,
    files: [...new Set(files)],
    placeOf(offset) {
      const { start, file, whole, from } = pieces.findLast((piece) => piece.start <= offset)!;
      return { file, line: lineAt(whole, from + offset - start) };
    },
  };
}
