/** 1-D models that have no titles but a known shape: .nd, .tvel, and the layer lists of the USGS, MudPy and CRUST1.0. */
import { extname } from 'node:path';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { couldBeRock } from '../../earth/rock.ts';
import { isBlank, isComment } from '../text/cells.ts';
import type { Line, TextFile } from '../text/decode.ts';
import { looksNumeric, parseNumber } from '../text/numbers.ts';
import { cellNumber, splitRows } from '../text/table.ts';
import { fieldTitled, holdsRock, VOCABULARY, type Role, type RowSource } from './fields.ts';

const COLUMNS = {
  nd: ['depth', 'vp', 'vs', 'density'],
  tvel: ['depth', 'vp', 'vs', 'density'],
  'usgs-layers': ['vp', 'vs', 'density', 'thickness'],
  'mudpy-layers': ['thickness', 'vs', 'vp', 'density'],
} as const satisfies Record<string, readonly Role[]>;

export type LayerFormat = keyof typeof COLUMNS | 'crust1-point';

const CRUST1_TITLES = /^[\s"]*layers:\s*vp,\s*vs,\s*rho,\s*bottom/i;

interface Parts {
  /** Above the first line that starts with a number. */
  titles: Line[];
  /** A lone number there. */
  count?: number;
  rows: Line[];
  /** Whether a lone word, such as "mantle", names a boundary. */
  named: boolean;
}

const words = (text: string): string[] => text.split(/[\s,;|"]+/, 50).filter(Boolean);

function partsOf({ lines }: TextFile): Parts {
  const content = lines
    .filter(({ text }) => !isComment(text))
    .map(({ number, text }) => ({ number, text: text.split(/#|\/\/|\/\*/)[0] }))
    .filter(({ text }) => !isBlank(text));
  const startsRow = ({ text }: Line): boolean => words(text).slice(0, 3).every(looksNumeric);
  const first = content.findIndex(startsRow);
  if (first < 0) return { titles: content, rows: [], named: false };
  const lone = words(content[first].text);
  const count = lone.length === 1 ? parseNumber(lone[0]) : undefined;
  const body = content.slice(count === undefined ? first : first + 1);
  const rows = body.filter(({ text }) => !/^[\s"]*[a-z][\w-]*(?: [a-z]+)?[\s,;"]*$/i.test(text));
  return { titles: content.slice(0, first), count, rows, named: rows.length < body.length };
}

/** Goes by the shape of the numbers. The extension settles only what they leave open. */
export function layerFormat(text: TextFile): LayerFormat | undefined {
  if (text.lines.some((line) => CRUST1_TITLES.test(line.text))) return 'crust1-point';
  const { titles, count, rows, named } = partsOf(text);
  if (!rows.length) return undefined;
  const table = splitRows(rows.slice(0, 400), text.file, {
    decimal: rows.some((row) => row.text.includes('.')) ? 'point' : 'comma',
  });
  const numbers = table.rows.map(({ cells }) => cells.map((cell) => parseNumber(cell, table.decimal) ?? NaN));
  const most = (holds: (row: number[], k: number) => boolean): boolean =>
    numbers.filter(holds).length >= 0.8 * numbers.length;
  const speeds = (vp: number, vs: number): boolean => vp > vs && vs >= 0 && vp < 20;
  const extension = extname(text.file).toLowerCase();
  const titled = titles.some((line) => holdsRock(words(line.text).map((word) => fieldTitled(word).role)));

  if (count !== undefined) {
    // Other programs also start with a count, but put the thickness first.
    const shifted = most((row) => couldBeRock(row.slice(1, 4)) && row[1] > row[2]);
    return !shifted && most((row) => row.length >= 4 && speeds(row[0], row[1])) ? 'usgs-layers' : undefined;
  }
  if (extension === '.tvel') return 'tvel';
  if (titled) return undefined;
  if (extension === '.nd') return 'nd';
  const byDepth = numbers[0][0] === 0 && most((row, k) => k === 0 || row[0] >= numbers[k - 1][0]);
  const jumps = named || numbers.some((row, k) => k > 0 && row[0] > 0 && row[0] === numbers[k - 1][0]);
  if (byDepth && jumps && most((row) => row.length >= 4 && row.length <= 6 && speeds(row[1], row[2]) && row[3] < 20))
    return titles.length === 2 ? 'tvel' : 'nd';
  const halfSpace = numbers[numbers.length - 1][0] === 0 || extension === '.mod';
  return halfSpace && most((row) => row.length === 6 && row[0] >= 0 && speeds(row[2], row[1]))
    ? 'mudpy-layers'
    : undefined;
}

export function layerFile(text: TextFile, format: LayerFormat, options: ReadOptions): RowSource {
  if (format === 'crust1-point') return crust1Point(text, options);
  const { file } = text;
  const { count, rows } = partsOf(text);
  if (!rows.length) throw new InputError('There are no rows of numbers.', { file });
  if (count !== undefined && count !== rows.length)
    throw new InputError(`The file announces ${count} layers but holds ${rows.length}.`, {
      file,
      line: rows.at(-1)?.number,
    });
  const table = splitRows(rows, file, options);
  // TauP lets a model leave out the density.
  const roles = COLUMNS[format].slice(
    0,
    format === 'nd' || format === 'tvel' ? Math.max(3, table.rows[0].cells.length) : 4,
  );
  const warnings: Message[] = [];
  return {
    file,
    format,
    fields: roles.map((role) => ({ role, unit: role === 'depth' || role === 'thickness' ? 'km' : undefined })),
    warnings,
    forEachRow(visit) {
      for (const row of table.rows)
        visit(
          Float64Array.from(roles, (role, column) => cellNumber(table, row, column, VOCABULARY[role].label)),
          row.line,
        );
    },
  };
}

/** What getCN1point prints: water, ice and six layers, each with the elevation of its bottom, and then the mantle. */
function crust1Point({ file, lines }: TextFile, options: ReadOptions): RowSource {
  const [start, ...others] = lines.flatMap(({ text }, k) => (CRUST1_TITLES.test(text) ? [k] : []));
  if (others.length)
    throw new InputError('The layers of a second place start here. Keep one.', { file, line: others[0] + 1 });
  const body = lines
    .slice(start + 1)
    .filter(({ text }) => !isBlank(text))
    .slice(0, 9);
  if (body.length < 9 || !/mantle/i.test(body[8].text))
    throw new InputError('Eight layers and the mantle must follow the titles. The file may be cut short.', {
      file,
      line: body.at(-1)?.number,
    });
  const table = splitRows(
    body.map((line) => ({ ...line, text: line.text.replace(/^.*:/, '') })),
    file,
    options,
  );
  const bottomOf = (n: number): number => cellNumber(table, table.rows[n], 3, 'the bottom');
  return {
    file,
    format: 'crust1-point',
    fields: [{ role: 'vp' }, { role: 'vs' }, { role: 'density' }, { role: 'top', unit: 'km' }],
    warnings: [{ cause: `Depth is counted from the ground or the sea floor, at an elevation of ${bottomOf(0)} km.` }],
    forEachRow(visit) {
      table.rows.slice(1).forEach((row, n) => {
        const values = ['Vp', 'Vs', 'the density'].map((what, column) => cellNumber(table, row, column, what));
        visit(Float64Array.of(...values, bottomOf(0) - bottomOf(n)), row.line);
      });
    },
  };
}
