import proj4 from 'proj4';
import { wrapLongitude } from '../base/angles.ts';
import { InputError, type InputPlace } from '../base/input-error.ts';

export type LonLat = readonly [lon: number, lat: number];

/** A coordinate system. x is always east or longitude, whatever axis order its authority lists. */
export interface Crs {
  name: string;
  /** What `crsFromDefinition` takes to make this again. */
  definition: string;
  epsg?: number;
  geographic: boolean;
  /** 1 for a geographic system. */
  metresPerUnit: number;
  /** To and from WGS 84. A point outside the projection's domain gives NaN. */
  toLonLat(x: number, y: number): [number, number];
  fromLonLat(lon: number, lat: number): [number, number];
}

/** Datums that are defined by grid files, with the shift that replaces each: good to about 10 m. */
const GRID_DATUMS: readonly [RegExp, string][] = [
  [/NAD_?27|North_American_(Datum_)?1927|clrk66/i, '-8,160,176'],
  [/OSGB|airy/i, '446.448,-125.157,542.06,0.15,0.247,0.842,-20.489'],
  [/nzgd2kgrid|NZGD_?49/i, '59.47,-5.04,187.44,0.47,-0.1,1.024,-4.5993'],
  [/aust_SA/i, '-134,-48,149'],
  [/CA(61|7072)_003/i, '-206,172,-6'],
  [/BETA2007|DHDN/i, '598.1,73.7,418.2,0.202,0.045,-2.455,6.7'],
];

/** Known here, so that the commonest system does not load the index. */
const WGS84 = { name: 'WGS 84', definition: '+proj=longlat +datum=WGS84 +no_defs' };

/** The fields of a parsed projection that proj4's own types leave out. */
type Parsed = InstanceType<typeof proj4.Proj> & { projName?: string; to_meter?: number };

/** From a PROJ string, or from WKT as in a .prj file. */
export function crsFromDefinition(definition: string, place: InputPlace = {}, name?: string): Crs {
  let projection: Parsed;
  try {
    projection = new proj4.Proj(withoutGrids(definition.trim()));
  } catch {
    throw new InputError(`The coordinate system ${name ?? `"${definition.slice(0, 60)}"`} is not understood.`, place);
  }
  const converter = proj4(projection, 'WGS84');
  const through =
    (direction: 'forward' | 'inverse') =>
    (x: number, y: number): [number, number] => {
      try {
        const point = converter[direction]({ x, y });
        return Number.isFinite(point.x + point.y) ? [point.x, point.y] : [NaN, NaN];
      } catch {
        return [NaN, NaN];
      }
    };
  const geographic = projection.projName === 'longlat';
  return {
    name: name ?? /^\s*\w+\s*\[\s*"([^"]*)"/.exec(definition)?.[1] ?? definition,
    definition,
    geographic,
    metresPerUnit: geographic ? 1 : (projection.to_meter ?? 1),
    toLonLat: through('forward'),
    fromLonLat: through('inverse'),
  };
}

/** Without its grid files proj4 would fail, or skip the datum shift: 200 m for NAD27 in California. */
function withoutGrids(definition: string): string {
  if (definition.startsWith('+')) {
    if (!/\+nadgrids=(?!@null)|\+datum=NAD27/i.test(definition)) return definition;
    const shift = GRID_DATUMS.find(([pattern]) => pattern.test(definition))?.[1] ?? '0,0,0';
    return `${definition.replace(/\+nadgrids=(?:"[^"]*"|\S+)/, '').replace(/\+datum=NAD27/i, '+ellps=clrk66')} +towgs84=${shift}`;
  }
  return definition
    .replace(/,\s*EXTENSION\["PROJ4_GRIDS"[^\]]*\]/, '')
    .replace(
      /DATUM\["(?:D_)?North_American_(?:Datum_)?1927",\s*(SPHEROID\[(?:[^[\]]|\[[^\]]*\])*\])(?!,\s*TOWGS84)/i,
      `DATUM["Shifted",$1,TOWGS84[${GRID_DATUMS[0][1]}]`,
    );
}

/** The EPSG code of the WGS 84 UTM zone that holds a point. */
export function utmEpsg([lon, lat]: LonLat): number {
  return (lat < 0 ? 32701 : 32601) + (Math.floor((wrapLongitude(lon) + 180) / 6) % 60);
}

export function utmDefinition(point: LonLat): string {
  return `+proj=utm +zone=${utmEpsg(point) % 100}${point[1] < 0 ? ' +south' : ''} +datum=WGS84`;
}

/** From "EPSG:26711", a bare code, an OGC name, a PROJ string or WKT. */
export async function resolveCrs(text: string | number, place: InputPlace = {}): Promise<Crs> {
  const given = String(text).trim();
  const code = /^(?:wgs ?84|lonlat|(?:urn:\S*|OGC:)?CRS:?84)$/i.test(given)
    ? '4326'
    : /^(?:(?:urn:ogc:def:crs:)?EPSG[\s:]*(?:[\d.]*:)?)?(\d+)$/i.exec(given)?.[1];
  if (code === undefined) return crsFromDefinition(given, place);
  const entry = code === '4326' ? WGS84 : (await import('./epsg.ts')).lookUpEpsg(code);
  if (!entry) throw new InputError(`EPSG:${code} is not a known map coordinate system.`, place);
  return { ...crsFromDefinition(entry.definition, place, `${entry.name} (EPSG:${code})`), epsg: Number(code) };
}
