import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { coulombStress, normalStress, orientationOf, planeOf, shearStress } from '../../solver/fields/coulomb.ts';
import { optimalPlaneFinder, regionalTensor } from '../../solver/fields/optimal-planes.ts';
import { assertNear } from '../support/studies.ts';

const seeded = { seed: 1992, numRuns: 25 };
const between = (low: number, high: number) => fc.integer({ min: 100 * low, max: 100 * high }).map((n) => n / 100);
const tensor = fc.array(between(-5, 5), { minLength: 6, maxLength: 6 });
const plane = (strikeDeg: number, dipDeg: number, rakeDeg: number) => planeOf({ strikeDeg, dipDeg, rakeDeg });

test('horizontal compression loads a thrust, unloads a normal fault and clamps both', () => {
  const eastWest = [-1, 0, 0, 0, 0, 0];
  for (const strike of [0, 180]) {
    assertNear(shearStress(eastWest, plane(strike, 45, 90)), 0.5, 1e-12);
    assertNear(shearStress(eastWest, plane(strike, 45, -90)), -0.5, 1e-12);
    assertNear(normalStress(eastWest, plane(strike, 45, 90)), -0.5, 1e-12);
    assertNear(coulombStress(eastWest, plane(strike, 45, 90), 0.4), 0.3, 1e-12);
  }
});

test('north-south compression drives a north-west fault right-laterally, as in California', () => {
  assertNear(shearStress([0, -2, 0, 0, 0, 0], plane(315, 90, 180)), 1, 1e-12);
  assertNear(shearStress([0, -2, 0, 0, 0, 0], plane(45, 90, 0)), 1, 1e-12);
});

test('a plane gives back its strike, dip and rake, from either wall', () => {
  fc.assert(
    fc.property(between(1, 359), between(1, 89), between(-179, 179), (strike, dip, rake) => {
      const { normal, slip } = plane(strike, dip, rake);
      const reversed = { normal: normal.map((v) => -v), slip: slip.map((v) => -v) } as any;
      for (const found of [{ normal, slip }, reversed].map(orientationOf)) {
        [found.strikeDeg - strike, found.dipDeg - dip, found.rakeDeg - rake].forEach((miss) =>
          assertNear(miss, 0, 1e-8),
        );
      }
    }),
    seeded,
  );
});

const steps = (from: number, to: number, step: number) =>
  Array.from({ length: (to - from) / step + 1 }, (_, i) => from + i * step);

for (const [planes, dips, rakes] of [
  ['any', steps(0, 90, 6), steps(-180, 180, 12)],
  ['strike-slip', [90], [0, 180]],
  ['thrust', steps(0, 90, 2), [90]],
  ['normal', steps(0, 90, 2), [-90]],
] as const) {
  test(`a search among ${planes} planes finds none nearer to failure than the optimal one`, () => {
    const candidates = steps(0, 360, 6).flatMap((s) => dips.flatMap((d) => rakes.map((r) => plane(s, d, r))));
    fc.assert(
      fc.property(tensor, between(0, 1), between(0, 180), (change, friction, azimuthDeg) => {
        const regional = { axes: [{ azimuthDeg, plungeDeg: 10, stressMPa: -3, gradientMPaPerKm: -0.2 }], planes };
        const found = optimalPlaneFinder(regional, friction)(change, 5);
        const total = regionalTensor(regional)(5).map((value, c) => value + change[c]);
        const best = candidates.reduce(
          (most, other) => Math.max(most, coulombStress(total, other, friction)),
          -Infinity,
        );
        const margin = coulombStress(total, found, friction) - best;
        assert.ok(margin > -1e-3 && margin < 0.2, `${margin}`);
      }),
      seeded,
    );
  });
}

test('far from the source, optimal strike-slip planes lie at the angle of friction from the compression', () => {
  const regional = { axes: [{ azimuthDeg: 7, plungeDeg: 0, stressMPa: -10 }], planes: 'strike-slip' as const };
  const { strikeDeg, dipDeg, rakeDeg } = orientationOf(optimalPlaneFinder(regional, 0.4)([0, 0, 0, 0, 0, 0], 7));
  assertNear(strikeDeg % 180, 187 - (Math.atan(1 / 0.4) * 90) / Math.PI, 1e-9);
  assertNear(dipDeg, 90, 1e-9);
  assertNear(rakeDeg, 180, 1e-9);
});

test('a pressure on axes that are nearly square adds no shear, and skew axes are refused', () => {
  const axis = (azimuthDeg: number, plungeDeg: number) => ({ azimuthDeg, plungeDeg, stressMPa: -300 });
  const pressure = regionalTensor({ axes: [axis(19, 0), axis(90, 89.9), axis(110, 1)] })(0);
  pressure.forEach((value, c) => assertNear(value, c < 3 ? -300 : 0, 1e-9));
  assert.throws(() => regionalTensor({ axes: [axis(0, 0), axis(60, 0)] }), /right angles, but two are 60° apart/);
});
