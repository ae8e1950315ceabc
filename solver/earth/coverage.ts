import type { Dislocation } from '../amr/index.ts';
import type { Message } from '../base/message.ts';
import { along, cross, difference, type Vec3 } from '../base/vector.ts';
import { columnLocator, indexOn } from './column-locator.ts';
import type { Frame } from './frame.ts';
import type { GriddedMedium, LayeredMedium, Medium } from './medium.ts';

export interface Coverage {
  /** The share of the potency, from 0 to 1, that lies where the medium has data. */
  fraction: number;
  /** How that is shared among the media, each taking what those over it leave. */
  shares: number[];
  warnings: Message[];
}

type Zone = 'covered' | 'beside' | 'above' | 'below' | 'gap';

const WHERE: Record<Exclude<Zone, 'covered'>, string> = {
  beside: 'outside its edge',
  above: 'above the level at which it starts',
  below: 'below its deepest level',
  gap: 'where it has no data',
};

/** A medium that starts no deeper than this below a point still speaks for it, as one of cell centres does. */
export const SHALLOW_GAP_KM = 2.5;

/** About this many points stand for the faults, however few or many their patches. */
const POINTS = 1000;

/** How much of the slip lies within the data of a medium, or of several that lie one over another. */
export function mediumCoverage(media: readonly Medium[], frame: Frame, dislocations: readonly Dislocation[]): Coverage {
  const placers = media.map((medium) => (medium.kind === 'grid' ? placeInGrid(medium, frame) : placeInLayers(medium)));
  const potency: Record<Zone, number> = { covered: 0, beside: 0, above: 0, below: 0, gap: 0 };
  const taken = media.map(() => 0);
  const cuts = Math.ceil(Math.sqrt(POINTS / 2 / dislocations.length));
  for (const { vertices, jump } of dislocations)
    for (let k = 2; k < vertices.length; k++) {
      const { points, areaKm2 } = pointsOfTriangle(vertices[0], vertices[k - 1], vertices[k], cuts);
      const each = (Math.hypot(...jump) * areaKm2) / points.length;
      for (const point of points.filter(([, , z]) => z >= 0)) {
        let zone: Zone = 'gap';
        const n = placers.findIndex((placeOf) => (zone = placeOf(point)) === 'covered');
        potency[zone] += each;
        if (n >= 0) taken[n] += each;
      }
    }

  const total = potency.covered + potency.beside + potency.above + potency.below + potency.gap;
  const shares = taken.map((part) => part / total || 0);
  if (potency.covered === total) return { fraction: 1, shares, warnings: [] };
  const percent = (part: number): string => {
    const share = (100 * part) / total;
    return share > 0 && share < 1 ? 'under 1%' : share > 99 && share < 100 ? 'over 99%' : `${Math.round(share)}%`;
  };
  const parts = (['beside', 'above', 'below', 'gap'] as const)
    .filter((place) => potency[place] > 0)
    .map((place) => `${percent(potency[place])} lies ${WHERE[place]}`);
  const advice = potency.covered === 0 ? ' Check that this is the right medium for these faults.' : '';
  const cause =
    `The medium ${media.map(({ name }) => name).join(' over ')} covers ${percent(potency.covered)} of the slip: ${parts.join(', and ')}. ` +
    `There it is that of the nearest covered point.${advice}`;
  return { fraction: potency.covered / total, shares, warnings: [{ cause }] };
}

const placeInLayers =
  ({ depthKm: [topKm], bottomKm = Infinity }: LayeredMedium) =>
  ([, , z]: Vec3): Zone =>
    z > bottomKm ? 'below' : z < topKm - SHALLOW_GAP_KM ? 'above' : 'covered';

/** A node speaks for the half cell around it, but not for what lies below the last level or far above the first. */
function placeInGrid({ columns, depthKm, covered }: GriddedMedium, frame: Frame): (point: Vec3) => Zone {
  const { size, axes, column, locate } = columnLocator(columns, frame);
  return ([north, east, z]) => {
    const [i, j] = locate(north, east).map((at, axis) => Math.round(indexOn(axes[axis], at)));
    if (i < 0 || j < 0 || i >= size[0] || j >= size[1]) return 'beside';
    let k = depthKm.findIndex((depth) => depth >= z);
    if (k < 0) return 'below';
    if (z < depthKm[0] - SHALLOW_GAP_KM) return 'above';
    if (k > 0 && z - depthKm[k - 1] < depthKm[k] - z) k--;
    return covered[column(i, j) * depthKm.length + k] ? 'covered' : 'gap';
  };
}

/** The centroids of the cuts² equal parts of a triangle. */
export function pointsOfTriangle(a: Vec3, b: Vec3, c: Vec3, cuts: number): { points: Vec3[]; areaKm2: number } {
  const [u, v] = [difference(b, a), difference(c, a)];
  const points: Vec3[] = [];
  for (let m = 0; m < cuts; m++)
    for (let n = 0; m + n < cuts; n++)
      for (const shift of m + n < cuts - 1 ? [1 / 3, 2 / 3] : [1 / 3]) {
        points.push(along(along(a, (m + shift) / cuts, u), (n + shift) / cuts, v));
      }
  return { points, areaKm2: Math.hypot(...cross(u, v)) / 2 };
}
