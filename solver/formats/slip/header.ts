import type { Line } from '../text/decode.ts';
import { parseNumber } from '../text/numbers.ts';

/** The number in the first `KEY = value` of these lines. `key` is a pattern, and a unit may be glued to the value. */
export function headerNumber(lines: readonly Line[], key: string): number | undefined {
  const pattern = new RegExp(`(?<![a-z0-9])${key}\\s*=\\s*([-+−]?[.,]?\\d+(?:[.,]\\d*)?(?:[ed][-+]?\\d+)?)?`, 'i');
  for (const { text } of lines) {
    const match = pattern.exec(text.slice(0, 1000));
    if (match) return parseNumber((match[1] ?? '').replace(',', '.'));
  }
  return undefined;
}

/** Cuts lines into blocks, each beginning at a line that matches. What comes before the first is the header. */
export function splitBlocks(lines: readonly Line[], start: RegExp): { header: Line[]; blocks: Line[][] } {
  const parts: Line[][] = [[]];
  for (const line of lines) {
    if (start.test(line.text)) parts.push([]);
    parts[parts.length - 1].push(line);
  }
  return { header: parts[0], blocks: parts.slice(1) };
}

/** The words of a line, whatever separates them. */
export const wordsOf = (text: string): string[] => text.split(/[\s,;"%#]+/).filter(Boolean);

/** A number of a SRCMOD header, in which 999 and -999 stand for unknown. */
export function known(lines: readonly Line[], key: string): number | undefined {
  const value = headerNumber(lines, key);
  return value !== undefined && Math.abs(value) !== 999 ? value : undefined;
}

/** The magnitude that comments state, as in "the Mw 7.6 earthquake", if they state only one. */
export function magnitudeIn(lines: readonly Line[]): number | undefined {
  const found = lines
    .slice(0, 200)
    .flatMap(({ text }) => [...text.slice(0, 1000).matchAll(/\bM_?w\s*[=:]?\s*(\d\.\d+)\b/gi)]);
  const distinct = new Set(found.map(([, mw]) => Number(mw)));
  return distinct.size === 1 ? [...distinct][0] : undefined;
}
