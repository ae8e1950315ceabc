import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { faultDislocation, okada, stressFromGradient } from '../../solver/earth/okada.ts';
import { assertBelow } from '../support/bounds.ts';
import { needsShared, sharedPath } from '../support/shared.ts';

const base = {
  corner: [1, -2, 1.5],
  length: 6,
  width: 4,
  strikeDeg: 0,
  dipDeg: 90,
  rakeDeg: 35,
  slip: 1,
  opening: 0.4,
};
const gap = (a, b) => Math.max(...Array.from(a, (value, n) => Math.abs(value - b[n])));
const between = (low, high) => fc.integer({ min: 0, max: 9973 }).map((n) => low + ((high - low) * n) / 9973);
const faults = fc
  .record({
    strikeDeg: between(0, 360),
    dipDeg: fc.oneof(between(0, 120), fc.constantFrom(0, 90)),
    rakeDeg: between(-180, 180),
  })
  .map((angles) => ({ ...base, ...angles }));
const seeded = { seed: 1, numRuns: 200 };

const rows = (name, file) =>
  readFileSync(sharedPath('reference', name, file), 'utf8')
    .split('\n')
    .filter((line) => /^\s*[-\d]/.test(line))
    .map((line) =>
      line
        .trim()
        .split(/[\s,]+/)
        .map(Number),
    );

for (const name of ['oblique', 'on-grid', 'landers-uniform', 'landers-stress']) {
  test(`Okada's formulas reproduce the reference case ${name}`, needsShared, () => {
    const [, vp, vs, density] = rows(name, 'medium.nd')[0];
    const [lambda, mu] = [density * (vp * vp - 2 * vs * vs), density * vs * vs];
    const fields = rows(name, 'slip.flt').map(([, slip, x, y, z, length, width, strikeDeg, dipDeg, rakeDeg]) =>
      okada({ corner: [x, y, z], length, width, strikeDeg, dipDeg, rakeDeg, slip }, lambda, mu),
    );
    const expected = rows(name, 'expected.csv');
    rows(name, 'points.csv').forEach(([x, y, z], row) => {
      if (fields.length > 1 && row % 8) return;
      const v = fields.map((field) => field(x, y, z)).reduce((sum, one) => sum.map((value, n) => value + one[n]));
      const [nn, ee, dd, ne, nd, ed] = stressFromGradient(v.subarray(3), lambda, mu);
      assert.ok(gap([v[1], v[0], -v[2]], expected[row].slice(1)) < 2e-6, `displacement in row ${row}`);
      if (expected[row].length > 4) assertBelow(gap([ee, nn, dd, ne, -ed, -nd], expected[row].slice(4)), 1e-4);
    });
  });
}

test('the gradient is the derivative of the displacement, and the stress is in balance', () => {
  const points = fc.tuple(between(9, 20), between(0, 6.28), between(0.1, 12));
  fc.assert(
    fc.property(faults, points, (fault, [r, angle, z]) => {
      const field = okada(fault, 2, 1);
      const point = [1 + r * Math.cos(angle), -2 + r * Math.sin(angle), z];
      const h = 1e-2;
      const force = [0, 0, 0];
      for (let j = 0; j < 3; j++) {
        const [ahead, behind] = [h, -h].map((step) => field(...point.with(j, point[j] + step)));
        const slope = ahead.map((value, n) => (value - behind[n]) / (2 * h));
        const stress = stressFromGradient(slope.subarray(3), 2, 1);
        for (let i = 0; i < 3; i++) {
          assertBelow(Math.abs(slope[i] - field(...point)[3 + 3 * i + j]), 1e-6);
          force[i] += stress[i === j ? i : 2 + i + j];
        }
      }
      assertBelow(Math.hypot(...force), 1e-5);
    }),
    seeded,
  );
});

test('the surface is free of traction', () => {
  fc.assert(
    fc.property(faults, between(-9, 9), between(-9, 9), (fault, x, y) => {
      const [, , zz, , xz, yz] = stressFromGradient(okada(fault, 2, 1)(x, y, 0).subarray(3), 2, 1);
      assertBelow(Math.hypot(zz, xz, yz), 1e-8);
    }),
    seeded,
  );
});

test('the offset across the fault is the jump that the solver is given', () => {
  fc.assert(
    fc.property(faults, (fault) => {
      const { vertices, jump } = faultDislocation(fault);
      const [a, b] = [1, 3].map((n) => vertices[n].map((value, i) => value - vertices[0][i]));
      const normal = [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
      const [front, back] = [1e-8, -1e-8].map((step) =>
        okada(fault, 2, 1)(...vertices[0].map((value, i) => value + 0.3 * a[i] + 0.6 * b[i] + step * normal[i])),
      );
      assertBelow(
        gap(
          jump,
          front.map((value, i) => value - back[i]),
        ),
        1e-5,
      );
    }),
    seeded,
  );
});

test('the field is continuous as the dip passes through 90', () => {
  const upright = okada(base, 1, 1)(3, 1, 2);
  for (const offset of [1e-2, 1e-3, 3e-4, 1e-4, 1e-6, 1e-10, -1e-4, -1e-3]) {
    const leaning = okada({ ...base, dipDeg: 90 - offset }, 1, 1)(3, 1, 2);
    assert.ok(gap(upright, leaning) < 1e-5 + 0.02 * Math.abs(offset), `dip 90 - ${offset}`);
  }
});

test('reversing the strike of a vertical fault leaves the field unchanged', () => {
  const reversed = { ...base, corner: [7, -2, 1.5], strikeDeg: 180, rakeDeg: -base.rakeDeg };
  assertBelow(gap(okada(base, 1, 1)(3, 1, 2), okada(reversed, 1, 1)(3, 1, 2)), 1e-12);
});

test('the field is smooth on the extensions of the edges and in the planes of the ends', () => {
  for (const dipDeg of [90, 40, 0]) {
    const fault = { ...base, dipDeg };
    const [origin, down, , along] = faultDislocation(fault).vertices;
    const field = okada(fault, 1, 1);
    for (const s of [-0.5, 0, 0.5, 1, 1.5]) {
      for (const t of [-0.25, 0, 0.5, 1, 1.5]) {
        if (s >= 0 && s <= 1 && t >= 0 && t <= 1) continue;
        const point = origin.map((value, i) => value + s * (along[i] - value) + t * (down[i] - value));
        for (const step of [1e-11, 1e-9, 1e-7]) {
          assert.ok(gap(field(...point), field(...point.map((value) => value + step))) < 1e-6, `${dipDeg} ${s} ${t}`);
        }
      }
    }
  }
});

test('a point on the trace has the mean of the two sides, and a tip is finite', () => {
  const field = okada({ ...base, corner: [0, 0, 0] }, 1, 1);
  const [east, west] = [1e-5, -1e-5].map((y) => field(2, y, 0));
  assertBelow(
    gap(
      field(2, 0, 0).subarray(0, 3),
      east.map((value, n) => (value + west[n]) / 2),
    ),
    1e-4,
  );
  for (const tip of [field(0, 0, 0), field(6, 0, 4), field(6, 0, 2)]) assert.equal(tip.every(Number.isFinite), true);
});
