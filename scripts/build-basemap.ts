import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { FeatureCollection, MultiPolygon, Polygon, Position } from 'geojson';
import { feature, mesh } from 'topojson-client';
import { runsOf, SHEET_DEG, sheetName, type Sheet } from '../renderer/map/basemap-sheets.ts';

/** The atlas is drawn on a sphere, where a line may hop from 180 to −180. On a flat map it has to carry on. */
function unwrap(line: Position[]): Position[] {
  let previous = line[0][0];
  return line.map(([lon, lat]) => {
    previous = lon + 360 * Math.round((previous - lon) / 360);
    return [Number(previous.toFixed(3)), Number(lat.toFixed(3))];
  });
}

/** A ring that goes round the Earth, as Antarctica's does, is closed through its pole. */
function flatRing(ring: Position[]): Position[] {
  const line = unwrap(ring);
  const [first, last] = [line[0], line[line.length - 1]];
  if (Math.abs(first[0] - last[0]) < 180) return line;
  const pole = 90 * Math.sign(first[1]);
  return [...line, [last[0], pole], [first[0], pole], first];
}

function flatPolygon(rings: Position[][]): Position[][] {
  // A ring that runs along the pole itself only says that the pole is inside.
  const [outer, ...holes] = rings.filter((ring) => ring.some(([, lat]) => Math.abs(lat) < 89)).map(flatRing);
  if (!outer) return [];
  const west = outer.reduce((least, [lon]) => Math.min(least, lon), Infinity);
  const beside = (hole: Position[]): Position[] => {
    const shift = 360 * Math.ceil((west - hole[0][0]) / 360);
    return hole.map(([lon, lat]) => [lon + shift, lat]);
  };
  return [outer, ...holes.map(beside)];
}

/** The part of a ring on one side of a meridian or a parallel (Sutherland and Hodgman). */
function cutRing(ring: Position[], axis: number, edge: number, inside: (point: Position) => boolean): Position[] {
  const kept: Position[] = [];
  for (let i = 1; i < ring.length; i++) {
    const [from, to] = [ring[i - 1], ring[i]];
    if (inside(from)) kept.push(from);
    if (inside(from) === inside(to)) continue;
    const across = from[1 - axis] + ((to[1 - axis] - from[1 - axis]) * (edge - from[axis])) / (to[axis] - from[axis]);
    kept.push([edge, edge].with(1 - axis, Number(across.toFixed(3))));
  }
  return kept.length > 2 ? [...kept, kept[0]] : [];
}

/** The part of a sheet from `low` to `high` along an axis. */
function cutSheet(sheet: Sheet, axis: number, low: number, high: number): Sheet {
  const cut = (ring: Position[]): Position[] =>
    cutRing(
      cutRing(ring, axis, low, (point) => point[axis] >= low),
      axis,
      high,
      (point) => point[axis] <= high,
    );
  const touches = (from: Position, to: Position): boolean =>
    Math.max(from[axis], to[axis]) >= low && Math.min(from[axis], to[axis]) <= high;
  return {
    extent: sheet.extent.with(axis, low).with(axis + 2, high) as unknown as Sheet['extent'],
    land: sheet.land
      .map((rings) => rings.map(cut))
      .filter(([outer]) => outer.length)
      .map((rings) => rings.filter((ring) => ring.length)),
    borders: sheet.borders.flatMap((line) => runsOf(line, touches)),
  };
}

/** A shape that runs past 180, and its copy a turn away. */
function withCopy(rings: Position[][]): Position[][][] {
  const beyond = rings[0].find(([lon]) => Math.abs(lon) > 180);
  const turn = beyond ? -360 * Math.sign(beyond[0]) : 0;
  const moved = ([lon, lat]: Position): Position => [Number((lon + turn).toFixed(3)), lat];
  return turn ? [rings, rings.map((ring) => ring.map(moved))] : [rings];
}

async function readWorld(scale: '10m' | '110m'): Promise<Sheet> {
  const atlas = JSON.parse(await readFile(`node_modules/world-atlas/countries-${scale}.json`, 'utf8'));
  const { features } = feature(atlas, atlas.objects.land) as unknown as FeatureCollection<Polygon | MultiPolygon>;
  const land = features
    .flatMap(({ geometry }) => (geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates))
    .map(flatPolygon)
    .filter((rings) => rings.length)
    .flatMap(withCopy);
  const borders = mesh(atlas, atlas.objects.countries, (a, b) => a !== b).coordinates.map(unwrap);
  return { extent: [-180, -90, 180, 90], land, borders };
}

/** Writes the offline map: Natural Earth's land and borders, from the world-atlas package. */
export async function buildBasemap(folder: string): Promise<void> {
  const write = (name: string, sheet: Sheet): Promise<void> =>
    writeFile(join(folder, `basemap_${name}.json`), JSON.stringify(sheet));
  await write('world', cutSheet(await readWorld('110m'), 0, -180, 180));
  const world = await readWorld('10m');
  for (let west = -180; west < 180; west += SHEET_DEG) {
    const strip = cutSheet(world, 0, west, west + SHEET_DEG);
    for (let south = -90; south < 90; south += SHEET_DEG) {
      await write(sheetName(west, south), cutSheet(strip, 1, south, south + SHEET_DEG));
    }
  }
}
