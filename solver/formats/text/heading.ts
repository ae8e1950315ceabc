/** Finds the titles of a table's columns among the lines above its first row. */
import { isUnit, plainWord, unitScale } from '../../base/units.ts';
import { countNumbers, isBlank, isComment, splitRow, uncommented, type Row, type Separator } from './cells.ts';
import type { Line } from './decode.ts';
import { splitTitle } from './titles.ts';
import { INDEX_TITLE } from './vocabulary.ts';

const LINES_SEARCHED = 200;
const UNIT =
  /^[[(]?(?:|-|[°º][NESW]?|deg\w*(?: [NESW])?|rad\w*|ft|[kcm]?m|[kcm]?m\/s(?:ec)?|k?g\/\S+|[GMk]?Pa|s)[\])]?$/i;

/** R writes a name at the start of each row, by default its number, and no title above those. */
export function titlesOverRowNames(preamble: Line[], separator: Separator, rows: Row[]): string[] | undefined {
  const heading = preamble.filter(({ text }) => !isComment(text));
  const titles = findTitles(heading, separator, rows[0].cells.length - 1);
  // Under a title such as "id", the numbers are a column of their own, and it is the last title that is missing.
  if (!titles || INDEX_TITLE.test(splitTitle(titles[0]).name)) return undefined;
  const numbered = rows.every(
    ({ cells }, i) => /^\d+$/.test(cells[0]) && (i === 0 || +cells[0] > +rows[i - 1].cells[0]),
  );
  const quoted = heading.some(({ text }) => text.startsWith('"'));
  return numbered && (quoted || rows.every(({ cells }, i) => +cells[0] === i + 1)) ? ['', ...titles] : undefined;
}

/** A title that contradicts its unit keeps both, so that no reader knows its unit and the user is asked. */
function withUnit(title: string, unit: string): string {
  const own = splitTitle(title);
  const [stated, below] = [own.unit, unit].map((text) => unitScale(text, 'length'));
  const contradicts = stated !== undefined && below !== undefined && stated !== below;
  if (contradicts) return `${own.name} (${own.unit}/${unit}?)`;
  const saysNoMore = isUnit(own.unit ?? '') && plainWord(title) === own.name + plainWord(own.unit!);
  return `${saysNoMore ? own.name : title} (${unit})`.replace(') (', ', ');
}

export function findTitles(preamble: Line[], separator: Separator, width: number): string[] | undefined {
  const candidates = preamble
    .filter(({ text }) => !isBlank(uncommented(text)))
    .slice(-LINES_SEARCHED)
    .flatMap(({ text }) => {
      const bare = uncommented(text);
      // "depth (km)" is one title.
      const words = splitRow(bare.replace(/(?<=[^\s\])])\s(?=[[(])/g, ''), ' ');
      const [own, ...others] = [separator === ' ' ? words : splitRow(bare, separator), splitRow(bare, ','), words];
      // The last columns may be empty in most rows.
      const fits = own.length === width || (own.length > width && separator !== ' ' && !isComment(text));
      const cells = fits ? own : others.find((other) => other.length === width);
      return cells && countNumbers(cells) === 0 ? [{ cells, comment: isComment(text) }] : [];
    });
  const [last, above] = [candidates.at(-1), candidates.at(-2)];
  if (last && above && last.cells.every((cell) => UNIT.test(cell))) {
    const units = last.cells.map((cell) => cell.replace(/[[\]()]|^-$/g, ''));
    return above.cells.map((title, i) => (units[i] ? withUnit(title, units[i]) : title));
  }
  return (candidates.findLast(({ comment }) => !comment) ?? last)?.cells;
}
