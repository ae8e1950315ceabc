/** MudPy's .rupt and .inv: a row for each subfault, or for each of its time windows. */
import type { ReadOptions } from '../../base/input-error.ts';
import { sum } from '../../earth/moment.ts';
import { slipOfComponents } from '../../earth/patch.ts';
import type { RectanglePatch } from '../../earth/slip-model.ts';
import type { TextFile } from '../text/decode.ts';
import { parseNumber } from '../text/numbers.ts';
import { cellNumber, parseTable, type Table } from '../text/table.ts';
import { checked, checkLastRow, checkPatchCount, type SlipContent } from './checks.ts';

const COLUMN = {
  longitude: 1,
  latitude: 2,
  depth: 3,
  strike: 4,
  dip: 5,
  'strike slip': 8,
  'dip slip': 9,
  length: 10,
  width: 11,
  rigidity: 13,
};

/** Its sizes are in metres and its rigidity in Pa, which no other table of this width has in these places. */
export function hasMudpyRows({ rows, decimal }: Table): boolean {
  return rows.slice(0, 3).some(({ cells }) => {
    const value = (column: number): number => parseNumber(cells[column] ?? '', decimal) ?? NaN;
    const rigidityPa = value(COLUMN.rigidity);
    const shaped =
      (cells.length === 14 || cells.length === 15) &&
      Number.isInteger(value(0)) &&
      Math.abs(value(COLUMN.latitude)) <= 90;
    return shaped && value(COLUMN.length) >= 50 && value(COLUMN.width) >= 50 && rigidityPa > 1e8 && rigidityPa < 1e12;
  });
}

export function parseMudpy(text: TextFile, options: ReadOptions): SlipContent {
  const table = parseTable(text, options);
  checkLastRow(table);
  const subfaults = new Map<
    string,
    { patch: RectanglePatch; leftLateralM: number; reverseM: number; rigidityPa: number }
  >();
  for (const row of table.rows) {
    const place = { file: table.file, line: row.line };
    const value = (name: keyof typeof COLUMN): number => cellNumber(table, row, COLUMN[name], `the ${name}`);
    const key = row.cells.slice(0, 4).join();
    const leftLateralM = value('strike slip') + (subfaults.get(key)?.leftLateralM ?? 0);
    const reverseM = value('dip slip') + (subfaults.get(key)?.reverseM ?? 0);
    const patch: RectanglePatch = {
      shape: 'rectangle',
      position: [value('longitude'), value('latitude'), value('depth')],
      anchor: 'centre',
      lengthKm: value('length') / 1e3,
      widthKm: value('width') / 1e3,
      strikeDeg: value('strike'),
      dipDeg: value('dip'),
      ...slipOfComponents(leftLateralM, reverseM),
    };
    subfaults.set(key, {
      patch: checked(patch, 'geographic', place),
      leftLateralM,
      reverseM,
      rigidityPa: value('rigidity'),
    });
    checkPatchCount(subfaults.size, place);
  }
  const all = [...subfaults.values()];
  const momentNm = sum(
    all.map(({ patch, rigidityPa }) => rigidityPa * patch.slipM * patch.lengthKm * patch.widthKm * 1e6),
  );
  const cause = `The ${table.rows.length} rows are time windows of ${all.length} subfaults, and their slip is summed.`;
  const warnings = all.length < table.rows.length ? [{ cause }] : [];
  return {
    coordinates: 'geographic',
    patches: all.map(({ patch }) => patch),
    statedMomentNm: momentNm > 0 ? momentNm : undefined,
    warnings,
  };
}
