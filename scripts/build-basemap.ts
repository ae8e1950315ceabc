import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { FeatureCollection, MultiPolygon, Polygon, Position } from 'geojson';
import { feature, mesh } from 'topojson-client';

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

/** Writes the offline map: Natural Earth's 1:10 million land and borders, from the world-atlas package. */
export async function buildBasemap(folder: string): Promise<void> {
  const atlas = JSON.parse(await readFile('node_modules/world-atlas/countries-10m.json', 'utf8'));
  const land = feature(atlas, atlas.objects.land) as unknown as FeatureCollection<Polygon | MultiPolygon>;
  const geometries = [
    ...land.features
      .flatMap(({ geometry }) => (geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates))
      .map((rings) => ({ type: 'Polygon', coordinates: flatPolygon(rings) }))
      .filter(({ coordinates }) => coordinates.length),
    ...mesh(atlas, atlas.objects.countries, (a, b) => a !== b).coordinates.map((line) => ({
      type: 'LineString',
      coordinates: unwrap(line),
    })),
  ];
  const features = geometries.map((geometry) => ({ type: 'Feature', properties: {}, geometry }));
  await writeFile(join(folder, 'basemap.json'), JSON.stringify({ type: 'FeatureCollection', features }));
}
