import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { parseDbf, parseShp } from 'shpjs';
import { InputError } from '../../base/input-error.ts';
import { decodesCleanly, encodingNamed, guessCodePage, guessedEncodingNote } from '../text/code-pages.ts';
import { decodeText } from '../text/decode.ts';
import { readInputBytes } from '../text/file.ts';
import { geoJsonLayer } from './geojson.ts';
import type { Layer } from './shapes.ts';

export const SHAPEFILE_PARTS = /\.(shp|dbf|prj|cpg)$/i;
const HEADER_BYTES = 100;

const stemOf = (name: string): string => name.replace(/\.\w+$/, '');

/** The paths of the parts of a shapefile that lie beside any one of them. */
export async function shapefileParts(path: string): Promise<string[]> {
  const stem = stemOf(basename(path)).toLowerCase();
  const names = (await readdir(dirname(path)).catch(() => [])).filter(
    (name) => SHAPEFILE_PARTS.test(name) && stemOf(name).toLowerCase() === stem,
  );
  return names.map((name) => join(dirname(path), name));
}

/** Their content, by name. */
export async function partsBeside(path: string): Promise<Map<string, Uint8Array>> {
  const stem = stemOf(basename(path)).toLowerCase();
  const parts = new Map<string, Uint8Array>();
  for (const part of await shapefileParts(path)) {
    const name = basename(part);
    // Some programs leave an empty .prj or .cpg, which says nothing.
    const bytes = await readInputBytes(part).catch((error: InputError) => {
      if (/\.(shp|dbf)$/i.test(name)) throw error;
    });
    if (bytes) parts.set(name, bytes);
  }
  if (!/\.(shp|shx|dbf|prj|cpg)$/i.test(path)) parts.set(`${stem}.shp`, await readInputBytes(path));
  if (![...parts.keys()].some((name) => /\.shp$/i.test(name)))
    throw new InputError('This is part of a shapefile, but no .shp file lies beside it.', { file: path });
  return parts;
}

/** A layer for each .shp among these files. */
export function shapefileLayers(parts: Map<string, Uint8Array>, file: string, encoding?: string): Layer[] {
  const byLowerCase = new Map([...parts].map(([name, bytes]) => [name.toLowerCase(), bytes]));
  return [...parts]
    .filter(([name]) => /\.shp$/i.test(name))
    .map(([name, shp]) => {
      const part = (extension: string): Uint8Array | undefined =>
        byLowerCase.get(`${stemOf(name).toLowerCase()}.${extension}`);
      const [prj, cpg] = [part('prj'), part('cpg')].map((bytes) =>
        bytes?.length ? decodeText(bytes, file).trim() : undefined,
      );
      const geometries = geometriesOf(shp, name, file);
      const { records, guessed } = recordsOf(part('dbf'), encoding ?? cpg);
      const matched = records?.length === geometries.length;
      const features = geometries.map((geometry, i) => ({
        type: 'Feature',
        geometry,
        properties: matched ? records[i] : {},
      }));
      const warnings = matched
        ? guessed.map((codePage) => ({ cause: guessedEncodingNote(codePage) }))
        : [{ cause: `The .dbf of ${name} is ${part('dbf') ? 'damaged' : 'missing'}, so its lines have no names.` }];
      return {
        ...geoJsonLayer({ type: 'FeatureCollection', features }, file),
        name: basename(stemOf(name)),
        crs: prj,
        warnings,
      };
    });
}

function geometriesOf(shp: Uint8Array, name: string, file: string): unknown[] {
  const view = new DataView(shp.buffer, shp.byteOffset, shp.byteLength);
  if (shp.length < HEADER_BYTES || view.getInt32(0) !== 9994)
    throw new InputError(`${name} is not a shapefile.`, { file });
  // Lengths are in 16-bit words. The library stops quietly at a broken record, so they are walked first.
  const end = 2 * view.getUint32(24);
  let at = HEADER_BYTES;
  while (at + 8 <= Math.min(end, shp.length)) at += 8 + 2 * view.getUint32(at + 4);
  if (at !== end || end > shp.length) throw new InputError(`${name} is damaged or cut short.`, { file });
  try {
    return parseShp(new Uint8Array(shp.subarray(0, end)).buffer);
  } catch {
    throw new InputError(`${name} is damaged, or holds a kind of shape that is not a line.`, { file });
  }
}

/** No records if the table is missing or damaged. `guessed` holds the code page if the stated one does not fit. */
function recordsOf(dbf: Uint8Array | undefined, codePage?: string): { records?: unknown[]; guessed: string[] } {
  if (!dbf || dbf.length < 32) return { guessed: [] };
  const view = new DataView(dbf.buffer, dbf.byteOffset, dbf.byteLength);
  const [count, start, size] = [view.getUint32(4, true), view.getUint16(8, true), view.getUint16(10, true)];
  if (size === 0 || start + count * size > dbf.length) return { guessed: [] };
  const body = dbf.subarray(start, start + count * size);
  const stated = codePage && encodingNamed(codePage);
  // Text stated as UTF-8 need not be clean: a name that is cut to fit its field may end inside a character.
  const known = stated === 'utf-8' ? stated : [stated, 'utf-8'].find((name) => name && decodesCleanly(body, name));
  const encoding = known ?? guessCodePage(body);
  try {
    return { records: parseDbf(new Uint8Array(dbf).buffer, encoding), guessed: known ? [] : [encoding] };
  } catch {
    return { guessed: [] };
  }
}
