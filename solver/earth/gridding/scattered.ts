/** Interpolates scattered profiles onto a regular grid, linearly within the Delaunay triangles of each level. */
import Delaunator from 'delaunator';
import { rangeOf } from '../describe-medium.ts';
import { emptyVolume, type Volume } from './fill-holes.ts';
import { type Lattice, type Positions, squeezeAt } from './plane.ts';
import { levelSpan, NODE_BUDGET, type Profiles, writeProfile } from './profiles.ts';

/** A triangle with a side this many times the usual one spans a hole in the data. */
const HOLE_SIDES = 6;

export function gridScattered(positions: Positions, profiles: Profiles, levels: Float64Array): Volume {
  const count = positions.x.length;
  const spans = Array.from(positions.x, (_, c) => levelSpan(profiles, c, levels));
  const offset = new Float64Array(count);
  let total = 0;
  spans.forEach(([first, end], c) => {
    offset[c] = total - first;
    total += end - first;
  });
  const values = { lambdaGPa: new Float32Array(total), muGPa: new Float32Array(total) };
  for (let c = 0; c < count; c++) writeProfile(profiles, c, levels, values, offset[c]);

  const nodes = Math.min(Math.max(NODE_BUDGET, 2 * total), Math.max(16 * total, 10_000 * levels.length));
  const lattice = latticeOver(positions, nodes / levels.length);
  const volume = emptyVolume(lattice, levels);
  const [ni, nj] = lattice.size;
  const toIndices = (own: Float64Array, grid: Float64Array, n: number): Float64Array =>
    own.map((value) => ((value - grid[0]) / (grid[grid.length - 1] - grid[0])) * (n - 1));
  const [i, j] = [toIndices(positions.x, lattice.x, ni), toIndices(positions.y, lattice.y, nj)];

  let members = new Uint32Array();
  let triangles = new Uint32Array();
  for (let k = 0; k < levels.length; k++) {
    const present = Uint32Array.from(i.keys()).filter(
      (c) => k >= spans[c][0] && k < spans[c][1] && !Number.isNaN(values.muGPa[offset[c] + k]),
    );
    if (present.length !== members.length || present.some((c, n) => c !== members[n])) {
      members = present;
      const xy = new Float64Array(2 * present.length).map((_, n) => (n % 2 ? j : i)[present[n >> 1]]);
      triangles = present.length < 3 ? new Uint32Array() : new Delaunator(xy).triangles.map((n) => present[n]);
    }
    const set = (column: number, corners: ArrayLike<number>, weights: number[], covered: boolean): void => {
      const node = column * levels.length + k;
      for (const name of ['lambdaGPa', 'muGPa'] as const)
        volume[name][node] = weights.reduce((sum, weight, n) => sum + weight * values[name][offset[corners[n]] + k], 0);
      if (covered) volume.covered[node] = 1;
    };
    // A profile on the hull may lie in no triangle that holds a node.
    for (const c of members) set(Math.round(j[c]) * ni + Math.round(i[c]), [c], [1], true);

    const side = (a: number, b: number): number => Math.hypot(i[a] - i[b], j[a] - j[b]);
    const longest = new Float64Array(triangles.length / 3).map((_, t) => {
      const [a, b, c] = triangles.subarray(3 * t, 3 * t + 3);
      return Math.max(side(a, b), side(b, c), side(c, a));
    });
    const usual = longest.toSorted()[longest.length >> 1];
    longest.forEach((sideLength, t) => {
      const corners = triangles.subarray(3 * t, 3 * t + 3);
      forNodesIn(corners, i, j, (a, b, weights) => set(b * ni + a, corners, weights, sideLength < HOLE_SIDES * usual));
    });
  }
  return volume;
}

/** About `columns` square cells over the positions. */
function latticeOver(positions: Positions, columns: number): Lattice {
  const [[west, east], [south, north]] = [positions.x, positions.y].map((v) => rangeOf(v.length, (c) => v[c]));
  const aspect = ((east - west) * squeezeAt(positions, (south + north) / 2)) / (north - south);
  const [ni, nj] = [aspect, 1 / aspect].map((ratio) =>
    Math.ceil(Math.min(Math.max(Math.sqrt(columns * ratio), 2), columns / 2)),
  );
  const x = new Float64Array(ni * nj).map((_, c) => west + ((east - west) * (c % ni)) / (ni - 1));
  const y = new Float64Array(ni * nj).map((_, c) => south + ((north - south) * Math.floor(c / ni)) / (nj - 1));
  return { ...positions, size: [ni, nj], x, y };
}

/** Visits the points with whole coordinates in a triangle, with their barycentric weights. */
function forNodesIn(
  [p, q, r]: Uint32Array,
  i: Float64Array,
  j: Float64Array,
  visit: (a: number, b: number, weights: number[]) => void,
): void {
  const area = (i[q] - i[p]) * (j[r] - j[p]) - (i[r] - i[p]) * (j[q] - j[p]);
  const [iEnd, jEnd] = [Math.max(i[p], i[q], i[r]), Math.max(j[p], j[q], j[r])];
  for (let b = Math.ceil(Math.min(j[p], j[q], j[r])); b <= jEnd; b++)
    for (let a = Math.ceil(Math.min(i[p], i[q], i[r])); a <= iEnd; a++) {
      const s = ((a - i[p]) * (j[r] - j[p]) - (i[r] - i[p]) * (b - j[p])) / area;
      const t = ((i[q] - i[p]) * (b - j[p]) - (a - i[p]) * (j[q] - j[p])) / area;
      if (s >= -1e-9 && t >= -1e-9 && s + t <= 1 + 1e-9) visit(a, b, [1 - s - t, s, t]);
    }
}
