import assert from 'node:assert/strict';
import { test } from 'node:test';
import { solveHalfSpace } from '../../solver/amr/half-space/domain.ts';
import { okada, stressFromGradient } from '../../solver/earth/okada.ts';
import { basin, flat, halfSpace, largest, largestGap, okadaAt, rings, surface, thrust, uniform } from './problems.ts';

const points = rings([15, 25, 60]);

async function solved(problem, settings, where = points) {
  const solution = await solveHalfSpace(problem, { quality: 'preview', ...settings });
  const result = { ...solution.report, values: solution.displacement(flat(where)) };
  solution.dispose();
  return result;
}

test('one thread and three give the same numbers, bit for bit', async () => {
  const problem = halfSpace([thrust], basin(1, 0.45));
  const [one, three] = [await solved(problem, { threads: 1 }), await solved(problem, { threads: 3 })];
  assert.equal(three.threads, 3);
  assert.deepEqual(three.cellsByLevel, one.cellsByLevel);
  assert.deepEqual(three.values, one.values);
});

test('crossing faults with opening match Okada within the tolerance and the estimate', async () => {
  const faults = [
    thrust,
    { ...thrust, corner: [-4, 8, 0], strikeDeg: 280, dipDeg: 80, length: 12, slip: 0.5, opening: 1 },
  ];
  const exact = okadaAt(faults, points);
  const { values, errorEstimate } = await solved(halfSpace(faults), { quality: 'standard' });
  const error = largestGap(values, exact);
  assert.ok(error < 2e-3 * largest(exact), `the error is ${error}`);
  assert.ok(error < errorEstimate.max && errorEstimate.max < 0.01, `the estimate is ${errorEstimate.max} for ${error}`);
});

test('the whole offset shows a metre either side of the trace', async () => {
  const across = [-0.001, 0.001].map((east) => [0.1, -3 + 8.1 * Math.tan(Math.PI / 6) + east, 0]);
  const error = largestGap((await solved(halfSpace([thrust]), {}, across)).values, okadaAt([thrust], across));
  assert.ok(error < 0.02, `the error is ${error} of 2`);
});

test('a patch far smaller than a cell keeps its moment', async () => {
  const speck = { ...thrust, corner: [3, 4, 12], length: 5e-4, width: 5e-4, slip: 2e7 };
  const exact = okadaAt([speck], points);
  const { values, finestCell } = await solved(halfSpace([speck]), { quality: 'standard' });
  assert.ok(finestCell > 0.02, `the finest cell is ${finestCell}`);
  assert.ok(
    largestGap(values, exact) < 2e-3 * largest(exact),
    `the error is ${largestGap(values, exact)} of ${largest(exact)}`,
  );
});

for (const [name, fault, radii] of [
  ['Mw 5 at depth', { ...thrust, corner: [-1, 0, 14], length: 2.5, width: 2, slip: 0.25 }, [1, 8, 20, 50]],
  [
    'Mw 9 megathrust',
    { corner: [-250, -90, 0], length: 500, width: 180, strikeDeg: 0, dipDeg: 12, rakeDeg: 90, slip: 12 },
    [30, 82, 200, 700],
  ],
]) {
  test(`the standard preset holds for a ${name}`, async () => {
    const exact = okadaAt([fault], rings(radii));
    const { values } = await solved(halfSpace([fault]), { quality: 'standard' }, rings(radii));
    assert.ok(
      largestGap(values, exact) < 2e-3 * largest(exact),
      `the error is ${largestGap(values, exact)} of ${largest(exact)}`,
    );
  });
}

for (const [name, moduli] of [
  ['a contrast of 100', basin(0.3, 0.25)],
  ['a Poisson ratio of 0.49', basin(3, 0.49)],
  ['both', basin(0.3, 0.49)],
]) {
  test(`a basin with ${name} converges, to the same field on two meshes`, async () => {
    const inBasin = [
      [0, 6, 0],
      [5, -5, 0],
      [-7, 4, 0],
    ];
    const coarse = await solved(halfSpace([thrust], moduli), {}, inBasin);
    const fine = await solved(halfSpace([thrust], moduli), { refineThreshold: 0.006 }, inBasin);
    assert.ok(fine.cells > coarse.cells, 'the meshes differ');
    assert.ok(Math.max(...fine.residuals.map(({ length }) => length)) <= 30, 'no mesh takes over 30 cycles');
    assert.ok(
      largestGap(coarse.values, fine.values) < 0.02 * largest(fine.values),
      `they differ by ${largestGap(coarse.values, fine.values)}`,
    );
  });
}

test('a solve that meets its memory budget keeps its result and says how good it is', async () => {
  const memoryBudgetBytes = 16 * 2 ** 20;
  const { values, warnings, memoryBytes, errorEstimate } = await solved(halfSpace([thrust]), {
    quality: 'precise',
    memoryBudgetBytes,
  });
  assert.match(warnings[0].cause, /memory budget of 16 MiB/);
  assert.ok(memoryBytes <= memoryBudgetBytes * 1.01, `it used ${memoryBytes}`);
  const error = largestGap(values, okadaAt([thrust], points));
  assert.ok(error < errorEstimate.max && errorEstimate.max < 0.1, `the estimate is ${errorEstimate.max} for ${error}`);
});

test('the estimate owns up to a limit on the level', async () => {
  const near = rings([2, 4, 6, 8]).filter(([x, y]) => Math.abs(y + 3 - (x + 8) * Math.tan(Math.PI / 6)) > 1);
  const { values, errorEstimate } = await solved(halfSpace([thrust]), { quality: 'standard', maxLevel: 7 }, near);
  const error = largestGap(values, okadaAt([thrust], near));
  assert.ok(error > 0.01 && error < errorEstimate.max, `the estimate is ${errorEstimate.max} for ${error}`);
});

test('progress never goes back, and each mesh on the way can be sampled', async () => {
  const [fractions, peaks] = [[], []];
  const onMesh = (solution) => void peaks.push(largest(solution.displacement(flat(points))));
  const { values } = await solved(halfSpace([thrust]), {
    onMesh,
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  assert.deepEqual(
    fractions,
    fractions.toSorted((a, b) => a - b),
  );
  assert.ok(fractions.length > 4 && peaks.length > 0, 'both were called');
  assert.ok(
    largestGap(
      peaks,
      peaks.map(() => largest(values)),
    ) <
      0.1 * largest(values),
    `the peaks were ${peaks}`,
  );
});

test('two solutions can be held at once', async () => {
  const first = await solveHalfSpace(halfSpace([thrust], uniform), { quality: 'preview' });
  const before = first.displacement(flat(points));
  await solved(halfSpace([{ ...thrust, slip: -5 }]), {});
  assert.deepEqual(first.displacement(flat(points)), before);
  first.dispose();
});

test('stress has an estimate of its own on each target that asks for it, and the estimate holds', async () => {
  const deep = rings([3, 7, 12, 16, 25, 40]).map(([x, y]) => [x, y, 9]);
  const targets = [...surface, { kind: 'points', xyz: flat(deep), stress: true }];
  const solution = await solveHalfSpace(halfSpace([thrust], uniform, targets), { quality: 'standard' });
  const [stress, { errorByTarget, errorEstimate }] = [solution.stress(flat(deep)), solution.report];
  solution.dispose();
  const field = okada(thrust, 30, 30);
  const exact = deep.flatMap((point) => stressFromGradient(field(...point).slice(3), 30, 30));
  const [error, { max, share }] = [largestGap(stress, exact), errorByTarget[1].stress];
  assert.equal(errorByTarget[0].stress, undefined);
  assert.deepEqual(errorEstimate.stress, { max, share });
  assert.ok(error < 2 * max && max < 20 * error, `the estimate is ${max} for ${error}`);
  assert.ok(share > 1e-3 && share < 0.05, `the share is ${share}`);
});

test('a buried edge that runs along the grid sets no floor under the error', async () => {
  const upright = { slip: 1.3, length: 26.4, width: 15.4, dipDeg: 90 };
  const faults = [
    { slip: 1.95, corner: [-10.3, -11.4, 8.8], length: 22, width: 22, strikeDeg: 0, dipDeg: 0, rakeDeg: 90 },
    { ...upright, corner: [-12.5, -0.4, 0], strikeDeg: 0, rakeDeg: 20 },
    { ...upright, corner: [0.7, -13.6, 0], strikeDeg: 90, rakeDeg: 200 },
  ];
  const where = rings([4, 6, 9, 18, 30]).filter(([x, y]) => Math.abs(x - 0.7) > 1 && Math.abs(y + 0.4) > 1);
  const exact = okadaAt(faults, where);
  const error = largestGap((await solved(halfSpace(faults), { quality: 'precise' }, where)).values, exact);
  assert.ok(error < 2e-4 * largest(exact), `the error is ${error} of ${largest(exact)}`);
});
