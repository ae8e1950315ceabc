/** The syntax of an .input file: `InputBlock { key = value, value }`, where a value is a number, text, a truth or a box. */
import { InputError, type InputPlace } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { quote } from '../text/decode.ts';
import { evaluateConstant } from './expression.ts';
import type { InputText } from './source.ts';

/** The first and last cell along each axis. */
export interface IndexBox {
  first: number[];
  last: number[];
}

type Value = string | boolean | IndexBox;

interface Named {
  name: string;
  place(): InputPlace;
}

export interface InputEntry extends Named {
  numbers: Float64Array;
  /** The values that are not numbers. */
  others: Value[];
}

export interface InputBlock extends Named {
  entries: Map<string, InputEntry>;
  blocks: Map<string, InputBlock>;
}

const MAX_NESTING = 32;

const NAME = /[A-Za-z_][\w-]*/y;
const NEXT_ITEM = /[A-Za-z_][\w-]*\s*(?:=(?!=)|\{)|\}|$/y;
const TEXT = /"[^"]*"/y;
const TRUTH = /(?:true|false)\b/iy;
const BOX = /\[\s*\([-\d\s,]*\)\s*,\s*\([-\d\s,]*\)\s*\]/y;
const OPERAND = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[A-Za-z_]\w*/y;
const OPERATOR = /[-+*/^?:]|[<>]=?|[=!]=|&&|\|\|/y;
const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/**
 * Reads the run of plain decimals, each before a comma, that makes up nearly all of a table, and gives where it ends.
 * With 15 digits or fewer, one division rounds correctly.
 */
function takePlainNumbers(text: string, start: number, list: { numbers: Float64Array; count: number }): number {
  let whole = 0;
  let digits = 0;
  let point = -1;
  let sign = 1;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) {
      whole = whole * 10 + (code - 48);
      digits++;
    } else if (code === 44 && digits > 0 && digits <= 15) {
      list.numbers[list.count++] = (sign * whole) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
      whole = digits = 0;
      point = -1;
      sign = 1;
      start = at + 1;
    } else if (code === 46 && point < 0) point = digits;
    else if (at === start && code <= 32) start++;
    else if (at === start && code === 45) sign = -1;
    else break;
  }
  return start;
}

export function parseDatabase({ text, placeOf }: InputText, warnings: Message[]): InputBlock {
  // Room for the most numbers that the text could hold. Pages that are never written cost nothing.
  const list = { numbers: new Float64Array(Math.ceil(text.length / 2)), count: 0 };
  let at = 0;

  function fail(reason: string, offset = at): never {
    throw new InputError(reason, placeOf(Math.min(offset, text.trimEnd().length)));
  }

  function expected(what: string): never {
    const found = text.slice(at, at + 41).split(/[\r\n]/)[0];
    fail(
      `Expected ${what}, but ${at < text.length ? `found ${quote(found.trim())}` : 'the file ends. Is it cut short?'}`,
    );
  }

  function skipSpace(): void {
    for (let code = text.charCodeAt(at); code <= 32 || code === 0xa0; code = text.charCodeAt(at)) at++;
  }

  function take(token: RegExp | string): string | undefined {
    skipSpace();
    if (typeof token !== 'string') token.lastIndex = at;
    const found = typeof token === 'string' ? (text[at] === token ? token : undefined) : token.exec(text)?.[0];
    at += found?.length ?? 0;
    return found;
  }

  /** Arithmetic has no end mark: it stops where an operand is not followed by an operator. */
  function takeArithmetic(scopes: InputBlock[]): number {
    const start = at;
    const known = new Map<string, number>();
    for (let depth = 0; ;) {
      while (take('-') ?? take('+'));
      if (take('(')) {
        depth++;
        continue;
      }
      const operand = take(OPERAND) ?? expected('a value');
      const earlier = scopes.findLast(({ entries }) => entries.has(operand))?.entries.get(operand)?.numbers;
      if (earlier?.length === 1) known.set(operand, earlier[0]);
      if (take('(')) {
        depth++;
        continue;
      }
      while (depth > 0 && take(')')) depth--;
      if (!take(OPERATOR) && !(depth > 0 && take(','))) break;
    }
    const written = text.slice(start, at).trim();
    try {
      const value = /^[-+]?[\d.]+(e[-+]?\d+)?$/i.test(written) ? Number(written) : evaluateConstant(written, known);
      if (!Number.isFinite(value)) throw new InputError('it is not finite');
      return value;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return fail(
        `${quote(written)} is not a number: ${error.reason}. Text and expressions go in double quotes.`,
        start,
      );
    }
  }

  function takeValue(scopes: InputBlock[]): Value | number {
    const quoted = take(TEXT);
    if (quoted) return quoted.slice(1, -1);
    if (text[at] === '"') fail('This quotation mark is never closed.');
    const truth = take(TRUTH);
    if (truth) return truth.toLowerCase() === 'true';
    const box = take(BOX);
    if (!box) return takeArithmetic(scopes);
    const [first, last] = box.match(/\([^)]*/g)!.map((corner) => corner.slice(1).split(',').map(Number));
    return { first, last };
  }

  function takeValues(scopes: InputBlock[]): Omit<InputEntry, keyof Named> {
    const first = list.count;
    const others: Value[] = [];
    do {
      at = takePlainNumbers(text, at, list);
      skipSpace();
      NEXT_ITEM.lastIndex = at;
      if (NEXT_ITEM.test(text)) break;
      const value = takeValue(scopes);
      if (typeof value === 'number') list.numbers[list.count++] = value;
      else others.push(value);
    } while (take(','));
    const numbers = list.numbers.subarray(first, list.count);
    return numbers.length + others.length > 0 ? { numbers, others } : expected('a value');
  }

  function takeBlock(named: Named, outer: InputBlock[]): InputBlock {
    if (outer.length > MAX_NESTING) fail(`Blocks are nested more than ${MAX_NESTING} deep, the limit.`);
    const block: InputBlock = { ...named, entries: new Map(), blocks: new Map() };
    const scopes = [...outer, block];
    for (;;) {
      while (take(';'));
      if (outer.length > 0 ? take('}') : at === text.length) return block;
      const start = at;
      const name =
        take(NAME) ??
        expected(outer.length > 0 ? `a comma, a key or the } that closes ${named.name}` : 'the name of a block');
      const item: Named = { name, place: () => placeOf(start) };
      // Finding a line number takes a pass over the file, so a flood of repeats is not itemised.
      if ((block.entries.has(name) || block.blocks.has(name)) && warnings.length < 20) {
        warnings.push({ cause: `${name} is given again on line ${item.place().line}. The later one is used.` });
      }
      if (take('{')) block.blocks.set(name, takeBlock(item, scopes));
      else if (take('=')) block.entries.set(name, { ...item, ...takeValues(scopes) });
      else expected(`= or { after ${quote(name)}`);
    }
  }

  return takeBlock({ name: 'The file', place: () => ({ file: placeOf(0).file }) }, []);
}
