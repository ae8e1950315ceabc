/** Interpolates scattered profiles onto a regular grid, linearly within the Delaunay triangles of each level. */
import Delaunator from 'delaunator';
import { clamp, rangeOf } from '../../base/extent.ts';
import { emptyVolume, type Volume } from './fill-holes.ts';
import { type Lattice, type Positions, squeezeAt } from './plane.ts';
import { levelSpan, NODE_BUDGET, type Profiles, writeProfile } from './profiles.ts';

/** A triangle with a side this many times the usual one spans a hole in the data. */
const HOLE_SIDES = 6;

/** A sample is blurred if the lattice misses its rigidity by more than this share. */
const BLURRED = 0.1;

const mostNodes = (values: number): number => Math.max(NODE_BUDGET, 2 * values);

/** `blurred` counts the profiles that hold such a sample even on the finest lattice that can be afforded. */
export function gridScattered(
  positions: Positions,
  profiles: Profiles,
  levels: Float64Array,
): { volume: Volume; blurred: number } {
  const samples = profiles.start.at(-1)!;
  const first = onLattice(positions, profiles, levels, (total) => Math.max(16 * total, 4000 * levels.length));
  if (first.blurred === 0 || 4 * first.volume.muGPa.length > mostNodes(samples)) return first;
  return onLattice(positions, profiles, levels, () => Infinity);
}

/** `nodesFor` gives the nodes wanted for a number of values. */
function onLattice(
  positions: Positions,
  profiles: Profiles,
  levels: Float64Array,
  nodesFor: (values: number) => number,
): { volume: Volume; blurred: number } {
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

  const nodes = Math.min(mostNodes(total), nodesFor(total));
  const lattice = latticeOver(positions, nodes / levels.length);
  const volume = emptyVolume(lattice, levels);
  const [ni, nj] = lattice.size;
  const toIndices = (own: Float64Array, grid: Float64Array, n: number): Float64Array =>
    own.map((value) => ((value - grid[0]) / (grid[grid.length - 1] - grid[0])) * (n - 1));
  const [i, j] = [toIndices(positions.x, lattice.x, ni), toIndices(positions.y, lattice.y, nj)];

  const all = new Uint32Array(count).map((_, c) => c);
  let members = new Uint32Array();
  let stencils: Stencils | undefined;
  for (let k = 0; k < levels.length; k++) {
    const present = all.filter((c) => k >= spans[c][0] && k < spans[c][1] && values.muGPa[offset[c] + k] > 0);
    if (!stencils || present.length !== members.length || present.some((c, n) => c !== members[n]))
      stencils = stencilsOf((members = present), i, j, lattice.size);
    const { corners, weights, covered } = stencils;
    for (let column = 0; column < covered.length; column++) {
      if (corners[3 * column] < 0) continue;
      let lambda = 0;
      let mu = 0;
      for (let n = 3 * column; n < 3 * column + 3; n++) {
        lambda += weights[n] * values.lambdaGPa[offset[corners[n]] + k];
        mu += weights[n] * values.muGPa[offset[corners[n]] + k];
      }
      const node = column * levels.length + k;
      volume.lambdaGPa[node] = lambda;
      volume.muGPa[node] = mu;
      volume.covered[node] = covered[column];
    }
  }
  const isBlurred = (c: number): boolean => {
    const [a, b] = [Math.min(Math.floor(i[c]), ni - 2), Math.min(Math.floor(j[c]), nj - 2)];
    for (let k = spans[c][0]; k < spans[c][1]; k++) {
      const row = (n: number): number =>
        (a + 1 - i[c]) * volume.muGPa[(n * ni + a) * levels.length + k] +
        (i[c] - a) * volume.muGPa[(n * ni + a + 1) * levels.length + k];
      const found = (b + 1 - j[c]) * row(b) + (j[c] - b) * row(b + 1);
      if (Math.abs(found / values.muGPa[offset[c] + k] - 1) > BLURRED) return true;
    }
    return false;
  };
  return { volume, blurred: all.filter(isBlurred).length };
}

/** About `columns` square cells over the positions. */
function latticeOver(positions: Positions, columns: number): Lattice {
  const [[west, east], [south, north]] = [positions.x, positions.y].map((v) => rangeOf(v));
  const aspect = ((east - west) * squeezeAt(positions, (south + north) / 2)) / (north - south);
  const [ni, nj] = [aspect, 1 / aspect].map((ratio) => Math.ceil(clamp(Math.sqrt(columns * ratio), 2, columns / 2)));
  const x = new Float64Array(ni * nj).map((_, c) => west + ((east - west) * (c % ni)) / (ni - 1));
  const y = new Float64Array(ni * nj).map((_, c) => south + ((north - south) * Math.floor(c / ni)) / (nj - 1));
  return { ...positions, size: [ni, nj], x, y };
}

/** For each column of the lattice, three profiles and their weights; −1 outside every triangle. */
interface Stencils {
  corners: Int32Array;
  weights: Float32Array;
  covered: Uint8Array;
}

/** The profiles `members` stand at (i, j) in the indices of the lattice. */
function stencilsOf(members: Uint32Array, i: Float64Array, j: Float64Array, [ni, nj]: Lattice['size']): Stencils {
  const corners = new Int32Array(3 * ni * nj).fill(-1);
  const weights = new Float32Array(3 * ni * nj);
  const covered = new Uint8Array(ni * nj);
  const set = (column: number, p: number, q: number, r: number, s: number, t: number): void => {
    corners[3 * column] = p;
    corners[3 * column + 1] = q;
    corners[3 * column + 2] = r;
    weights[3 * column] = 1 - s - t;
    weights[3 * column + 1] = s;
    weights[3 * column + 2] = t;
  };
  // A profile on the hull may lie in no triangle that holds a column.
  for (const c of members) {
    const column = Math.round(j[c]) * ni + Math.round(i[c]);
    set(column, c, c, c, 0, 0);
    covered[column] = 1;
  }

  const xy = new Float64Array(2 * members.length).map((_, n) => (n % 2 ? j : i)[members[n >> 1]]);
  const triangles = members.length < 3 ? [] : new Delaunator(xy).triangles.map((n) => members[n]);
  const side = (a: number, b: number): number =>
    Math.hypot(i[triangles[a]] - i[triangles[b]], j[triangles[a]] - j[triangles[b]]);
  const longest = new Float64Array(triangles.length / 3).map((_, n) =>
    Math.max(side(3 * n, 3 * n + 1), side(3 * n + 1, 3 * n + 2), side(3 * n + 2, 3 * n)),
  );
  const usual = longest.toSorted()[longest.length >> 1];
  for (let n = 0; n < longest.length; n++) {
    const [p, q, r] = [triangles[3 * n], triangles[3 * n + 1], triangles[3 * n + 2]];
    const area = (i[q] - i[p]) * (j[r] - j[p]) - (i[r] - i[p]) * (j[q] - j[p]);
    const [iEnd, jEnd] = [Math.max(i[p], i[q], i[r]), Math.max(j[p], j[q], j[r])];
    for (let b = Math.ceil(Math.min(j[p], j[q], j[r])); b <= jEnd; b++)
      for (let a = Math.ceil(Math.min(i[p], i[q], i[r])); a <= iEnd; a++) {
        const s = ((a - i[p]) * (j[r] - j[p]) - (i[r] - i[p]) * (b - j[p])) / area;
        const t = ((i[q] - i[p]) * (b - j[p]) - (a - i[p]) * (j[q] - j[p])) / area;
        if (!(s >= -1e-9 && t >= -1e-9 && s + t <= 1 + 1e-9)) continue;
        set(b * ni + a, p, q, r, s, t);
        if (longest[n] < HOLE_SIDES * usual) covered[b * ni + a] = 1;
      }
  }
  return { corners, weights, covered };
}
