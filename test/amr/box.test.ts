import assert from 'node:assert/strict';
import { test } from 'node:test';
import { uniformTable } from '../../solver/amr/medium/table.ts';
import { NotConverged } from '../../solver/amr/solution.ts';
import { solveBox } from '../../solver/amr/box-domain.ts';
import { faultDislocation } from '../../solver/earth/okada.ts';
import { InputError } from '../../solver/base/input-error.ts';
import { flat, largestGap, walls } from './problems.ts';

const freeSlip = walls(3, (wall, i) => ({ kind: i === wall >> 1 ? 'displacement' : 'stress' }));
const patch = { slip: 1, corner: [-0.5, -0.01, 0.5], length: 1, width: 1, strikeDeg: 4, dipDeg: 87, rakeDeg: 0 };
const buried = {
  dim: 3,
  lower: [-1, -1, 0],
  upper: [1, 1, 2],
  baseCells: [8, 8, 8],
  moduli: uniformTable(1, 1),
  dislocations: [faultDislocation(patch)],
  boundaries: freeSlip,
};

for (const jumps of ['averaged', 'crossing']) {
  test(`only the edges of a uniformly slipping patch are refined (${jumps})`, async () => {
    const solution = await solveBox(buried, { jumps, maxLevel: 4, minLevel: 1, refineThreshold: 0.02 });
    const [middle, edge] = solution.level(
      flat([
        [0, 0.05, 1],
        [0, 0.02, 0.5],
      ]),
    );
    solution.dispose();
    assert.equal(edge, 4);
    assert.ok(middle <= 3, `the middle is at level ${middle}`);
  });
}

test('layers that cut the cells anywhere give the exact shear and compression', async () => {
  const layers = {
    ...uniformTable(1, 1),
    z: Float64Array.of(0.37, 0.37),
    lambda: Float32Array.of(2, 40),
    mu: Float32Array.of(1, 30),
  };
  const compliance = (z, top, bottom) => Math.max(0.37 - z, 0) / top + (1 - Math.max(z, 0.37)) / bottom;
  const exact = (z) => [compliance(z, 1, 30), 0, compliance(z, 4, 100)];
  const given = (i) => ({ kind: 'displacement', value: (_x, _y, z) => exact(z)[i] });
  const stress = (value) => ({ kind: 'stress', value: () => value });
  const boundaries = walls(3, (wall, i) => {
    if (wall === 4) return stress(i === 1 ? 0 : -1);
    return wall === 5 || i === wall >> 1 ? given(i) : stress(wall < 2 && i === 2 ? -1 : 0);
  });
  const problem = {
    dim: 3,
    lower: [-2, 0, 0],
    upper: [3, 1, 1],
    baseCells: [60, 12, 12],
    moduli: layers,
    dislocations: [],
    boundaries,
  };
  const solution = await solveBox(problem, { maxLevel: 0, refineThreshold: 1 });
  const depths = [0.04, 0.1, 0.7, 0.9];
  const error = largestGap(solution.displacement(flat(depths.map((z) => [0.5, 0.5, z]))), depths.flatMap(exact));
  // On both sides of the interface, within the cell that it cuts.
  const stresses = solution.stress(
    flat([
      [0.5, 0.5, 0.36],
      [0.5, 0.5, 0.38],
    ]),
  );
  solution.dispose();
  assert.ok(error < 5e-4, `displacement is off by ${error}`);
  const gap = largestGap(stresses, [-0.5, -0.5, -1, 0, -1, 0, -0.4, -0.4, -1, 0, -1, 0]);
  assert.ok(gap < 0.01, `stress is off by ${gap}`);
});

test('a base grid that cannot be halved gives the same field', async () => {
  const points = flat([
    [0.2, 0.5, 1],
    [-0.7, -0.4, 0.3],
    [0.9, 0.3, 1.8],
  ]);
  const fields = [];
  for (const baseCells of [
    [16, 16, 16],
    [17, 13, 19],
  ]) {
    const solution = await solveBox({ ...buried, baseCells }, { maxLevel: 1, minLevel: 1, refineThreshold: 1 });
    fields.push(solution.displacement(points));
    solution.dispose();
  }
  assert.ok(largestGap(...fields) < 2e-3, `they differ by ${largestGap(...fields)}`);
});

test('a point outside the box has no value', async () => {
  const solution = await solveBox(buried, { maxLevel: 0, refineThreshold: 1 });
  const points = flat([
    [0, 0, -0.1],
    [1, 1, 2],
    [NaN, 0, 1],
  ]);
  for (const quantity of ['displacement', 'gradient', 'stress', 'moduli', 'level']) {
    const values = solution[quantity](points);
    assert.deepEqual(
      [0, 1, 2].map((n) => Number.isNaN(values[(n * values.length) / 3])),
      [true, false, true],
      quantity,
    );
  }
  solution.dispose();
  assert.throws(() => solution.displacement(points), /disposed/);
});

test('a solve that runs out of cycles says so', () =>
  assert.rejects(solveBox(buried, { maxLevel: 1, minLevel: 1, refineThreshold: 1, maxCycles: 1 }), NotConverged));

test('a load that nothing balances does not pass for solved', () => {
  const boundaries = walls(3, () => ({ kind: 'stress' }));
  const falling = { ...buried, dislocations: [], boundaries, bodyForce: [undefined, undefined, () => 1] };
  return assert.rejects(solveBox(falling, { maxLevel: 0, refineThreshold: 1 }), NotConverged);
});

test('moduli that are not those of a solid are refused, with the place', async () => {
  const moduli = { kind: 'functions', lambda: () => 1, mu: (x) => x };
  await assert.rejects(
    solveBox({ ...buried, moduli }, { maxLevel: 0, refineThreshold: 1 }),
    (error) => error instanceof InputError && /μ = -0.5 at \(-0.5/.test(error.message),
  );
});

test('a first mesh that cannot fit is refused before any solving', () =>
  assert.rejects(
    solveBox(buried, { maxLevel: 9, minLevel: 9, refineThreshold: 1, memoryBudgetBytes: 2 ** 23 }),
    /memory budget of 8 MiB/,
  ));
