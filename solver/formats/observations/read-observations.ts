import { rangeOf } from '../../base/extent.ts';
import { type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { unwrapLongitudes } from '../../earth/gridding/plane.ts';
import type { Observations } from '../../earth/observations.ts';
import { isNetcdf } from '../netcdf-reader.ts';
import { readHead, readTextFile } from '../text/file.ts';
import type { Head } from '../text/head.ts';
import { parseTable } from '../text/table.ts';
import { namingUnusedOptions } from '../watched-options.ts';
import { offsetFormat, offsetTable } from './offset-table.ts';

/** What `inspect` and the window say of observations. Plain data. */
export interface ObservationsDescription {
  kind: 'observations';
  format: string;
  name: string;
  measures: Observations['kind'];
  rows: number;
  /** Those that count in the misfit, and those with a doubt against them. */
  usedRows: number;
  suspectRows: number;
  /** West, south, east, north. East may pass 180. */
  extent: [number, number, number, number];
  /** Among the rows in use, which shows a wrong unit at a glance. */
  maxOffsetM: number;
  warnings: Message[];
}

function rasterFormat(head: Uint8Array): 'geotiff' | 'netcdf' | undefined {
  const magic = Buffer.from(head.subarray(0, 4)).toString('latin1');
  if (['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].includes(magic)) return 'geotiff';
  return isNetcdf(head) ? 'netcdf' : undefined;
}

export const readObservations = (file: string, given: ReadOptions = {}): Promise<Observations> =>
  namingUnusedOptions(given, async (options) => {
    const raster = rasterFormat(await readHead(file, 4));
    if (!raster) return offsetTable(parseTable(await readTextFile(file, options), options), options);
    const { geoTiffOffsets, netcdfOffsets } = await import('./offset-raster.ts');
    return (raster === 'geotiff' ? geoTiffOffsets : netcdfOffsets)(file, options);
  });

/** The format of a GeoTIFF, or of a table whose titles name offsets. A table with no titles cannot be told. */
export const sniffObservations = ({ bytes, table }: Head): string | undefined =>
  rasterFormat(bytes) === 'geotiff' ? 'geotiff' : table && offsetFormat(table);

export function describeObservations({ kind, format, name, rows, warnings }: Observations): ObservationsDescription {
  const lons = unwrapLongitudes(Float64Array.from(rows.map(({ lon }) => lon)));
  const [[west, east], [south, north]] = [rangeOf(lons), rangeOf(rows.map(({ lat }) => lat))];
  const sizes = rows.map((row) =>
    row.used ? Math.hypot(...('losM' in row ? [row.losM] : row.offsetM).map((value) => value || 0)) : 0,
  );
  return {
    kind: 'observations',
    format,
    name,
    measures: kind,
    rows: rows.length,
    usedRows: rows.filter(({ used }) => used).length,
    suspectRows: rows.filter(({ suspect }) => suspect).length,
    extent: [west, south, east, north],
    maxOffsetM: rangeOf(sizes)[1],
    warnings,
  };
}
