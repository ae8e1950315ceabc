/** Coulomb input files: .inp and .inr, and the same variables as a table or a .mat file. */
import { RADIANS, wrapAzimuth } from '../../base/angles.ts';
import { InputError, type InputPlace, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { slipOfComponents } from '../../earth/patch.ts';
import type { RectanglePatch, Slip } from '../../earth/slip-model.ts';
import { LIMITS } from '../limits.ts';
import { readMatrices } from '../matlab.ts';
import { isBlank, isComment } from '../text/cells.ts';
import type { TextFile } from '../text/decode.ts';
import { looksNumeric } from '../text/numbers.ts';
import { cellNumber, splitRows } from '../text/table.ts';
import { checked, checkPatchCount, checkStatedCount, type SlipContent } from './checks.ts';
import { halfSpace, mapOrigin, regionalAxes, textSettings } from './coulomb-settings.ts';
import { headerNumber, splitBlocks } from './header.ts';

export const COULOMB_RULE = /^\s*xxx[\s,;]+xxxxx/i;
export const COULOMB_TABLE = /^[\s"]*ValName[\s",;]+Value/i;
const TABLE_ROWS = [
  'X-start',
  'Y-start',
  'X-fin',
  'Y-fin',
  'Kode',
  'rt.lat/rake',
  'reverse/net-slip',
  'dip-angle',
  'top',
  'bot',
];
const AFTER_ROWS = /^[\s"]*(?:Grid Param|Size Param|Cross section|Map info|\d+\s+-{4,})/i;
const COLUMNS = [
  'X-start',
  'Y-start',
  'X-fin',
  'Y-fin',
  'KODE',
  'the first slip value',
  'the second slip value',
  'the dip',
  'the top',
  'the bottom',
];
export function parseCoulomb({ file, lines }: TextFile, options: ReadOptions): SlipContent {
  const rule = lines.findIndex(({ text }) => COULOMB_RULE.test(text));
  if (rule < 0)
    throw new InputError('The line of x marks above the faults is missing. The file may be cut short.', {
      file,
      line: lines.length,
    });
  const end = lines.findIndex(({ text }, i) => i > rule && AFTER_ROWS.test(text));
  // The first lines are free text, which may hold anything.
  const header = lines.slice(
    Math.max(
      0,
      lines.findIndex(({ text }) => /#reg1\s*=/i.test(text)),
    ),
    rule,
  );
  const footer = end < 0 ? [] : lines.slice(end);
  const body = lines.slice(rule, end < 0 ? undefined : end);
  checkPatchCount(body.length - 1000, { file });
  // Receivers may follow under titles of their own.
  const blocks = splitBlocks(body, COULOMB_RULE).blocks.map(([{ number }, ...rest]) => {
    const titles = lines.slice(0, number - 1).findLast(({ text }) => !isBlank(text))?.text ?? '';
    const rows = rest.filter(({ text }) => !isBlank(text) && !isComment(text) && !/^\W*X-start/i.test(text));
    const table = splitRows(rows, file, options);
    return table.rows.map((row) => {
      const values = COLUMNS.map((what, i) => cellNumber(table, row, i + 1, what));
      return patchOf(values, /\brake\b/i.test(titles), { file, line: row.line });
    });
  });
  const patches = blocks.flat();
  checkPatchCount(patches.length, { file });

  const warnings: Message[] = [];
  const stated = headerNumber(header, '#fixed') ?? patches.length;
  if (end < 0) {
    checkStatedCount(patches.length, stated, 'faults', { file, line: lines.length });
    warnings.push({ cause: 'The file ends without its grid and map blocks. It may be cut short.' });
  }
  if (stated !== patches.length && stated !== blocks[0].length)
    warnings.push({ cause: `#fixed says ${stated} faults but there are ${patches.length} rows. All are read.` });
  // The USGS puts the magnitude in the title.
  const statedMw = headerNumber(lines.slice(0, 2), 'Mw');
  return { ...textSettings(header, footer, file, options, warnings), patches, statedMw, warnings };
}

/** Coulomb 4's table: a name and its value in each row. More faults are further columns, or the same rows again. */
export function parseCoulombTable({ file, lines }: TextFile, options: ReadOptions): SlipContent {
  const separator = ([';', '\t'] as const).find((mark) =>
    lines.some(({ text }) => COULOMB_TABLE.test(text) && text.includes(mark)),
  );
  const table = splitRows(
    lines.filter(({ text }) => !isBlank(text)),
    file,
    options,
    separator ?? ',',
  );
  const numbersNamed = (name: string): { value: number; line: number }[] =>
    table.rows
      .filter(({ cells }) => cells[0].toLowerCase() === name.toLowerCase())
      .flatMap((row) =>
        row.cells.slice(1).map((_, i) => ({ value: cellNumber(table, row, i + 1, name), line: row.line })),
      );
  const columns = TABLE_ROWS.map(numbersNamed);
  const short = columns.findIndex(({ length }) => length === 0 || length !== columns[0].length);
  if (short >= 0)
    throw new InputError(`${TABLE_ROWS[short]} is not given once for each fault.`, {
      file,
      line: columns[short][0]?.line,
    });
  checkPatchCount(columns[0].length, { file });
  const byRake = numbersNamed('IRAKE');
  const patches = columns[0].map(({ line }, n) =>
    patchOf(
      columns.map((column) => column[n].value),
      (byRake[n] ?? byRake[0])?.value === 1,
      { file, line },
    ),
  );
  const warnings = checkStatedCount(patches.length, numbersNamed('fixed')[0]?.value, 'faults', { file });
  const settings = table.rows
    .filter(({ cells }) => looksNumeric(cells[1] ?? ''))
    .map(({ line, cells: [name, value] }) => ({ number: line, text: `${name} = ${value}` }));
  return { ...textSettings(settings, settings, file, options, warnings), patches, warnings };
}

/** ELEMENT has the columns of a text row without the id and KODE, and always holds components, never a rake. */
export function parseCoulombMat(bytes: Uint8Array, file: string, options: ReadOptions): SlipContent {
  const map = ['LON', 'LAT'].map((angle) => ['ZERO', 'MIN', 'MAX'].map((which) => `${which}_${angle}`));
  const names = ['ELEMENT', 'KODE', 'GRID', 'POIS', 'YOUNG', 'FRIC', 'CALC_DEPTH', 'R_STRESS', ...map.flat()];
  const matrices = readMatrices(bytes, names, 10 * LIMITS.patches, file);
  const value = (name: string, index = 0): number | undefined => {
    const found = matrices.get(name)?.values[index];
    return Number.isFinite(found) ? found : undefined;
  };
  const { rows = 0, values = [] } = matrices.get('ELEMENT') ?? {};
  if (!rows || values.length < 9 * rows || !matrices.has('KODE'))
    throw new InputError(
      "This MATLAB file is not one of Coulomb's: it lacks ELEMENT or KODE. For a SRCMOD model, use its .fsp file.",
      { file },
    );
  checkPatchCount(rows, { file });
  const patches = Array.from({ length: rows }, (_, row) => {
    const cells = Array.from({ length: 9 }, (__, column) => values[column * rows + row]);
    return patchOf(cells.toSpliced(4, 0, value('KODE', row) ?? NaN), false, { file });
  });
  const warnings: Message[] = [];
  const axes = map.map((keys, axis) => [
    ...keys.map((key) => value(key) ?? NaN),
    value('GRID', axis) ?? NaN,
    value('GRID', axis + 2) ?? NaN,
  ]);
  return {
    coordinates: 'local',
    origin: options.origin === undefined ? mapOrigin(axes, { file }, warnings) : undefined,
    patches,
    medium: halfSpace(value('POIS'), value('YOUNG'), warnings),
    coulomb: {
      friction: value('FRIC'),
      depthKm: value('CALC_DEPTH'),
      regionalAxes: regionalAxes((axis, part) => value('R_STRESS', 3 * part + axis)),
    },
    warnings,
  };
}

function patchOf(values: number[], byRake: boolean, place: InputPlace): RectanglePatch {
  const [x0, y0, x1, y1, kode, first, second, dipDeg, topKm, bottomKm] = values;
  if (!(dipDeg > 0 && dipDeg < 180))
    throw new InputError(`The dip is ${dipDeg}. It must be above 0 and below 180.`, place);
  if (bottomKm < topKm) throw new InputError(`The bottom, at ${bottomKm} km, is above the top, at ${topKm} km.`, place);
  const patch: RectanglePatch = {
    shape: 'rectangle',
    position: [x0, y0, topKm],
    anchor: 'top-start',
    lengthKm: Math.hypot(x1 - x0, y1 - y0),
    widthKm: (bottomKm - topKm) / Math.sin(dipDeg * RADIANS),
    strikeDeg: wrapAzimuth(Math.atan2(x1 - x0, y1 - y0) / RADIANS),
    dipDeg,
    ...slipOfKode(kode, first, second, byRake, place),
  };
  return checked(patch, 'local', place);
}

/** Right-lateral slip is positive in Coulomb. */
function slipOfKode(kode: number, first: number, second: number, byRake: boolean, place: InputPlace): Slip {
  if (kode === 100)
    return byRake ? { rakeDeg: first, slipM: second, openingM: 0 } : slipOfComponents(0 - first, second);
  if (kode === 200) return slipOfComponents(0 - first, 0, second);
  if (kode === 300) return slipOfComponents(0, second, first);
  const what = kode === 400 || kode === 500 ? 'is a point source, which has no fault plane to solve' : 'is not known';
  throw new InputError(`KODE ${kode} ${what}. Rectangles with KODE 100, 200 or 300 are read.`, place);
}
