/** Recovers the grid behind a list of positions, whatever its rotation or order. */
import { maxIndex } from 'd3-array';
import { rangeOf } from '../../base/extent.ts';
import { cross2, norm2, type Vec2 } from '../../base/vector.ts';
import { distinct, nearestIndex, SPARSEST, squeezeAt, step } from './plane.ts';
import type { FoundLattice, Lattice, Positions } from './plane.ts';
import { bySorting, inListedOrder } from './rows.ts';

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

/** A vertical section: one row of columns, straight or gently curved. */
function alongLine(positions: Positions): FoundLattice | undefined {
  const { x, y } = positions;
  const start = maxIndex(x, (_, c) => norm2(step(positions, 0, c)));
  const end = maxIndex(x, (_, c) => norm2(step(positions, start, c)));
  const line = step(positions, start, end);
  if (x.some((_, c) => Math.abs(cross2(line, step(positions, start, c))) > 0.05 * norm2(line) ** 2)) return undefined;
  const distance = x.map((_, c) => norm2(step(positions, start, c)));
  const order = Int32Array.from(x.keys()).sort((a, b) => distance[a] - distance[b]);
  // A long thin grid zigzags when it is taken for a line.
  const straight = (c: number, k: number): boolean =>
    k === 0 || distance[c] - distance[order[k - 1]] > 0.8 * norm2(step(positions, order[k - 1], c));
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

interface Node {
  i: number;
  j: number;
  x: number;
  y: number;
  /** The steps in x and y to the next node along i, and along j. */
  steps: [Vec2, Vec2];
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
  const [u, v] = start.steps.map(([dx, dy]) => norm2([dx * squeeze, dy]));
  const findNear = nearFinder(positions, squeeze, 0.2 * Math.min(u, v));

  const nodes = Array.from<Node | undefined>({ length: x.length });
  nodes[findNear(start.x, start.y)] = start;
  const queue = [start];
  for (const node of queue)
    for (const [axis, sign] of MOVES) {
      const next = foreseen(node, axis, sign);
      const c = findNear(next.x, next.y);
      if (c < 0 || nodes[c]) continue;
      const taken: Vec2 = [sign * (x[c] - node.x), sign * (y[c] - node.y)];
      nodes[c] = { ...next, x: x[c], y: y[c], steps: axis ? [node.steps[0], taken] : [taken, node.steps[1]] };
      queue.push(nodes[c]);
    }
  if (queue.length < x.length) return undefined;

  const [[i0, i1], [j0, j1]] = [rangeOf(x, (_, c) => queue[c].i), rangeOf(x, (_, c) => queue[c].j)];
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
    const along = maxIndex(x, (_, other) => (other === c ? NaN : -norm2(step(positions, c, other))));
    const u = step(positions, c, along);
    const across = maxIndex(x, (_, other) => {
      const v = step(positions, c, other);
      return Math.abs(cross2(u, v)) > 0.8 * norm2(u) * norm2(v) ? -norm2(v) : NaN;
    });
    if (across < 0) return [];
    const steps = [along, across].map((other): Vec2 => [x[other] - x[c], y[other] - y[c]]) as Node['steps'];
    return [{ i: 0, j: 0, x: x[c], y: y[c], steps, span: norm2(u) + norm2(step(positions, c, across)) }];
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
