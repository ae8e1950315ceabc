import { kml } from '@tmcw/togeojson';
import { DOMParser, type Document as XmlDocument } from '@xmldom/xmldom';
import { InputError } from '../../base/input-error.ts';
import { decodeText, quote } from '../text/decode.ts';
import { parseNumber } from '../text/numbers.ts';
import { geoJsonLayer } from './geojson.ts';
import type { Layer } from './shapes.ts';

const STYLE_KEYS = /^(style(Url|Hash|MapHash)|stroke|fill|icon|label-|visibility$|open$|@)/;

export function kmlLayer(bytes: Uint8Array, file: string, encoding?: string): Layer {
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(String.fromCharCode(...bytes.subarray(0, 200)))?.[1];
  const document = parseXml(decodeText(bytes, file, encoding ?? declared), file);
  tidyCoordinates(document, file);
  let collection: unknown;
  try {
    collection = kml(document);
  } catch {
    throw new InputError('The KML is not laid out as its standard requires.', { file });
  }
  const layer = geoJsonLayer(collection, file);
  for (const { attributes } of layer.shapes)
    for (const key of Object.keys(attributes)) if (STYLE_KEYS.test(key)) delete attributes[key];
  const linked = document.getElementsByTagName('NetworkLink').length > 0;
  return {
    ...layer,
    crs: 'EPSG:4326',
    warnings: linked ? [{ cause: 'Network links in the KML are not followed.' }] : [],
  };
}

function parseXml(text: string, file: string): XmlDocument {
  // Google Earth reads files that use these prefixes without declaring them.
  const xmlns = { xsi: 'http://www.w3.org/2001/XMLSchema-instance', gx: 'http://www.google.com/kml/ext/2.2' };
  try {
    return new DOMParser({ xmlns, onError: () => {} }).parseFromString(text.trimStart(), 'text/xml');
  } catch (error) {
    const { message, locator } = error as Error & { locator?: { lineNumber?: number } };
    throw new InputError(`The KML is damaged or cut short: ${quote(message)}.`, {
      file,
      line: locator?.lineNumber || undefined,
    });
  }
}

/** The library would drop a bad point in silence, and misread a blank after a comma. */
function tidyCoordinates(document: XmlDocument, file: string): void {
  for (const element of Array.from(document.getElementsByTagName('coordinates'))) {
    const tuples =
      (element.textContent ?? '')
        .split(',')
        .map((part) => part.trim())
        .join(',')
        .match(/\S+/g) ?? [];
    const tidy = tuples.map((tuple) => {
      const values = tuple.split(',').map((word) => parseNumber(word));
      if (values.length <= 3 && values[0] !== undefined && values[1] !== undefined) return `${values[0]},${values[1]}`;
      throw new InputError(`Expected longitude,latitude but found ${quote(tuple)}.`, {
        file,
        line: element.lineNumber,
      });
    });
    element.textContent = tidy.join(' ');
  }
}
