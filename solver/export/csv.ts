import { rounded, roundedTo } from '../base/number-text.ts';
import type { Frame } from '../earth/frame.ts';
import { writeAtomically } from '../formats/atomic-file.ts';
import { parseNumber } from '../formats/text/numbers.ts';

export type CsvCell = string | number | undefined;

/** Significant digits, as fields are single precision at best. Coordinates need more, and are passed as text. */
const DIGITS = 7;
const CHUNK_CHARACTERS = 1 << 20;

function cellText(cell: CsvCell): string {
  if (cell === undefined) return '';
  if (typeof cell === 'number') return String(rounded(cell, DIGITS));
  // A spreadsheet would run text that starts like a formula.
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) && parseNumber(cell) === undefined ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** To about a millimetre, in degrees or in km. */
export const coordinate = (value: number): string => String(roundedTo(value, 8));

export function writeCsv(
  path: string,
  titles: string[],
  rows: Iterable<CsvCell[]> | AsyncIterable<CsvCell[]>,
): Promise<void> {
  return writeAtomically(path, async (file) => {
    let text = `${titles.map(cellText).join()}\n`;
    for await (const row of rows) {
      text += `${row.map(cellText).join()}\n`;
      if (text.length < CHUNK_CHARACTERS) continue;
      await file.writeFile(text);
      text = '';
    }
    await file.writeFile(text);
  });
}

export const placeTitles = (frame: Frame): string[] => (frame.origin ? ['lon', 'lat'] : ['east_km', 'north_km']);
