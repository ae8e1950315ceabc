import { InputError } from '../../base/input-error.ts';
import { LINE_END } from './decode.ts';
import { parseNumber } from './numbers.ts';

export type JsonObject = Record<string, unknown>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A member of what should be an object. */
export const member = (value: unknown, key: string): unknown => (isObject(value) ? value[key] : undefined);

export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // Python writes NaN for a missing value.
    const mended = text.replace(/(?<=":\s?)NaN(?=\s*[,}])/g, 'null');
    if (mended !== text) return parseJson(mended, file);
    const { message } = error as Error;
    const position = /end of JSON/.test(message) ? text.length : Number(/position (\d+)/.exec(message)?.[1]);
    const line = Number.isNaN(position) ? undefined : text.slice(0, position).trimEnd().split(LINE_END).length;
    if (position >= text.trimEnd().length)
      throw new InputError('The JSON stops before its end. The file may be cut short.', { file, line });
    throw new InputError(`This is not valid JSON: ${message.replace(/\p{C}+/gu, ' ').replace(/ in JSON at.*/, '')}.`, {
      file,
      line,
    });
  }
}

/** A number, or the text of one. */
export const numberIn = (value: unknown): number | undefined =>
  typeof value === 'number' || typeof value === 'string' ? parseNumber(String(value)) : undefined;
