/** One line of a table: whether it is a row, and its cells. */
import { looksNumeric } from './numbers.ts';

/** A space stands for any run of blanks. */
export type Separator = ';' | '\t' | '|' | ',' | ' ';

export interface Row {
  line: number;
  /** Trimmed and unquoted. Empty cells at the end are dropped. */
  cells: string[];
}

/** A spreadsheet's error values begin with # too, and are bad cells. */
const COMMENT_MARK = /^\s*"?(?!#(?:N\/A\b|DIV\/0!|(?:VALUE|REF|NUM|NULL)!|NAME\?))(?:[#%!]+|\/\/)/;

export const isComment = (text: string): boolean => COMMENT_MARK.test(text);

/** Nothing but blanks, separators or a rule such as `-----`. */
export const isBlank = (text: string): boolean => !/[^\s,;|"=_*+`-]/.test(text);

export function splitRow(text: string, separator: Separator): string[] {
  let cells: string[];
  if (text.includes('"')) cells = splitQuoted(text, separator);
  else if (separator === ' ') cells = text.trim().split(/\s+/);
  else cells = text.split(separator).map((cell) => cell.trim());
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

function splitQuoted(text: string, separator: Separator): string[] {
  const cells: string[] = [];
  let cell = '';
  let state: 'start' | 'bare' | 'quoted' = 'start';
  for (let i = 0; i < text.length; i++) {
    const blank = /\s/.test(text[i]);
    if (state === 'quoted') {
      if (text[i] !== '"') cell += text[i];
      else if (text[i + 1] === '"') cell += text[i++];
      else state = 'bare';
    } else if (separator === ' ' ? blank && state === 'bare' : text[i] === separator) {
      cells.push(cell.trim());
      [cell, state] = ['', 'start'];
    } else if (state === 'start' && text[i] === '"') state = 'quoted';
    else if (state === 'bare' || !blank) [cell, state] = [cell + text[i], 'bare'];
  }
  return [...cells, cell.trim()];
}

export const countNumbers = (cells: string[]): number => cells.filter(looksNumeric).length;

/** A comment's text. If the whole of it was quoted, the quote stays. */
export const uncommented = (text: string): string =>
  text.replace(COMMENT_MARK, (mark) => (mark.includes('"') ? '"' : ''));
