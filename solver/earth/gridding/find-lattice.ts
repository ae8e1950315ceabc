/** Recovers the grid behind a list of positions, whatever its rotation or order. */
import Delaunator from 'delaunator';
import { rangeOf } from '../describe-medium.ts';
import { distinct, type Lattice, nearestIndex, type Positions, squeezeAt } from './plane.ts';

export interface FoundLattice {
  lattice: Lattice;
  /** The node of each position. */
  nodeOf: Int32Array;
}

type Vector = [number, number];

/** A grid with more nodes than this for each position is better treated as scattered points. */
const SPARSEST = 2.5;

/** Nothing if the positions are scattered. There must be at least two. */
export function findLattice(positions: Positions): FoundLattice | undefined {
  return (
    alongLine(positions) ??
    alongAxes(positions) ??
    inListedOrder(positions) ??
    byWalking(positions) ??
    bySorting(positions)
  );
}

/** The step from position a to position b, in units of y. */
function step(positions: Positions, a: number, b: number): Vector {
  const { x, y } = positions;
  return [(x[b] - x[a]) * squeezeAt(positions, (y[a] + y[b]) / 2), y[b] - y[a]];
}

const cross = (a: Vector, b: Vector): number => a[0] * b[1] - a[1] * b[0];
const length = (a: Vector): number => Math.sqrt(a[0] * a[0] + a[1] * a[1]);

function best(count: number, score: (index: number) => number): number {
  let [winner, most] = [-1, -Infinity];
  for (let index = 0; index < count; index++) {
    const value = score(index);
    if (value > most) [winner, most] = [index, value];
  }
  return winner;
}

/** A vertical section: one row of columns, straight or gently curved. */
function alongLine(positions: Positions): FoundLattice | undefined {
  const { x, y } = positions;
  const start = best(x.length, (c) => length(step(positions, 0, c)));
  const end = best(x.length, (c) => length(step(positions, start, c)));
  const line = step(positions, start, end);
  if (x.some((_, c) => Math.abs(cross(line, step(positions, start, c))) > 0.05 * length(line) ** 2)) return undefined;
  const distance = x.map((_, c) => length(step(positions, start, c)));
  const order = Int32Array.from(x.keys()).sort((a, b) => distance[a] - distance[b]);
  // A long thin grid zigzags when it is taken for a line.
  const straight = (c: number, k: number): boolean =>
    k === 0 || distance[c] - distance[order[k - 1]] > 0.8 * length(step(positions, order[k - 1], c));
  if (!order.every(straight)) return undefined;
  const nodeOf = new Int32Array(x.length);
  order.forEach((c, node) => (nodeOf[c] = node));
  const [xs, ys] = [x, y].map((values) => Float64Array.from(order, (c) => values[c]));
  return { lattice: { ...positions, size: [x.length, 1], x: xs, y: ys }, nodeOf };
}

/** Rows of constant y and columns of constant x, evenly spaced or not. */
function alongAxes(positions: Positions): FoundLattice | undefined {
  const [xs, ys] = [distinct(positions.x), distinct(positions.y)];
  const [ni, nj] = [xs.length, ys.length];
  if (ni < 2 || nj < 2 || ni * nj > SPARSEST * positions.x.length) return undefined;
  const x = new Float64Array(ni * nj).map((_, node) => xs[node % ni]);
  const y = new Float64Array(ni * nj).map((_, node) => ys[Math.floor(node / ni)]);
  const nodeOf = Int32Array.from(
    positions.x,
    (value, c) => nearestIndex(ys, positions.y[c]) * ni + nearestIndex(xs, value),
  );
  // A small rotated or projected grid repeats few values and would pass for one full of holes.
  if (ni * nj > positions.x.length && inListedOrder(positions)) return undefined;
  return { lattice: { ...positions, size: [ni, nj], x, y }, nodeOf };
}

/** A whole grid listed row by row, evenly spaced or not. */
function inListedOrder(positions: Positions): FoundLattice | undefined {
  const count = positions.x.length;
  const first = step(positions, 0, 1);
  let ni = 2;
  for (let before = first; ni < count; ni++) {
    const next = step(positions, ni - 1, ni);
    if (next[0] * before[0] + next[1] * before[1] < 0.9 * length(next) * length(before)) break;
    before = next;
  }
  if (ni >= count || count % ni) return undefined;
  const sense = Math.sign(cross(first, step(positions, 0, ni)));
  for (let c = 0; c < count - ni; c++) {
    if (c % ni === ni - 1) continue;
    const [u, v, w] = [step(positions, c, c + 1), step(positions, c, c + ni), step(positions, c + ni, c + ni + 1)];
    const parallelogram = length([w[0] - u[0], w[1] - u[1]]) < 0.3 * length(u);
    if (!parallelogram || sense * cross(u, v) <= 0.5 * length(u) * length(v)) return undefined;
  }
  return { lattice: { ...positions, size: [ni, count / ni] }, nodeOf: Int32Array.from(positions.x.keys()) };
}

/** The direction of the longest side of the positions' outline, which for a whole grid runs along one of its axes. */
function longestSide(positions: Positions): Vector | undefined {
  const { x, y } = positions;
  const { hull } = new Delaunator(new Float64Array(2 * x.length).map((_, n) => (n % 2 ? y : x)[n >> 1]));
  const sides = Array.from(hull, (c, n) => step(positions, c, hull[(n + 1) % hull.length]));
  return sides[best(sides.length, (n) => length(sides[n]))];
}

/** A whole grid that is turned, unevenly spaced and in any order: sorted into rows, it is a listed one. */
function bySorting(positions: Positions): FoundLattice | undefined {
  const { x, y } = positions;
  const side = longestSide(positions);
  if (!side) return undefined;
  const offsets = Array.from(x, (_, c) => step(positions, 0, c));
  for (const row of [side, [-side[1], side[0]] as Vector]) {
    const along = offsets.map((offset) => offset[0] * row[0] + offset[1] * row[1]);
    const across = offsets.map((offset) => cross(row, offset));
    const sorted = Int32Array.from(x.keys()).sort((a, b) => across[a] - across[b]);
    for (let ni = 2; 2 * ni <= x.length; ni++) {
      if (x.length % ni) continue;
      // The first row must stand clear of the second.
      if (across[sorted[ni]] - across[sorted[ni - 1]] < across[sorted[ni - 1]] - across[sorted[0]]) continue;
      const order = sorted.slice();
      for (let first = 0; first < x.length; first += ni)
        order.subarray(first, first + ni).sort((a, b) => along[a] - along[b]);
      const found = inListedOrder({
        ...positions,
        x: Float64Array.from(order, (c) => x[c]),
        y: Float64Array.from(order, (c) => y[c]),
      });
      if (!found) continue;
      order.forEach((c, node) => (found.nodeOf[c] = node));
      return found;
    }
  }
  return undefined;
}

interface Node {
  i: number;
  j: number;
  x: number;
  y: number;
  /** The steps in x and y to the next node along i, and along j. */
  steps: [Vector, Vector];
}

const MOVES = [
  [0, 1],
  [0, -1],
  [1, 1],
  [1, -1],
] as const;

/** The neighbour of a node, where the steps that led to the node put it. */
function foreseen({ i, j, x, y, steps }: Node, axis: 0 | 1, sign: number): Node {
  return {
    i: axis ? i : i + sign,
    j: axis ? j + sign : j,
    x: x + sign * steps[axis][0],
    y: y + sign * steps[axis][1],
    steps,
  };
}

/** An even grid in any order and with holes: walks from neighbour to neighbour, then carries on through the holes. */
function byWalking(positions: Positions): FoundLattice | undefined {
  const { x, y } = positions;
  const start = startingNode(positions);
  if (!start) return undefined;
  const squeeze = squeezeAt(positions, start.y);
  const [u, v] = start.steps.map(([dx, dy]) => length([dx * squeeze, dy]));
  const findNear = nearFinder(positions, squeeze, 0.2 * Math.min(u, v));

  const nodes = Array.from<Node | undefined>({ length: x.length });
  nodes[findNear(start.x, start.y)] = start;
  const queue = [start];
  for (const node of queue)
    for (const [axis, sign] of MOVES) {
      const next = foreseen(node, axis, sign);
      const c = findNear(next.x, next.y);
      if (c < 0 || nodes[c]) continue;
      const taken: Vector = [sign * (x[c] - node.x), sign * (y[c] - node.y)];
      nodes[c] = { ...next, x: x[c], y: y[c], steps: axis ? [node.steps[0], taken] : [taken, node.steps[1]] };
      queue.push(nodes[c]);
    }
  if (queue.length < x.length) return undefined;

  const [[i0, i1], [j0, j1]] = [rangeOf(x.length, (c) => queue[c].i), rangeOf(x.length, (c) => queue[c].j)];
  const [ni, nj] = [i1 - i0 + 1, j1 - j0 + 1];
  if (ni < 2 || nj < 2 || ni * nj > SPARSEST * x.length || x.length < 6) return undefined;
  const lattice: Lattice = {
    ...positions,
    size: [ni, nj],
    x: new Float64Array(ni * nj).fill(NaN),
    y: new Float64Array(ni * nj),
  };
  const indexOf = ({ i, j }: Node): number => (j - j0) * ni + i - i0;
  const place = (node: Node): boolean => {
    if (node.i < i0 || node.i > i1 || node.j < j0 || node.j > j1) return false;
    if (!Number.isNaN(lattice.x[indexOf(node)])) return false;
    [lattice.x[indexOf(node)], lattice.y[indexOf(node)]] = [node.x, node.y];
    return true;
  };
  if (!queue.every(place)) return undefined;
  for (const node of queue)
    for (const [axis, sign] of MOVES) {
      const next = foreseen(node, axis, sign);
      if (place(next)) queue.push(next);
    }
  return { lattice, nodeOf: Int32Array.from(nodes as Node[], indexOf) };
}

/** Of a few positions spread through the list, the one whose two nearest neighbours span the smallest cell. */
function startingNode(positions: Positions): Node | undefined {
  const { x, y } = positions;
  const tries = Array.from({ length: 5 }, (_, k) => Math.floor(((k + 0.5) * x.length) / 5)).flatMap((c) => {
    const along = best(x.length, (other) => (other === c ? -Infinity : -length(step(positions, c, other))));
    const u = step(positions, c, along);
    const across = best(x.length, (other) => {
      const v = step(positions, c, other);
      return Math.abs(cross(u, v)) > 0.8 * length(u) * length(v) ? -length(v) : -Infinity;
    });
    if (across < 0) return [];
    const steps = [along, across].map((other) => [x[other] - x[c], y[other] - y[c]]) as Node['steps'];
    return [{ i: 0, j: 0, x: x[c], y: y[c], steps, span: length(u) + length(step(positions, c, across)) }];
  });
  return tries.sort((a, b) => a.span - b.span)[0];
}

/** Gives a position within `radius` of a point, or −1. */
function nearFinder({ x, y }: Positions, squeeze: number, radius: number): (x: number, y: number) => number {
  const cell = (value: number): number => Math.floor(value / (2 * radius));
  const slots = 2 ** Math.ceil(Math.log2(4 * x.length));
  const slot = (a: number, b: number): number => (Math.imul(a, 73856093) ^ Math.imul(b, 19349663)) & (slots - 1);
  const [head, next] = [new Int32Array(slots).fill(-1), new Int32Array(x.length)];
  for (let c = 0; c < x.length; c++) {
    const at = slot(cell(x[c] * squeeze), cell(y[c]));
    [next[c], head[at]] = [head[at], c];
  }
  return (px, py) => {
    const [a, b] = [cell(px * squeeze - radius), cell(py - radius)];
    for (let corner = 0; corner < 4; corner++)
      for (let c = head[slot(a + (corner & 1), b + (corner >> 1))]; c >= 0; c = next[c])
        if (((x[c] - px) * squeeze) ** 2 + (y[c] - py) ** 2 < radius * radius) return c;
    return -1;
  };
}
