/** Media that change sideways faster than the cells. `verification` holds the same to closed forms. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { openGreens } from '../../solver/amr/greens/greens.ts';
import { solveHalfSpace } from '../../solver/amr/half-space/domain.ts';
import { UNPLACED_FRAME } from '../../solver/earth/frame.ts';
import { moduliTable } from '../../solver/earth/medium-table.ts';
import { assertBelow } from '../support/bounds.ts';
import { product, range } from '../support/media.ts';
import { flat, halfSpace, largest, largestGap, rings } from './problems.ts';

const turned =
  (deg) =>
  ([x, y, z]) => {
    const [c, s] = [Math.cos((deg * Math.PI) / 180), Math.sin((deg * Math.PI) / 180)];
    return [c * x - s * y, s * x + c * y, z];
  };

/** Columns at these x and y, which are then turned. */
function table(xs, ys, rigidity, deg = 0) {
  const nodes = product(xs, ys);
  const [y, x] = [0, 1].map((axis) => Float64Array.from(nodes, (node) => turned(deg)(node)[axis]));
  const muGPa = Float32Array.from(nodes, (node) => rigidity(...node));
  const columns = { coordinates: 'local', size: [ys.length, xs.length], x, y };
  return moduliTable({ kind: 'grid', columns, depthKm: Float64Array.of(0), lambdaGPa: muGPa, muGPa }, UNPLACED_FRAME);
}

const zone = (deg) =>
  table([-90, 90], [-90, -0.21, -0.19, 0.19, 0.21, 90], (_, y) => (Math.abs(y) < 0.2 ? 6 : 32), deg);
const fault = (deg) => ({
  corner: turned(deg)([-10, 0, 0]),
  length: 20,
  width: 9,
  strikeDeg: deg,
  dipDeg: 90,
  rakeDeg: 150,
  slip: 1,
});
const points = rings([4, 13, 25]).filter(([, y]) => Math.abs(y) > 1);

async function displacement(deg, moduli, quality = 'preview') {
  const solution = await solveHalfSpace(halfSpace([fault(deg)], moduli), { quality });
  const values = solution.displacement(flat(points.map(turned(deg))));
  solution.dispose();
  return points.flatMap((_, n) => turned(-deg)(values.slice(3 * n, 3 * n + 3)));
}

test('a fault zone gives the same field however it is turned', async () => {
  const [straight, oblique] = [await displacement(0, zone(0)), await displacement(33, zone(33))];
  assertBelow(largestGap(oblique, straight) / largest(straight), 1e-4);
});

test('two tables that mean one medium give one field', async () => {
  const rigidity = (_, y) => (y < 1.3 ? 36 : 12);
  const few = await displacement(0, table([-90, 90], [-90, 1.2, 1.4, 90], rigidity));
  const many = await displacement(0, table(range(4, -90, 60), range(901, -90, 0.2), rigidity));
  assertBelow(largestGap(few, many) / largest(few), 5e-4);
});

test('a small basin far away does not stand for the whole of a large cell', async () => {
  const axis = range(61, -240, 8);
  const rough = table(axis, axis, (x, y) => (Math.hypot(x, y) > 60 && x % 16 === 0 && y % 16 === 0 ? 3 : 30));
  const shifted = table(axis, axis, (x, y) => (Math.hypot(x, y) > 60 && x % 16 !== 0 && y % 16 !== 0 ? 3 : 30));
  const [a, b] = [await displacement(0, rough), await displacement(0, shifted)];
  assertBelow(largestGap(a, b) / largest(a), 3e-4);
});

test('the boxes of a turned mesh are nested on the first axes, and are finest at the fault', async () => {
  const solution = await solveHalfSpace(halfSpace([fault(33)], zone(33)), { quality: 'preview' });
  const [boxes, { finestCell }] = [solution.boxes(), solution.report];
  solution.dispose();
  const holds = (box, point) =>
    point.every((value, axis) => value >= box.lower[axis] - 1e-9 && value <= box.upper[axis] + 1e-9);
  for (const box of boxes.filter(({ level }) => level > 0))
    assert.ok(
      boxes.some((parent) => parent.level === box.level - 1 && holds(parent, box.lower) && holds(parent, box.upper)),
    );
  const cellAt = (point) =>
    Math.min(...boxes.filter((box) => holds(box, point)).map(({ lower, upper }) => (upper[0] - lower[0]) / 8));
  assertBelow(cellAt(turned(33)([10, 0, 0.1])), 2.01 * finestCell);
});

test("Green's functions for a fault in a turned zone agree with a direct solve, within their estimate", async () => {
  const { dislocations, moduli } = halfSpace([fault(33)], zone(33));
  const stations = flat(
    [
      [3, 4, 0],
      [-16, -2, 0],
    ].map(turned(33)),
  );
  const solution = await solveHalfSpace(
    { moduli, dislocations, targets: [{ kind: 'points', xyz: stations, stress: false }] },
    { quality: 'standard' },
  );
  const direct = solution.displacement(stations);
  solution.dispose();
  const patches = dislocations.map(({ vertices, jump }) => ({ vertices, jumps: [jump] }));
  const greens = openGreens({ moduli, stations, patches }, { quality: 'preview' });
  for (const n of [0, 1]) {
    const { values, error } = await greens.station(n);
    const gap = largestGap(values, direct.slice(3 * n, 3 * n + 3));
    assertBelow(gap / largest(values), 0.02);
    assertBelow(gap, 2 * error.max);
  }
});
