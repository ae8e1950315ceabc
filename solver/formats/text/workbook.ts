/** One sheet of an .xlsx workbook as text, so that every reader of tables takes it as it takes a CSV file. */
import readXlsx from 'read-excel-file/universal';
import { AmbiguousInput, InputError, type ReadOptions } from '../../base/input-error.ts';
import { unzip } from '../archive.ts';
import { checkCount, LIMITS } from '../limits.ts';
import { plainChoices } from '../questions.ts';
import { quote } from './decode.ts';
import { looksNumeric } from './numbers.ts';

interface Sheet {
  name: string;
  text: string;
  holdsTable: boolean;
}

/** Telling a file's kind and format opens it several times. */
let last: { bytes: Buffer; sheets: Sheet[] } | undefined;

function cellText(value: unknown): string {
  const text = value instanceof Date ? value.toISOString() : String(value ?? '').replace(/\s+/g, ' ');
  return /[;"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** The library fills the rectangle out to the last cell, however empty it is. */
function checkSpan(xml: Uint8Array, file: string): void {
  let [rows, columns] = [0, 0];
  for (const [, letters, row] of Buffer.from(xml)
    .toString('latin1')
    .matchAll(/\sr=["']([A-Z]*)(\d+)["'][^>]*(?<!\/)>/g)) {
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0),
    );
    rows = Math.max(rows, Number(row));
  }
  checkCount(rows * Math.max(columns, 10), LIMITS.sheetCells, 'cells in a sheet', { file });
}

async function sheetsOf(bytes: Uint8Array, file: string): Promise<Sheet[]> {
  for (const [name, xml] of unzip(bytes, /./, file)) if (/worksheets\/[^/]+\.xml$/.test(name)) checkSpan(xml, file);
  const sheets = await readXlsx(new Uint8Array(bytes).buffer).catch(() => {
    throw new InputError('The workbook is damaged. Open it in a spreadsheet and save it again.', { file });
  });
  return sheets.map(({ sheet, data }) => {
    const rows = data.map((row) => row.slice(0, row.findLastIndex((cell) => cell !== null) + 1).map(cellText));
    const holdsTable = rows.some((row) => row.filter(looksNumeric).length > 1);
    return { name: sheet, text: rows.map((row) => `${row.join(';')}\n`).join(''), holdsTable };
  });
}

/** Lines are numbered as the sheet's rows are. */
export async function sheetText(bytes: Uint8Array, file: string, options: ReadOptions): Promise<string> {
  if (!last?.bytes.equals(bytes)) last = { bytes: Buffer.from(bytes), sheets: await sheetsOf(bytes, file) };
  const { sheets } = last;
  const wanted = options.sheet?.trim();
  if (wanted !== undefined) {
    const named =
      sheets.find(({ name }) => name.trim().toLowerCase() === wanted.toLowerCase()) ?? sheets[Number(wanted) - 1];
    if (named) return named.text;
    const names = sheets.map(({ name }) => quote(name)).join(', ');
    throw new InputError(`The option sheet is ${quote(wanted)}, but the workbook has ${names}.`, { file });
  }
  const tables = sheets.filter(({ holdsTable }) => holdsTable);
  if (tables.length === 1) return tables[0].text;
  if (!tables.length) throw new InputError('No sheet of the workbook has rows of numbers.', { file });
  const choices = plainChoices(tables.map(({ name }) => name));
  throw new AmbiguousInput([{ option: 'sheet', prompt: 'Which sheet of the workbook is meant?', choices }], { file });
}
