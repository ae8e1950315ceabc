/** The offline map is one coarse sheet of the world, and fine sheets that are fetched where the user looks. */
import type { Feature, Position } from 'geojson';
import { wrapLongitude } from '../../solver/base/angles.ts';
import type { Extent } from '../../solver/base/extent.ts';

export const SHEET_DEG = 30;

export interface Sheet {
  extent: Extent;
  /** Polygons, cut at the sheet's edge. */
  land: Position[][][];
  borders: Position[][];
}

export const sheetName = (west: number, south: number): string => `${west}_${south}`;

/** The fine sheets that an extent touches. Its longitudes may be of any turn. */
export function sheetsOver([west, south, east, north]: Extent): string[] {
  const corner = (degrees: number): number => SHEET_DEG * Math.floor(degrees / SHEET_DEG);
  const names = new Set<string>();
  for (let lon = corner(west); lon < east; lon += SHEET_DEG) {
    for (let lat = corner(Math.max(south, -90)); lat < Math.min(north, 90); lat += SHEET_DEG) {
      names.add(sheetName(wrapLongitude(lon), lat));
    }
  }
  return [...names];
}

/** The runs of a line whose segments are all wanted. */
export function runsOf(line: Position[], wanted: (from: Position, to: Position) => boolean): Position[][] {
  const runs: Position[][] = [];
  let run: Position[] | undefined;
  for (let i = 1; i < line.length; i++) {
    if (!wanted(line[i - 1], line[i])) run = undefined;
    else if (run) run.push(line[i]);
    else runs.push((run = [line[i - 1], line[i]]));
  }
  return runs;
}

/** Land, coasts and borders, told apart by their `kind`. A coast is the edge of the land, but for where it was cut. */
export function featuresOf({ extent, land, borders }: Sheet): Feature[] {
  const isShore = (from: Position, to: Position): boolean =>
    !extent.some((edge, side) => from[side % 2] === edge && to[side % 2] === edge);
  const coasts = land.flat().flatMap((ring) => runsOf(ring, isShore));
  const geometries = {
    land: { type: 'MultiPolygon', coordinates: land },
    coasts: { type: 'MultiLineString', coordinates: coasts },
    borders: { type: 'MultiLineString', coordinates: borders },
  } as const;
  return Object.entries(geometries).map(([kind, geometry]) => ({ type: 'Feature', properties: { kind }, geometry }));
}
