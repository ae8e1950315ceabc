/** The pixels of a map, from whatever the user chose of its CRS, extent and resolution. */
import { RADIANS, wrapLongitude } from '../base/angles.ts';
import type { Extent, Place } from '../base/extent.ts';
import { InputError } from '../base/input-error.ts';
import { rounded } from '../base/number-text.ts';
import { resolveCrs, utmEpsg, type Crs } from '../earth/crs.ts';
import { EARTH_RADIUS_KM } from '../earth/frame.ts';
import type { Raster } from '../formats/raster.ts';
import { checkedExtent, mappedExtent } from './extent.ts';
import type { PreparedStudy } from './prepared.ts';
import type { GridChoice } from './study.ts';

export interface MapGrid extends Omit<Raster, 'bands' | 'metadata' | 'rows'> {
  /** From the grid's x and y to longitude and latitude, or to local kilometres. */
  toPlace: (x: number, y: number) => Place;
}

const DEFAULT_PIXELS = { preview: 125_000, standard: 1_000_000, precise: 1_000_000 };
const MAX_PIXELS = 400_000_000;
const MAX_SIDE = 100_000;
const METRES_PER_DEGREE = EARTH_RADIUS_KM * 1e3 * RADIANS;
const LON_LAT = 4326;

function roundSize(size: number): number {
  const decade = 10 ** Math.floor(Math.log10(size));
  const miss = (step: number): number => Math.abs(Math.log((step * decade) / size));
  const best = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10].reduce((a, b) => (miss(b) < miss(a) ? b : a));
  return rounded(best * decade, 3);
}

/** Undefined if the map needs no projection: it is in longitude and latitude, or in local kilometres. */
async function chooseCrs({ frame: { origin } }: PreparedStudy, name: string | undefined): Promise<Crs | undefined> {
  if (name === undefined) return undefined;
  if (!origin) throw new InputError(`A map in ${name} needs a model with an origin.`, { setting: 'origin' });
  const crs = await resolveCrs(name.trim().toLowerCase() === 'utm' ? utmEpsg(origin) : name);
  if (crs.epsg === undefined) throw new InputError('Give the coordinate system of a map as EPSG:CODE or utm.');
  if (crs.epsg === LON_LAT) return undefined;
  const [lon, lat] = crs.toLonLat(...crs.fromLonLat(...origin));
  if (!(Math.hypot(wrapLongitude(lon - origin[0]) * Math.cos(lat * RADIANS), lat - origin[1]) < 1e-4)) {
    throw new InputError(`${crs.name} does not reach the source at ${origin.map((deg) => deg.toFixed(2)).join()}.`);
  }
  return crs;
}

const WGS_84 =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],' +
  'UNIT["degree",0.0174532925199433]';

/** Only the PROJ strings of the EPSG register are bundled, so they are wrapped in WKT as GDAL itself wraps them. */
function wktOf(crs: Crs | undefined): string | undefined {
  if (!crs) return `${WGS_84},AUTHORITY["EPSG","${LON_LAT}"]]`;
  // GDAL would swap the axes of a geographic system that was wrapped so.
  if (crs.geographic) return undefined;
  const end = `EXTENSION["PROJ4","${crs.definition.replaceAll('"', '')}"],AUTHORITY["EPSG","${crs.epsg}"]]`;
  const unit = `UNIT["${crs.metresPerUnit === 1 ? 'metre' : 'unknown'}",${crs.metresPerUnit}]`;
  return `PROJCS["${crs.name}",${WGS_84}],PROJECTION["custom_proj4"],${unit},${end}`;
}

/** A cylindrical projection is cut at 180. A map across the cut runs on past the projection's edge instead. */
function unbroken(crs: Crs, [lon0, lat0]: Place): (lon: number, lat: number) => Place {
  const x = (lon: number, lat = lat0): number => crs.fromLonLat(wrapLongitude(lon), lat)[0];
  const steps = [x(lon0 + 0.01) - x(lon0), x(lon0) - x(lon0 - 0.01)];
  const perDegree = 100 * steps.reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
  const cylindrical = crs.geographic || Math.abs(x(lon0 + 1, lat0 / 2 + 1) - x(lon0 + 1)) < 1e-6 * Math.abs(perDegree);
  return (lon, lat) => {
    const [east, north] = crs.fromLonLat(wrapLongitude(lon), lat);
    if (!cylindrical) return [east, north];
    const turns = Math.round((x(lon0) + perDegree * (lon - lon0) - east) / (360 * perDegree));
    return [east + turns * 360 * perDegree, north];
  };
}

function boundsOf({ frame, overview }: PreparedStudy, extent: Extent | undefined, crs: Crs | undefined): Extent {
  if (extent && crs && !crs.geographic && extent.some((value) => Math.abs(value) > 540)) {
    return checkedExtent(extent, false);
  }
  const [west, south, east, north] = extent ? checkedExtent(extent, frame.origin !== undefined) : overview.extent!;
  if (!frame.origin) return [west, south, east, north];
  if (!crs) {
    const turn = extent ? 0 : wrapLongitude(west) - west;
    return [west + turn, south, east + turn, north];
  }
  const turn = wrapLongitude((west + east) / 2, frame.origin[0]) - (west + east) / 2;
  return mappedExtent([west + turn, south, east + turn, north], unbroken(crs, frame.origin));
}

/** A map's own choices override the study's. If it gives a resolution in any way, the study's is ignored. */
function mergeGrids(own: GridChoice, general: GridChoice = {}): GridChoice {
  const { pixelSize, pixelM, size } = (own.pixelSize ?? own.pixelM ?? own.size) ? own : general;
  return { crs: own.crs ?? general.crs, extent: own.extent ?? general.extent, pixelSize, pixelM, size };
}

/** The corners of the extent that was chosen for a map, and the middles of its sides. None for the default map. */
export async function mapOutline(prepared: PreparedStudy, own: GridChoice): Promise<Place[]> {
  const { extent, crs: crsName } = mergeGrids(own, prepared.study.grid);
  if (!extent) return [];
  const crs = await chooseCrs(prepared, crsName);
  const [left, bottom, right, top] = boundsOf(prepared, extent, crs);
  return [left, (left + right) / 2, right].flatMap((x) =>
    [bottom, (bottom + top) / 2, top].map((y): Place => (crs ? crs.toLonLat(x, y) : [x, y])),
  );
}

export async function mapGrid(prepared: PreparedStudy, own: GridChoice): Promise<MapGrid> {
  const { study, frame } = prepared;
  const { extent, pixelSize, pixelM, size, crs: crsName } = mergeGrids(own, study.grid);
  if ([pixelSize, pixelM, size].filter(Boolean).length > 1) {
    throw new InputError('Give a map only one of a pixel size, a pixel size in metres and a number of pixels.');
  }
  const crs = await chooseCrs(prepared, crsName);
  const geographic = crs ? crs.geographic : frame.origin !== undefined;
  let [left, bottom, right, top] = boundsOf(prepared, extent, crs);
  const metresPerUnit = geographic ? METRES_PER_DEGREE : (crs?.metresPerUnit ?? 1e3);
  const chosen = pixelSize ?? (pixelM && pixelM / metresPerUnit);
  const pixel =
    chosen ?? roundSize(Math.sqrt(((right - left) * (top - bottom)) / DEFAULT_PIXELS[study.accuracy.quality]));
  const narrowing = geographic && pixelM ? Math.cos(((top + bottom) / 2) * RADIANS) : 1;
  let [pixelWidth, pixelHeight] = [pixel / narrowing, pixel];

  // Edges that the user did not set go out to whole pixels from zero, so that the maps of two runs line up.
  if (!size && (!extent || (crs && left !== extent[0]))) {
    left = rounded(Math.floor(left / pixelWidth) * pixelWidth, 12);
    top = rounded(Math.ceil(top / pixelHeight) * pixelHeight, 12);
    if (geographic) top = Math.min(top, 90);
  }
  const whole = (count: number): number => Math.max(1, Math.ceil(count - 1e-6));
  const [width, height] = size ?? [whole((right - left) / pixelWidth), whole((top - bottom) / pixelHeight)];
  if (size || (!chosen && extent && left === extent[0])) {
    [pixelWidth, pixelHeight] = [(right - left) / width, (top - bottom) / height];
  }
  if (!(width * height <= MAX_PIXELS && Math.max(width, height) <= MAX_SIDE)) {
    const unit = geographic ? 'degrees' : frame.origin ? "the CRS's units" : 'km';
    throw new InputError(
      `The map would be ${width} × ${height} pixels; the limit is ${MAX_PIXELS / 1e6} million, and ${MAX_SIDE} a side. ` +
        `Choose a smaller extent or a larger pixel, which is in ${unit} unless given in metres.`,
    );
  }
  if (geographic && !size && chosen && width * height === 1) {
    throw new InputError(`A pixel of ${chosen} degrees covers the whole map. For metres, write ${chosen}m.`);
  }
  return {
    width,
    height,
    left,
    top,
    pixelWidth,
    pixelHeight,
    crs: frame.origin && {
      epsg: crs?.epsg ?? LON_LAT,
      geographic,
      metresPerUnit: crs?.metresPerUnit,
      wkt: wktOf(crs),
      definition: crs?.definition,
    },
    toPlace: crs ? crs.toLonLat : (x, y) => [x, y],
  };
}
