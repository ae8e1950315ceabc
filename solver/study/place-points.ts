import type { Dislocation } from '../amr/index.ts';
import { InputError } from '../base/input-error.ts';
import { areaVector, cross, difference, dot, norm, scaled, type Vec3 } from '../base/vector.ts';
import type { Frame } from '../earth/frame.ts';
import { emptySites, setSite, type Sites } from '../fields/sites.ts';
import { sitesAt, stationAtKm } from '../fields/stations.ts';
import { readPoints, type PointTable } from '../formats/point-table.ts';
import { cachedRead } from './read-cache.ts';
import type { InputFile } from './study.ts';

export interface PlacedPoints extends PointTable {
  sites: Sites;
}

export const readPointFile = (file: InputFile): Promise<PointTable> =>
  cachedRead('points', [file], () => readPoints(file.path, file.options));

export function placePoints(table: PointTable, frame: Frame): PlacedPoints {
  const { file, coordinates, positions } = table;
  if (coordinates === 'geographic') {
    if (frame.origin) return { ...table, sites: sitesAt(frame, positions) };
    throw new InputError('The points are in longitude and latitude, so the model needs an origin.', {
      setting: 'origin',
      file,
    });
  }
  const sites = emptySites(positions.length);
  positions.forEach(([east, north, depth], i) => setSite(sites, i, stationAtKm(frame, north, east), depth));
  return { ...table, sites };
}

/** Coordinates are seldom given more finely than this. */
const ON_FAULT_KM = 0.002;

function touches({ vertices }: Dislocation, point: Vec3, reach: number): boolean {
  const [a, b] = vertices;
  const area: Vec3 = vertices.length === 2 ? [a[1] - b[1], b[0] - a[0], 0] : areaVector(vertices);
  const normal = scaled(1 / norm(area), area);
  if (Math.abs(dot(normal, difference(point, a))) > reach) return false;
  return vertices.every((from, i) => {
    const edge = difference(vertices[(i + 1) % vertices.length], from);
    return dot(cross(normal, edge), difference(point, from)) >= -reach * norm(edge);
  });
}

/** The indices of the sites that lie on a slipping patch. */
export function sitesOnFaults({ xyz }: Sites, dislocations: readonly Dislocation[], reach = ON_FAULT_KM): number[] {
  const byX = Array.from({ length: xyz.length / 3 }, (_, i) => i).sort((a, b) => xyz[3 * a] - xyz[3 * b]);
  const found = new Set<number>();
  for (const dislocation of dislocations) {
    const [x, y, z] = [0, 1, 2].map((axis) => {
      const values = dislocation.vertices.map((vertex) => vertex[axis]);
      return [Math.min(...values) - reach, Math.max(...values) + reach];
    });
    let first = 0;
    for (let end = byX.length; first < end;) {
      const middle = (first + end) >> 1;
      if (xyz[3 * byX[middle]] < x[0]) first = middle + 1;
      else end = middle;
    }
    for (let k = first; k < byX.length && xyz[3 * byX[k]] <= x[1]; k++) {
      const at = 3 * byX[k];
      if (xyz[at + 1] < y[0] || xyz[at + 1] > y[1] || xyz[at + 2] < z[0] || xyz[at + 2] > z[1]) continue;
      if (touches(dislocation, [xyz[at], xyz[at + 1], xyz[at + 2]], reach)) found.add(byX[k]);
    }
  }
  return [...found].sort((a, b) => a - b);
}

const LISTED = 8;

/** "3 points (lines 4, 9, 12) are", with a long list cut short. */
export function nameSome(noun: string, labels: readonly (string | number)[], unit = 'line'): string {
  const list = `${labels.slice(0, LISTED).join(', ')}${labels.length > LISTED ? ', …' : ''}`;
  return labels.length === 1 ? `1 ${noun} (${unit} ${list}) is` : `${labels.length} ${noun}s (${unit}s ${list}) are`;
}
