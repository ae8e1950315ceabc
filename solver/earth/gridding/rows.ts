/** Recovers a grid from its rows, which may be turned and unevenly spaced. */
import { maxIndex } from 'd3-array';
import { cross2, norm2, type Vec2 } from '../../base/vector.ts';
import Delaunator from 'delaunator';
import { type FoundLattice, nearestIndex, type Positions, roundingOf, spacingAt, SPARSEST, step } from './plane.ts';

/** A whole grid listed row by row, evenly spaced or not. */
export function inListedOrder(positions: Positions): FoundLattice | undefined {
  const count = positions.x.length;
  const first = step(positions, 0, 1);
  // Rounding takes from a short step more of its direction than of its length.
  const slack = roundingOf(positions);
  let ni = 2;
  for (let before = first; ni < count; ni++) {
    const next = step(positions, ni - 1, ni);
    const [a, b] = [norm2(next), norm2(before)];
    if (next[0] * before[0] + next[1] * before[1] < Math.max(0, 0.9 * a * b - slack * (a + b))) break;
    before = next;
  }
  if (ni >= count || count % ni) return undefined;
  const sense = Math.sign(cross2(first, step(positions, 0, ni)));
  for (let c = 0; c < count - ni; c++) {
    if (c % ni === ni - 1) continue;
    const [u, v, w] = [step(positions, c, c + 1), step(positions, c, c + ni), step(positions, c + ni, c + ni + 1)];
    const parallelogram = norm2([w[0] - u[0], w[1] - u[1]]) < 0.3 * norm2(u) + Math.min(2 * slack, norm2(u));
    if (
      !parallelogram ||
      sense * cross2(u, v) <= Math.max(0, 0.5 * norm2(u) * norm2(v) - slack * (norm2(u) + norm2(v)))
    )
      return undefined;
  }
  return { lattice: { ...positions, size: [ni, count / ni] }, nodeOf: Int32Array.from(positions.x.keys()) };
}

/** The direction of the longest side of the positions' outline, which for a whole grid runs along one of its axes. */
function longestSide(positions: Positions): Vec2 | undefined {
  const { x, y } = positions;
  const { hull } = new Delaunator(new Float64Array(2 * x.length).map((_, n) => (n % 2 ? y : x)[n >> 1]));
  const sides = Array.from(hull, (c, n) => step(positions, c, hull[(n + 1) % hull.length]));
  return sides[maxIndex(sides, (_, n) => norm2(sides[n]))];
}

/** The starts of the runs of a sorted list, for each way to cut it at gaps that are at least twice as wide as the rest. */
function* runsOf(sorted: number[]): Iterable<number[]> {
  const gaps = sorted.slice(1).map((value, n) => value - sorted[n]);
  const widest = gaps.toSorted((a, b) => b - a);
  for (let n = 0; 2 * (n + 2) <= sorted.length; n++) {
    if (!(widest[n] > 0) || widest[n] < 2 * widest[n + 1]) continue;
    yield [0, ...gaps.flatMap((gap, at) => (gap >= widest[n] ? [at + 1] : [])), sorted.length];
  }
}

/** For each value of a row with holes, its place in a whole row. The rows may be shifted against each other. */
function placesIn(whole: number[], row: number[]): number[] | undefined {
  if (row.length === whole.length) return [...row.keys()];
  const fit = (shift: number): { places: number[]; miss: number } => {
    const places = row.map((value) => nearestIndex(whole, value - shift));
    const misses = places.map((n, k) =>
      n === places[k - 1] ? Infinity : Math.abs(row[k] - shift - whole[n]) / spacingAt(whole, n),
    );
    return { places, miss: misses.reduce((a, b) => Math.max(a, b)) };
  };
  // The value in the tightest spot pins the shift best.
  const pin = row[maxIndex(row, (_, k) => -spacingAt(whole, nearestIndex(whole, row[k])))];
  const near = nearestIndex(whole, pin);
  const shifts = whole.slice(Math.max(0, near - 4), near + 5).map((value) => pin - value);
  return shifts
    .sort((a, b) => Math.abs(a) - Math.abs(b))
    .map(fit)
    .find(({ miss }) => miss < 0.45)?.places;
}

/** The grid whose rows hold these positions in order. `along` is each position's distance along the rows. */
function fromRows(positions: Positions, rows: number[][], along: number[]): FoundLattice | undefined {
  const whole = rows[maxIndex(rows, (_, j) => rows[j].length)];
  const ni = whole.length;
  if (ni * rows.length > SPARSEST * along.length) return undefined;
  const [x, y] = [new Float64Array(ni * rows.length), new Float64Array(ni * rows.length)];
  const nodeOf = new Int32Array(along.length);
  for (const [j, row] of rows.entries()) {
    const places = placesIn(
      whole.map((c) => along[c]),
      row.map((c) => along[c]),
    );
    if (!places) return undefined;
    places.forEach((i, k) => (nodeOf[row[k]] = j * ni + i));
    for (let i = 0; i < ni; i++) {
      // A hole lies as far from its nearest neighbour as it does in the whole row.
      const k = nearestIndex(places, i);
      x[j * ni + i] = positions.x[row[k]] + (positions.x[whole[i]] - positions.x[whole[places[k]]]);
      y[j * ni + i] = positions.y[row[k]] + (positions.y[whole[i]] - positions.y[whole[places[k]]]);
    }
  }
  const found = inListedOrder({ ...positions, x, y });
  return found?.lattice.size[0] === ni ? { lattice: found.lattice, nodeOf } : undefined;
}

/** A grid that is turned and unevenly spaced, in any order and with holes: sorted into rows, it is a listed one. */
export function bySorting(positions: Positions): FoundLattice | undefined {
  const side = longestSide(positions);
  if (!side) return undefined;
  const offsets = Array.from(positions.x, (_, c) => step(positions, 0, c));
  for (const direction of [side, [-side[1], side[0]] as Vec2]) {
    const along = offsets.map((offset) => offset[0] * direction[0] + offset[1] * direction[1]);
    const across = offsets.map((offset) => cross2(direction, offset));
    const sorted = [...offsets.keys()].sort((a, b) => across[a] - across[b]);
    for (const starts of runsOf(sorted.map((c) => across[c]))) {
      const rows = starts.slice(1).map((end, j) => sorted.slice(starts[j], end).sort((a, b) => along[a] - along[b]));
      const found = fromRows(positions, rows, along);
      if (found) return found;
    }
  }
  return undefined;
}
