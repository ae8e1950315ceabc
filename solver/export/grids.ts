/** Maps and sections, as GeoTIFF, netCDF or CSV. */
import { setImmediate } from 'node:timers/promises';
import { clamp } from '../base/extent.ts';
import { describeField, type FieldSpec } from '../base/fields.ts';
import { InputError } from '../base/input-error.ts';
import type { OnProgress } from '../base/progress.ts';
import { evaluateRows, type SiteRows } from '../fields/rows.ts';
import { setRow } from '../fields/sites.ts';
import { stationAt } from '../fields/stations.ts';
import { STRIP_ROWS, type Raster, type RasterBand } from '../formats/raster.ts';
import { lineBetween, sampleSection } from '../results/profiles.ts';
import { sampledOf } from '../results/sample-fields.ts';
import { mapGrid } from '../study/map-grid.ts';
import { extensionOf, fieldsOf } from '../study/outputs.ts';
import type { SolvedStudy } from '../study/resolution.ts';
import type { Export, ExportOf } from '../study/study.ts';
import { sectionDepthKm } from '../study/targets.ts';
import { coordinate, placeTitles, writeCsv, type CsvCell } from './csv.ts';
import { provenanceOf } from './provenance.ts';

/** How a CSV file says where a pixel is. */
interface Locator {
  titles: string[];
  cells: (column: number, row: number) => CsvCell[];
}

function bandOf(field: FieldSpec): RasterBand {
  const { name, unit } = describeField(field);
  // Angles and their differences wrap, so a file's coarser overviews must not average them, nor mesh levels.
  const { scale } = describeField({ name: field.name });
  return { name, unit, unaveraged: scale === 'cyclic' || field.name === 'level' };
}

async function* pixelRows(raster: Raster, { cells }: Locator): AsyncGenerator<CsvCell[]> {
  for (let first = 0; first < raster.height; first += STRIP_ROWS) {
    const bands = await raster.rows(first, Math.min(STRIP_ROWS, raster.height - first));
    for (let at = 0; at < bands[0].length; at++) {
      yield [...cells(at % raster.width, first + Math.floor(at / raster.width)), ...bands.map((band) => band[at])];
    }
  }
}

async function writeGrid(spec: Export, raster: Raster, fields: FieldSpec[], locator: Locator): Promise<void> {
  const extension = extensionOf(spec);
  if (extension === '.csv') {
    const titles = [...locator.titles, ...fields.map((field) => describeField(field).column)];
    return writeCsv(spec.path, titles, pixelRows(raster, locator));
  }
  if (extension.startsWith('.tif'))
    return (await import('../formats/geotiff-writer.ts')).writeGeoTiff(spec.path, raster);
  return (await import('../formats/netcdf-writer.ts')).writeNetcdfGrid(spec.path, raster);
}

export async function writeMap(solved: SolvedStudy, spec: ExportOf<'map'>, onProgress?: OnProgress): Promise<void> {
  const { frame, study } = solved.prepared;
  const { toPlace, ...grid } = await mapGrid(solved.prepared, spec);
  const { width, height, left, top, pixelWidth, pixelHeight } = grid;
  const fields = fieldsOf(study, spec);
  const depthKm = spec.depthKm ?? clamp(0, solved.solution.lower[2], solved.solution.upper[2]);
  const centre = (column: number, row: number): [number, number] => [
    left + (column + 0.5) * pixelWidth,
    top - (row + 0.5) * pixelHeight,
  ];
  const setRowAt: SiteRows['setRowAt'] = (sites, first, row) =>
    setRow(sites, first, width, depthKm, (column) => stationAt(frame, ...toPlace(...centre(column, row))));
  let anyData = false;
  const raster: Raster = {
    ...grid,
    bands: fields.map(bandOf),
    metadata: { ...(await provenanceOf(solved, spec)), depth_km: String(depthKm) },
    async rows(first, count) {
      // Lets the compression of the last strip start, and other requests be answered.
      await setImmediate();
      const values = evaluateRows(sampledOf(solved), fields, { width, setRowAt }, first, count);
      anyData ||= values.some((band) => band.some(Number.isFinite));
      if (!anyData && first + count >= height) {
        throw new InputError('The whole map lies outside the solved region. Check its extent and its depth.');
      }
      onProgress?.({ fraction: (first + count) / height });
      return values;
    },
  };
  const projected = grid.crs?.geographic === false;
  await writeGrid(spec, raster, fields, {
    titles: [...(projected ? ['x', 'y'] : []), ...placeTitles(frame), 'depth_km'],
    cells(column, row) {
      const own = centre(column, row);
      return [...(projected ? own : []), ...toPlace(...own), depthKm].map(coordinate);
    },
  });
}

const SECTION_PIXELS = { table: 20_000, grid: 200_000 };

/** In a grid file, x is the distance along the line and y is the height, both in km. */
export async function writeSection(solved: SolvedStudy, spec: ExportOf<'section'>): Promise<void> {
  const { frame, study } = solved.prepared;
  const { from, to } = spec.line;
  const line = lineBetween(frame, from, to);
  const maxDepthKm = sectionDepthKm(solved.prepared, spec.line);
  const pixels = SECTION_PIXELS[extensionOf(spec) === '.csv' ? 'table' : 'grid'];
  const cellKm = Math.sqrt((line.lengthKm * maxDepthKm) / pixels);
  const [width, height] = spec.size ?? [Math.ceil(line.lengthKm / cellKm), Math.ceil(maxDepthKm / cellKm)];
  const fields = fieldsOf(study, spec);
  const { values } = sampleSection(solved, { fields, from, to, maxDepthKm, size: [width, height] });
  const [pixelWidth, pixelHeight] = [line.lengthKm / width, maxDepthKm / height];
  const raster: Raster = {
    width,
    height,
    left: 0,
    top: 0,
    pixelWidth,
    pixelHeight,
    bands: fields.map(bandOf),
    metadata: { ...(await provenanceOf(solved, spec)), section_from: from.join(), section_to: to.join() },
    rows: (first, count) => values.map((band) => band.slice(first * width, (first + count) * width)),
  };
  const columns = Array.from({ length: width }, (_, column) => {
    const distanceKm = (column + 0.5) * pixelWidth;
    const [north, east] = line.stationAt(distanceKm);
    return [distanceKm, ...frame.toLonLat(north, east)].map(coordinate);
  });
  await writeGrid(spec, raster, fields, {
    titles: ['distance_km', ...placeTitles(frame), 'depth_km'],
    cells: (column, row) => [...columns[column], (row + 0.5) * pixelHeight],
  });
}
