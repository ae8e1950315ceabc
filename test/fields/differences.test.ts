import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fieldNamed } from '../../solver/base/fields.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import { samplePoints } from '../../solver/results/sample-fields.ts';
import { assertNear, exactSolution, studyOf, thrustAt } from '../support/studies.ts';

const ring = Array.from({ length: 360 }, (_, n) => [0.5 * Math.cos(n), 0.5 * Math.sin(n), 5] as const);

/** Fields around a thrust, in a half-space whose Poisson ratio differs from the uniform one's. */
async function sampled(names: string[], coulomb = {}) {
  const prepared = await prepareStudy(studyOf({ sources: [thrustAt(0, 0)], coulomb }));
  const solved = { prepared, solution: exactSolution(prepared, 60, 25), uniform: exactSolution(prepared) };
  return samplePoints(solved, { fields: names.map((name) => fieldNamed(name)!), points: ring });
}

test('a length of the difference is named so, and the difference of two lengths has its sign', async () => {
  for (const name of ['magnitude', 'horizontal', 'j2']) {
    assert.match((await sampled([`difference_${name}`])).fields[0].label, /^(Length|√J2) of the .*difference/);
    const { fields, values } = await sampled([name, `uniform_${name}`, `excess_${name}`]);
    const [own, uniform, excess] = values;
    excess.forEach((value, i) => assertNear(value, own[i] - uniform[i], 1e-12, name));
    assert.ok(Math.min(...excess) < 0, `${name} is less somewhere`);
    assert.equal(fields[2].scale, 'diverging');
  }
});

test('a small turn of the optimal plane is a small difference, across north, ±180 and the vertical', async () => {
  const compression = (azimuthDeg: number) => ({ azimuthDeg, plungeDeg: 0, stressMPa: -10 });
  const tension = (azimuthDeg: number) => ({ azimuthDeg, plungeDeg: 0, stressMPa: 10 });
  const cases = [
    { friction: 0.4, regionalStress: { planes: 'strike-slip', axes: [compression(34.1)] } },
    { friction: 0.4, regionalStress: { planes: 'strike-slip', axes: [compression(214.1), tension(304.1)] } },
    { friction: 0.4, regionalStress: { planes: 'any', axes: [compression(34.1), tension(124.1)] } },
  ];
  let wrapped = 0;
  for (const coulomb of cases) {
    const names = ['strike', 'dip', 'rake'].map((angle) => `optimal_${angle}`);
    const { values } = await sampled(
      names.flatMap((name) => [name, `uniform_${name}`, `difference_${name}`]),
      coulomb,
    );
    ring.forEach((_, i) => {
      // The conjugate plane lies 68° away, and is truly another plane.
      const apartDeg = Math.abs(values[0][i] - values[1][i]) % 180;
      if (Math.min(apartDeg, 180 - apartDeg) > 30) return;
      for (const angle of [0, 3, 6]) {
        if (Math.abs(values[angle][i] - values[angle + 1][i]) > 90) wrapped++;
        assertNear(values[angle + 2][i], 0, 2, names[angle / 3]);
      }
    });
  }
  assert.ok(wrapped > 5, `${wrapped} angles lay across a cut`);
});
