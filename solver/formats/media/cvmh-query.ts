/** What the query programs of CVM-H and UCVM print: no titles, and nothing to say whether Z is depth or elevation. */
import type { ReadOptions } from '../../base/input-error.ts';
import { crsFromDefinition } from '../../earth/crs.ts';
import { looksNumeric } from '../text/numbers.ts';
import { tableWidth, type Table } from '../text/table.ts';
import type { Field, RowSource } from './fields.ts';
import { tableSource } from './text-table.ts';

/** Columns of text: the region for vx and vx_lite; the names of the three models for ucvm_query. */
const LAYOUTS = [
  { format: 'vx', width: 19, words: [11], surface: 7, vp: 16 },
  // One edition of vx_lite adds a region number and a temperature.
  { format: 'vx', width: 21, words: [11], surface: 7, vp: 16 },
  { format: 'ucvm-query', width: 17, words: [5, 9, 13], surface: 3, vp: 14 },
];

/** vx puts longitude and latitude straight onto the UTM grid of NAD27, with no shift of datum. */
const VX_GRID = '+proj=utm +zone=11 +ellps=clrk66 +units=m';
const VX_NO_DATA = -99999;

export const queryLayout = (table: Table): (typeof LAYOUTS)[number] | undefined =>
  LAYOUTS.find(
    ({ width, words }) =>
      tableWidth(table) === width &&
      table.rows[0].cells.every((cell, column) => looksNumeric(cell) !== words.includes(column)),
  );

export function queryOutput(
  table: Table,
  { format, width, surface, vp }: (typeof LAYOUTS)[number],
  options: ReadOptions,
): RowSource {
  const fields: Field[] = Array.from({ length: width }, () => ({}));
  fields.splice(0, 3, { role: 'lon' }, { role: 'lat' }, { role: 'z', unit: 'm' });
  fields.splice(vp, 3, { role: 'vp', unit: 'm/s' }, { role: 'vs', unit: 'm/s' }, { role: 'density', unit: 'kg/m3' });
  fields[surface] = { role: 'surface', unit: 'm' };
  const source = tableSource(table, format, { fields, warnings: [] }, options);
  if (format !== 'vx') return source;

  const grid = crsFromDefinition(VX_GRID);
  const converted = new Map<string, [number, number]>();
  return {
    ...source,
    mayBeOffset: true,
    forEachRow: (visit) =>
      source.forEachRow((row, line) => {
        if (Math.abs(row[0]) > 360 || Math.abs(row[1]) > 90) {
          const key = `${row[0]} ${row[1]}`;
          const lonLat = converted.get(key) ?? grid.toLonLat(row[0], row[1]);
          converted.set(key, lonLat);
          row.set(lonLat);
        }
        if (row[surface] === VX_NO_DATA) row[surface] = 0;
        visit(row, line);
      }),
  };
}
