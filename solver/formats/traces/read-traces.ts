import { basename } from 'node:path';
import { AmbiguousInput, InputError, type ReadOptions } from '../../base/input-error.ts';
import { type Crs, resolveCrs } from '../../earth/crs.ts';
import type { TraceSet } from '../../earth/trace.ts';
import { encodingOption } from '../text/code-pages.ts';
import { decodeText } from '../text/decode.ts';
import { readInputBytes, readTextFile } from '../text/file.ts';
import { peek } from '../text/head.ts';
import { parseJson } from '../text/json.ts';
import { namingUnusedOptions } from '../watched-options.ts';
import { geoJsonLayer } from './geojson.ts';
import { gmtLayer } from './gmt.ts';
import { type Layer, toTraces } from './shapes.ts';
import { sniffTraces, type TraceFormat } from './sniff.ts';

/** Any file of fault traces, known by its content, in longitude and latitude on WGS 84. */
export const readTraces = (file: string, given: ReadOptions = {}): Promise<TraceSet> =>
  namingUnusedOptions(given, (options) => read(file, options));

async function read(file: string, options: ReadOptions): Promise<TraceSet> {
  const head = await peek(file, options);
  const sniffed = sniffTraces(head) ?? (head.table && 'gmt');
  if (!sniffed) {
    decodeText(head.bytes, file);
    throw new InputError('This is not a file of traces in a known format: GeoJSON, shapefile, KML, KMZ or GMT text.', {
      file,
    });
  }
  const { format, layers } = await readLayers(sniffed, file, options);
  const placed = await Promise.all(
    layers.map(async (layer) => ({ ...layer, system: await systemOf(layer, file, options) })),
  );
  const crs = [...new Set(placed.map(({ system }) => system.name))].join(', ');
  return { format, name: basename(file), crs, ...toTraces(placed, file) };
}

async function readLayers(
  format: TraceFormat,
  file: string,
  options: ReadOptions,
): Promise<{ format: string; layers: Layer[] }> {
  if (format === 'gmt') return { format, layers: [gmtLayer(await readTextFile(file, options), options)] };
  const encoding = encodingOption(options, file);
  const fromJson = (bytes: Uint8Array): Layer => geoJsonLayer(parseJson(decodeText(bytes, file, encoding), file), file);
  if (format === 'geojson') return { format, layers: [fromJson(await readInputBytes(file))] };
  const [{ kmlLayer }, shapefile, { unzip }] = await Promise.all([
    import('./kml.ts'),
    import('./shapefile.ts'),
    import('../archive.ts'),
  ]);
  if (format === 'kml') return { format, layers: [kmlLayer(await readInputBytes(file), file, encoding)] };
  if (format === 'shapefile')
    return { format, layers: shapefile.shapefileLayers(await shapefile.partsBeside(file), file, encoding) };

  const archive = await readInputBytes(file);
  const shapefiles = shapefile.shapefileLayers(unzip(archive, shapefile.SHAPEFILE_PARTS, file), file, encoding);
  if (shapefiles.length) return { format: 'shapefile', layers: shapefiles };
  for (const [inner, pattern, layerOf] of [
    ['kmz', /\.kml$/i, kmlLayer],
    ['geojson', /\.geojson$/i, fromJson],
  ] as const) {
    const layers = [...unzip(archive, pattern, file)].map(([name, bytes]) => ({
      ...layerOf(bytes, `${file} (${name})`, encoding),
      name,
    }));
    if (layers.length) return { format: inner, layers };
  }
  throw new InputError('The archive holds no shapefile, KML or GeoJSON. Unzip other files first.', { file });
}

async function systemOf({ crs, shapes, inKm }: Layer, file: string, options: ReadOptions): Promise<Crs> {
  const stated = options.crs ?? crs;
  if (stated !== undefined) return resolveCrs(stated, { file });
  const projected = shapes
    .flatMap(({ points }) => points.slice(0, 1))
    .find(([x, y]) => inKm || Math.abs(x) > 540 || Math.abs(y) > 540);
  if (!projected) return resolveCrs('EPSG:4326');
  const prompt = `The point ${projected.join(', ')} is not in degrees, and the file names no projection. What is its EPSG code?`;
  throw new AmbiguousInput([{ option: 'crs', prompt }], { file });
}
