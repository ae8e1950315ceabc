/** Small studies, and their exact solutions, for testing all that comes after the solver. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import type { Solution } from '../../solver/amr/index.ts';
import { okada, stressFromGradient } from '../../solver/earth/okada.ts';
import { packagePath } from '../../solver/package-root.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import type { PreparedStudy } from '../../solver/study/prepared.ts';
import { resolutionFor } from '../../solver/study/resolution.ts';
import { parseStudy } from '../../solver/study/study-file.ts';

export const VERSION_1_STUDY = packagePath('test/study/version-1/everything.slipfield.json');

export const studyOf = (parts: object) => parseStudy({ format: 'slipfield-study', version: 1, ...parts });

/** An oblique thrust below this place. */
export const thrustAt = (lon: number, lat: number, changes = {}) => ({
  kind: 'rectangle',
  position: [lon, lat, 2],
  lengthKm: 30,
  widthKm: 14,
  strikeDeg: 40,
  dipDeg: 50,
  rakeDeg: 60,
  slipM: 3,
  ...changes,
});

const REACH_KM = 2000;

/** Okada's field for the rectangles of a study. */
export function exactSolution({ patches }: PreparedStudy, lambda = 30, mu = 30): Solution {
  const fields = patches.map(({ patch, corners, alongStrike }) => {
    assert.equal(patch.shape, 'rectangle');
    const { lengthKm: length, widthKm: width, dipDeg, rakeDeg, slipM: slip } = patch;
    const strikeDeg = (Math.atan2(alongStrike[1], alongStrike[0]) * 180) / Math.PI;
    return okada({ corner: corners[1], length, width, strikeDeg, dipDeg, rakeDeg, slip }, lambda, mu);
  });
  const each = (width: number, pick: (field: Float64Array) => ArrayLike<number>) => (xyz: Float64Array) => {
    const values = new Float64Array((width * xyz.length) / 3).fill(NaN);
    for (let i = 0; i < xyz.length / 3; i++) {
      const [x, y, z] = xyz.subarray(3 * i, 3 * i + 3);
      if (!(Math.max(Math.abs(x), Math.abs(y), z) <= REACH_KM)) continue;
      const parts = fields.map((field) => field(x, y, z));
      values.set(pick(parts.reduce((sum, part) => sum.map((value, c) => value + part[c]))), width * i);
    }
    return values;
  };
  const errorEstimate = { max: 0, faultDistance: 0 };
  const [lower, upper] = [
    [-REACH_KM, -REACH_KM, 0],
    [REACH_KM, REACH_KM, REACH_KM],
  ] as const;
  return {
    dim: 3,
    lower,
    upper,
    report: {
      cells: 0,
      cellsByLevel: [],
      finestCell: 0,
      memoryBytes: 0,
      threads: 1,
      errorEstimate,
      errorByTarget: [],
      residuals: [],
      secondsByPhase: {},
      warnings: [],
    },
    displacement: each(3, (field) => field.subarray(0, 3)),
    gradient: each(9, (field) => field.subarray(3)),
    stress: each(6, (field) => stressFromGradient(field.subarray(3), lambda, mu)),
    moduli: each(2, () => [lambda, mu]),
    level: each(1, () => [0]),
    boxes: () => [],
    dispose() {},
  };
}

export async function exactlySolved(parts: object) {
  const prepared = await prepareStudy(studyOf(parts));
  return { prepared, resolution: await resolutionFor(prepared), solution: exactSolution(prepared) };
}

export function assertNear(actual: number, expected: number, tolerance: number, what = '') {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what}: ${actual} is not within ${tolerance} of ${expected}`);
}

/** The rows of a table that has no quoted cells, with numbers for cells. */
export function readCsv(path: string) {
  const [titles, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(cells.map((cell, i) => [titles[i], Number(cell)])));
}
