import { AmbiguousInput, InputError, type InputPlace, type ReadOptions } from '../../base/input-error.ts';
import { quote } from './decode.ts';

/** The decimal mark of a file. Where it is known, the other mark may group thousands. */
export type DecimalMark = 'point' | 'comma';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:[,'’\s]\d{3})+(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:[.'’\s]\d{3})+(?:,\d*)?$/,
};

/**
 * A finite number, or undefined. Unlike `Number` and `parseFloat` it refuses blanks, hexadecimal and trailing text.
 * It takes Fortran's D exponents and a typographic minus.
 */
export function parseNumber(token: string, decimal?: DecimalMark): number | undefined {
  let text = token;
  if (decimal === 'comma' || !PLAIN.test(text)) {
    text = text
      .trim()
      .replace(/[−–‐‑﹣－]/g, '-')
      .replace(/d/i, 'e');
    if (decimal && GROUPED[decimal].test(text)) text = text.replace(decimal === 'point' ? /[,'’\s]/g : /[.'’\s]/g, '');
    if (decimal === 'comma') text = text.replace(',', '.');
    if (!PLAIN.test(text)) return undefined;
  }
  const value = Number(text);
  // Adding zero turns -0 into 0.
  return Number.isFinite(value) ? value + 0 : undefined;
}

/** Whether this is a number under either decimal mark. */
export const looksNumeric = (token: string): boolean =>
  (parseNumber(token, 'point') ?? parseNumber(token, 'comma')) !== undefined;

/** Whether a cell says that it has no value. */
export const isMissing = (token: string): boolean => /^(?:|-+|[+-]?nan|#?n\/?a|null|none)$/i.test(token.trim());

/** `what` names the value in the message, such as "the dip". */
export function requireNumber(
  token: string | undefined,
  what: string,
  place: InputPlace,
  decimal?: DecimalMark,
): number {
  const value = token === undefined ? undefined : parseNumber(token, decimal);
  if (value !== undefined) return value;
  throw new InputError(`Expected a number for ${what}, but found ${token ? quote(token) : 'nothing'}.`, place);
}

/** The mark that these cells use. If all they hold is the like of "1,234", the option `decimal` must say. */
export function detectDecimalMark(cells: Iterable<string>, place: InputPlace, options: ReadOptions = {}): DecimalMark {
  const given = choiceOption(options, 'decimal', ['point', 'comma'], place);
  if (given) return given;
  const votes = { point: 0, comma: 0 };
  let doubtful: string | undefined;
  for (const cell of cells) {
    if (!cell.includes(',') && !cell.includes('.')) continue;
    const [point, comma] = [parseNumber(cell, 'point'), parseNumber(cell, 'comma')];
    if (point === undefined) votes.comma += comma === undefined ? 0 : 1;
    else if (comma === undefined || (comma === point && cell.includes('.'))) votes.point++;
    else if (cell.includes(',')) doubtful ??= cell;
    if (votes.point + votes.comma >= 1000) break;
  }
  if (votes.comma > votes.point) return 'comma';
  if (votes.point > 0 || doubtful === undefined) return 'point';
  const choices = [
    { value: 'comma', label: 'A decimal comma' },
    { value: 'point', label: 'A thousands separator' },
  ];
  throw new AmbiguousInput([{ option: 'decimal', prompt: `What is the comma in ${quote(doubtful)}?`, choices }], place);
}

/** A read option that must be one of a few words, in any letter case. */
export function choiceOption<Choice extends string>(
  options: ReadOptions,
  name: string,
  choices: readonly Choice[],
  place: InputPlace,
): Choice | undefined {
  if (options[name] === undefined) return undefined;
  const choice = choices.find((word) => word.toLowerCase() === options[name].trim().toLowerCase());
  if (choice) return choice;
  throw new InputError(`The option ${name} is ${quote(options[name])}; choose from ${choices.join(', ')}.`, place);
}

export function numberOption(options: ReadOptions, name: string, place: InputPlace): number | undefined {
  return options[name] === undefined ? undefined : requireNumber(options[name], `the option ${name}`, place);
}
