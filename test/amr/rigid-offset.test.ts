// Two blocks that slide rigidly past each other hold no stress. Every stencil that meets the fault must take its slip
// off exactly for that to come out: interior, wall, restriction, coarse-fine, curvature and sampling.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { evenSpread } from '../../solver/amr/adapt/probes.ts';
import { solveBox } from '../../solver/amr/box-domain.ts';
import { flat, largest, largestGap, walls } from './problems.ts';

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const upper = [1, 1.2, 0.9];

function slidingBlocks(dim, strike, dip, through, jump, kinds) {
  const along = [Math.cos(strike), Math.sin(strike), 0];
  const down = dim === 2 ? [0, 0, -1] : [-along[1] * Math.cos(dip), along[0] * Math.cos(dip), Math.sin(dip)];
  const normal = [0, 1, 2].map((i) => along[(i + 1) % 3] * down[(i + 2) % 3] - along[(i + 2) % 3] * down[(i + 1) % 3]);
  const corner = (a, b) => through.map((x, i) => (i < dim ? x + 4 * a * along[i] + 4 * b * down[i] : 0));
  const height = (point) => dot(normal, point) - dot(normal, corner(0, 0));
  const exact = (point, i) => (height(point) > 0 ? jump[i] : 0);
  const problem = {
    dim,
    lower: [0, 0, 0],
    upper,
    baseCells: [6, 8, 5],
    moduli: { kind: 'functions', lambda: (x, y, z) => 1 + x * y + z, mu: (x, y, z) => 2 + Math.sin(3 * x + y - z) },
    dislocations: [
      {
        vertices:
          dim === 2 ? [corner(-1, 0), corner(1, 0)] : [corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1)],
        jump,
      },
    ],
    // The first wall always holds the blocks in place.
    boundaries: walls(dim, (wall, i) =>
      wall === 0 || kinds[3 * wall + i]
        ? { kind: 'displacement', value: (...point) => exact(point, i) }
        : { kind: 'stress' },
    ),
  };
  return { problem, exact, height };
}

async function assertRigid(dim, jumps, { problem, exact, height }, through) {
  const settings = { jumps, maxLevel: 3, minLevel: 1, refineThreshold: 1e-3, refinementPoints: [through], threads: 1 };
  const solution = await solveBox(problem, settings);
  const points = Array.from({ length: 600 }, (_, n) =>
    evenSpread(n).map((t, i) => (i >= dim ? 0 : n % 2 ? t * upper[i] : through[i] + 0.4 * (t - 0.5))),
  ).filter((point) => Math.abs(height(point)) > 1e-4);
  const expected = points.flatMap((point) => [0, 1, 2].map((i) => (i < dim ? exact(point, i) : 0)));
  const error = largestGap(solution.displacement(flat(points)), expected);
  const stress = largest(solution.stress(flat(points)));
  const { cellsByLevel, residuals } = solution.report;
  solution.dispose();
  assert.ok(error < 1e-4, `displacement is off by ${error}`);
  assert.ok(stress < 5e-3, `stress reaches ${stress}`);
  assert.equal(cellsByLevel.length, 4);
  assert.ok(cellsByLevel[3] < 2 ** dim * cellsByLevel[2], 'the fault crosses a coarse-fine boundary');
  assert.equal(residuals.length, 1, 'the fault itself calls for no refinement');
}

const between = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((n) => n / 1000 + 1.37e-4);
const triple = (one) => fc.tuple(one, one, one);

for (const dim of [2, 3]) {
  for (const jumps of ['averaged', 'crossing']) {
    test(`a rigid offset is exact for any fault and any walls (${dim}-D, ${jumps})`, async () => {
      const kinds = fc.array(fc.boolean(), { minLength: 18, maxLength: 18 });
      await fc.assert(
        fc.asyncProperty(
          between(0, 6),
          between(0.3, 1.5),
          triple(between(0.3, 0.6)),
          triple(between(-1, 1)),
          kinds,
          (strike, dip, through, jump, fixed) =>
            assertRigid(dim, jumps, slidingBlocks(dim, strike, dip, through, jump, fixed), through),
        ),
        { seed: 2016, numRuns: dim === 2 ? 12 : 3, endOnFailure: true },
      );
    });

    test(`a rigid offset is exact for a fault on a grid plane (${dim}-D, ${jumps})`, () => {
      const through = [0.5, 0.6, 0.45];
      return assertRigid(dim, jumps, slidingBlocks(dim, 0, Math.PI / 2, through, [1, 0.3, -0.5], []), through);
    });
  }
}
