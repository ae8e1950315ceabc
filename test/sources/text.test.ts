import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import { dirname } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { LIMITS } from '../../solver/formats/limits.ts';
import { decodeLines, decodeText, splitLines } from '../../solver/formats/text/decode.ts';
import { readTextFile } from '../../solver/formats/text/file.ts';
import { parseNumber } from '../../solver/formats/text/numbers.ts';
import { cellNumber, parseTable } from '../../solver/formats/text/table.ts';
import { asks, refuses, saved, SAVED_AS } from './samples.ts';

const tableOf = (text: string, options = {}) => parseTable(splitLines(text, 'table'), options);
const numbersOf = (text: string, options = {}) => {
  const table = tableOf(text, options);
  return table.rows.map((row) => row.cells.map((_, column) => cellNumber(table, row, column, 'a cell')));
};

test('encodings and line ends give the same lines', () => {
  for (const [name, save] of Object.entries(SAVED_AS)) {
    const { lines } = decodeLines(Buffer.from(save('dip 30°\n1 2\n')), name);
    assert.deepEqual(
      lines.map(({ text }) => text).filter((text) => text.trim()),
      ['dip 30°', '1 2'],
      name,
    );
  }
  assert.equal(decodeText(Uint8Array.of(0x96, 0x33, 0xb0, 0x20, 0x4e, 0x0a, 0x0a), 'legacy'), '–3° N\n\n');
  assert.equal(decodeText(Uint8Array.of(0x4e, 0x20, 0x33, 0xb0), 'legacy'), 'N 3°');
});

test('numbers are read strictly', () => {
  const good = {
    '.5': 0.5,
    '5.': 5,
    '+1': 1,
    '-2.00E+7': -2e7,
    '1.5D-02': 0.015,
    '−3': -3,
    '9.26e+019': 9.26e19,
    '-0.000': 0,
  };
  for (const [text, value] of Object.entries(good)) assert.equal(parseNumber(text), value);
  for (const text of ['', ' ', '1,5', '0x10', '1e', '1e999', '12km', 'NaN', 'Infinity', '1.2.3', '--1', '.'])
    assert.equal(parseNumber(text), undefined, text);
  assert.equal(parseNumber('1.234,5', 'comma'), 1234.5);
  assert.equal(parseNumber('1,234.5', 'point'), 1234.5);
});

test('a table reads the same with any separator, decimal mark, quoting and heading', () => {
  const value = fc.integer({ min: -99999, max: 99999 }).map((n) => n + 0.25);
  const rows = fc
    .integer({ min: 2, max: 6 })
    .chain((width) =>
      fc.array(fc.array(value, { minLength: width, maxLength: width }), { minLength: 1, maxLength: 5 }),
    );
  const dialect = fc.constantFrom(
    [',', '.'],
    [', ', '.'],
    [';', '.'],
    [';', ','],
    ['\t', '.'],
    ['\t', ','],
    ['   ', '.'],
    [' ', ','],
    ['|', '.'],
  );
  const above = fc.constantFrom('', 'Survey of 1992\n\n', '# a note, with 2 numbers; 3\n', 'sep=;\n');
  const property = fc.property(rows, dialect, above, fc.boolean(), (values, [separator, mark], title, quoted) => {
    const titles = values[0].map((_, column) => `c${column}`);
    const line = (cells) =>
      cells
        .map((cell) => String(cell).replace('.', mark))
        .map((cell) => (quoted ? `"${cell}"` : cell))
        .join(separator);
    const text = `${title}${[titles, ...values].map(line).join('\n\n')}\n`;
    assert.deepEqual(numbersOf(text), values);
    assert.deepEqual(tableOf(text).titles, titles);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('titles come from comments and unit rows, and text cells stay whole', () => {
  assert.deepEqual(tableOf('# lon lat depth (km)\n# -----\n1 2 3\n').titles, ['lon', 'lat', 'depth(km)']);
  assert.deepEqual(tableOf('depth,vs\nkm,m/s\n1,2\n').titles, ['depth (km)', 'vs (m/s)']);
  const { rows } = tableOf('site,x,y\n"A, ""b""\nc",1,2\nsite,x,y\n1992 06 28,3,4\n');
  assert.deepEqual(rows, [
    { line: 2, cells: ['A, "b" c', '1', '2'] },
    { line: 5, cells: ['1992 06 28', '3', '4'] },
  ]);
});

test('a damaged first row is refused and not taken for a title', async () => {
  await refuses(async () => numbersOf('a b c\n1 2 3x\n4 5 6\n7 8 9\n'), /"3x"/, 2);
  await refuses(async () => numbersOf('a,b,c\n#N/A,2,3\n4,5,6\n7,8,9\n'), /#N\/A/, 2);
  await refuses(async () => numbersOf('a b c\n1x 2x 3x\n4 5 6\n7 8 9\n'), /"1x"/, 2);
});

test('a comma that could group thousands is asked about', async () => {
  await asks(async () => tableOf('1,234;5\n2,500;6\n'), 'decimal');
  assert.deepEqual(numbersOf('1,234;5\n', { decimal: 'comma' }), [[1.234, 5]]);
  assert.deepEqual(numbersOf('1,234;5.5\n'), [[1234, 5.5]]);
});

test('a missing, empty, binary or oversized file is refused with its cause', async () => {
  const huge = saved('1');
  truncateSync(huge, LIMITS.fileBytes + 1);
  await refuses(readTextFile(huge), /larger than 500 MiB/);
  await refuses(readTextFile(`${huge}.absent`), /no such file/);
  await refuses(readTextFile(dirname(huge)), /folder/);
  await refuses(readTextFile(saved('')), /empty/);
  await refuses(readTextFile(saved(Uint8Array.of(1, 0, 0, 0, 2, 3, 4, 5))), /binary/);
});
