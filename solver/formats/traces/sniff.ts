import type { Head } from '../text/head.ts';

const TRACE_FORMATS = {
  geojson: 'GeoJSON',
  shapefile: 'Shapefile',
  kml: 'KML',
  zip: 'Zipped shapefile or KMZ',
  gmt: 'GMT multi-segment text',
};

export type TraceFormat = keyof typeof TRACE_FORMATS;

/** The format of a file of lines, from the start of its content. */
export function sniffTraces({ file, bytes, text, lines, table }: Head): TraceFormat | undefined {
  const magic = String.fromCharCode(...bytes.subarray(0, 4));
  if (magic === 'PK\x03\x04') return 'zip';
  if (magic === '\0\0\x27\x0a' || /\.(dbf|prj|cpg)$/i.test(file)) return 'shapefile';
  if (/^\s*\{/.test(text))
    return /"(?:Feature|FeatureCollection|(?:Multi)?LineString|coordinates)"/.test(text) ? 'geojson' : undefined;
  if (/^\s*</.test(text)) return /<(?:\w+:)?(?:kml|Placemark)\b/.test(text) ? 'kml' : undefined;
  const segmented = lines.some((line) => /^[\s"]*>|^#\s*@VGMT|^\s*nan[\s,;]+nan\s*$/i.test(line.text));
  return table && segmented ? 'gmt' : undefined;
}
