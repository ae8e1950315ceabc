import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compareWithModel, errorEllipse } from '../../solver/fields/misfit.ts';
import { near } from '../support/media.ts';

const set = (kind, rows): any => ({
  kind,
  name: '',
  format: '',
  warnings: [],
  rows: rows.map((row) => ({ used: true, ...row })),
});

test('the misfit counts the measured components of the rows in use', () => {
  const sigmaM = [0.5, 1, NaN];
  const observations = set('gnss', [
    { offsetM: [1, 2, NaN], sigmaM, correlation: 0 },
    { offsetM: [3, 4, NaN], sigmaM, correlation: 0 },
    { offsetM: [50, 50, 50], sigmaM, correlation: 0, used: false },
  ]);
  const { rows, misfit } = compareWithModel(observations, [2, 1, 9, 4, 3, 9, 0, 0, 0]);
  assert.deepEqual(
    [rows[0].residualM, rows[2].residualM],
    [
      [-1, 1, NaN],
      [50, 50, 50],
    ],
  );
  assert.deepEqual([misfit.rows, misfit.values, misfit.rmsM, misfit.meanResidualM], [2, 4, 1, 0]);
  near(misfit.varianceReduction, 1 - 4 / 30);
  near(misfit.correlation, 0.6);
  near(misfit.chiSquaredPerValue, 2.5);
});

test('uplift, and motion toward the satellite, are positive in the line of sight', () => {
  const row = { losM: 1, sigmaM: NaN, look: [0.6, 0, 0.8] };
  const { rows, misfit } = compareWithModel(set('los', [row, row]), [0, 0, 1, 1, 0, 0]);
  assert.deepEqual(
    rows.map(({ modelledM }) => modelledM),
    [0.8, 0.6],
  );
  assert.deepEqual([misfit.correlation, misfit.chiSquaredPerValue], [undefined, undefined]);
});

test('an error ellipse lies along the larger error, and leans with the correlation', () => {
  const ellipse = errorEllipse(2, 1, 0)!;
  near(ellipse.azimuthDeg, 90);
  near(ellipse.semiMajorM, 2 * 2.44775);
  near(ellipse.semiMinorM, 2.44775);
  near(errorEllipse(1, 1, 0.5)!.azimuthDeg, 45);
  near(errorEllipse(1, 1, -0.5)!.azimuthDeg, 135);
  near(errorEllipse(1, 1, 0.5, 1 - Math.exp(-0.5))!.semiMajorM, Math.sqrt(1.5));
  assert.equal(errorEllipse(-1, 1, 0), undefined);
});
