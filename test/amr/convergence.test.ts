/**
 * What each V-cycle leaves of the residual, as it was last recorded. A change that slows convergence fails here, and one
 * that speeds it up must be recorded: the failure prints the new figures.
 */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { solveBox, solveHalfSpace, uniformTable } from '../../solver/amr/index.ts';
import { faultDislocation } from '../../solver/earth/okada.ts';
import { basin, halfSpace, thrust, uniform, walls } from './problems.ts';

const freeSurface = walls(3, (wall, i) => ({ kind: i === wall >> 1 && wall !== 4 ? 'displacement' : 'stress' }));
const inBox = (moduli, boundaries = freeSurface) => ({
  dim: 3,
  lower: [-32, -32, 0],
  upper: [32, 32, 32],
  baseCells: [16, 16, 8],
  moduli,
  dislocations: [faultDislocation(thrust)],
  boundaries,
});
const clamped = (dim) => walls(dim, () => ({ kind: 'displacement' }));
const planeStrain = {
  ...inBox(uniform, clamped(2)),
  dim: 2,
  lower: [-32, -32, 0],
  baseCells: [64, 64, 1],
  dislocations: [
    {
      vertices: [
        [-9, -4, 0],
        [7, 5, 0],
      ],
      jump: [1, 0.5, 0],
    },
  ],
};

/** Each on a mesh of four levels with coarse-fine boundaries across the fault, from zero. */
const RECORDED = [
  ['a uniform box', inBox(uniform), [0.045, 0.14, 0.19, 0.18, 0.18]],
  ['clamped walls', inBox(uniform, clamped(3)), [0.034, 0.038, 0.095, 0.099]],
  ['plane strain', planeStrain, [0.02, 0.083, 0.083, 0.087]],
  ['a Poisson ratio of 0.45', inBox(uniformTable(270, 30)), [0.11, 0.23, 0.29, 0.38, 0.62, 0.59, 0.049]],
  ['a basin 100 times softer', inBox(basin(0.3, 0.25)), [0.029, 0.24, 0.21, 0.21, 0.21]],
];

for (const [name, problem, recorded] of RECORDED) {
  test(`V-cycles converge as recorded: ${name}`, async () => {
    const mesh = { minLevel: 1, maxLevel: 3, refineThreshold: Infinity, refinementPoints: [[0, 2, 1]] };
    const solution = await solveBox(problem, { ...mesh, relativeResidualTolerance: 1e-4, threads: 1 });
    solution.dispose();
    const [residuals] = solution.report.residuals;
    const rates = residuals.slice(1).map((residual, n) => Number((residual / residuals[n]).toPrecision(2)));
    const near = rates.length === recorded.length && rates.every((rate, n) => Math.abs(rate / recorded[n] - 1) < 0.15);
    assert.ok(near, `the rates are now [${rates.join(', ')}]`);
  });
}

for (const [name, moduli, recorded] of [
  ['uniform', uniform, [2, 1, 1, 1, 1, 2, 1, 2]],
  ['a nearly incompressible basin', basin(1, 0.49), [2, 1, 1, 1, 1, 9, 7, 7]],
]) {
  test(`a half-space takes the recorded V-cycles on each mesh: ${name}`, async () => {
    const solution = await solveHalfSpace(halfSpace([thrust], moduli), { quality: 'preview', threads: 1 });
    solution.dispose();
    const cycles = solution.report.residuals.map(({ length }) => length);
    assert.deepEqual(cycles, recorded, `the cycles are now [${cycles.join(', ')}]`);
  });
}
