/** Loads and moduli that are set on a mesh that exists. */
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import {
  openBox,
  openGreens,
  openHalfSpace,
  solveBox,
  solveHalfSpace,
  tableOnAxes,
  uniformTable,
} from '../../solver/amr/index.ts';
import { faultDislocation } from '../../solver/earth/okada.ts';
import { assertBelow } from '../support/bounds.ts';
import { basin, flat, halfSpace, largest, largestGap, okadaAt, rings, thrust, uniform, walls } from './problems.ts';

const points = flat(rings([15, 25, 60]));
const loadsOf = (...faults) => ({ dislocations: faults.map((fault) => faultDislocation(fault)) });
const cyclesOf = (domain) => domain.solution().report.residuals.flat().length;

/** A box whose mesh is set by geometry alone, so that any two problems in it share one. */
const box = {
  dim: 3,
  lower: [-16, -16, 0],
  upper: [16, 16, 16],
  baseCells: [8, 8, 4],
  bodyForce: [undefined, undefined, (x) => 0.01 * x],
  boundaries: walls(3, (wall, i) =>
    wall === 4 ? { kind: 'stress' } : { kind: 'displacement', value: (x, y) => (i === 0 ? 0.01 * (x + y) : 0) },
  ),
};
const fixedMesh = { maxLevel: 3, minLevel: 1, refineThreshold: Infinity, refinementPoints: [[1, 1, 3]], threads: 2 };
const inBox = flat(rings([1, 3, 7, 15]).flatMap(([x, y]) => [0, 2.1, 5.3].map((z) => [x, y, z])));
const MEDIA = [
  uniform,
  basin(6, 0.3),
  { kind: 'functions', lambda: (x) => 30 + x / 2, mu: (_x, y, z) => 20 + z + Math.sin(y) },
];
const FAULTS = [[], [thrust], [{ ...thrust, corner: [3, 9, 1], strikeDeg: 250, length: 9, slip: -1 }]];

test('after any changes of loads and moduli, a mesh gives what a new one would, bit for bit', async () => {
  const problemOf = (medium, faults) => ({ ...box, moduli: MEDIA[medium], ...loadsOf(...FAULTS[faults]) });
  const index = fc.nat(2);
  const changes = fc.array(fc.tuple(index, index), { minLength: 3, maxLength: 3 });
  const property = fc.asyncProperty(changes, async ([first, ...later]) => {
    const domain = await openBox(problemOf(...first), fixedMesh);
    for (const [medium, faults] of later) {
      // Sampling caches what it learns of the faults.
      domain.sample('stress', inBox);
      domain.setModuli(MEDIA[medium]);
      domain.setLoads(loadsOf(...FAULTS[faults]), 'zero');
      domain.solve();
    }
    const fresh = await solveBox(problemOf(...later.at(-1)), fixedMesh);
    for (const quantity of ['displacement', 'stress'])
      assert.equal(largestGap(domain.sample(quantity, inBox), fresh[quantity](inBox)), 0, quantity);
    for (const each of [domain, fresh]) each.dispose();
  });
  await fc.assert(property, { seed: 1992, numRuns: 5, endOnFailure: true });
});

test('new moduli alone change the load that a dislocation is', async () => {
  const domain = await openBox({ ...box, moduli: uniform, ...loadsOf(thrust) }, fixedMesh);
  domain.setModuli(MEDIA[1]);
  domain.solve();
  const fresh = await solveBox({ ...box, moduli: MEDIA[1], ...loadsOf(thrust) }, fixedMesh);
  assertBelow(largestGap(domain.sample('displacement', inBox), fresh.displacement(inBox)), 1e-4, 'the difference');
  for (const each of [domain, fresh]) each.dispose();
});

test('a new slip on an adapted mesh matches Okada, however small it is, and has no error estimate', async () => {
  const domain = await openHalfSpace(halfSpace([thrust]), { quality: 'preview' });
  const { cells, errorEstimate } = domain.solution().report;
  assert.ok(errorEstimate.max > 0);
  const fault = { ...thrust, slip: 1e-3, rakeDeg: 170 };
  domain.setLoads(loadsOf(fault));
  domain.solve();
  const exact = okadaAt([fault], rings([15, 25, 60]));
  assertBelow(largestGap(domain.sample('displacement', points), exact), 0.02 * largest(exact), 'the error');
  assert.equal(domain.solution().report.cells, cells);
  assert.ok(Number.isNaN(domain.solution().report.errorEstimate.max));
  domain.dispose();
  assert.throws(() => domain.setLoads(loadsOf(fault)), /disposed/);
});

test('a small change is solved in fewer cycles from the last answer than from zero, and takes no new memory', async () => {
  const domain = await openHalfSpace(halfSpace([thrust]), { quality: 'preview' });
  const { memoryBytes } = domain.solution().report;
  const [warm, cold] = ['last', 'zero'].map((guess) => {
    domain.setModuli(uniformTable(30.3, 30));
    domain.setLoads(loadsOf({ ...thrust, slip: 2.02 }), guess);
    domain.solve();
    return cyclesOf(domain);
  });
  assert.ok(warm < cold, `${warm} cycles against ${cold}`);
  assert.equal(domain.solution().report.memoryBytes, memoryBytes);
  domain.dispose();
});

test('a mesh adapts again to a fault in a new place', async () => {
  const domain = await openHalfSpace(halfSpace([thrust]), { quality: 'preview' });
  const fault = { ...thrust, corner: [14, 12, 0], length: 6, width: 4, strikeDeg: 100 };
  const near = rings([5, 8]).map(([x, y]) => [x + 13, y + 15, 0]);
  const exact = okadaAt([fault], near);
  const error = () => largestGap(domain.sample('displacement', flat(near)), exact) / largest(exact);
  domain.setLoads(loadsOf(fault));
  domain.solve();
  const unadapted = error();
  await domain.adapt();
  assertBelow(error(), Math.min(0.03, unadapted / 3), 'the error');
  assert.ok(Number.isNaN(domain.solution().report.errorEstimate.max));
  domain.dispose();
});

test('a box that needed no refinement under one load is refined for the next', async () => {
  const problem = { ...box, bodyForce: undefined, moduli: uniform };
  const settings = { maxLevel: 2, refineThreshold: 0.02 };
  const domain = await openBox({ ...problem, dislocations: [] }, settings);
  assert.equal(domain.solution().report.cellsByLevel.length, 1);
  domain.setLoads(loadsOf(thrust));
  await domain.adapt();
  const fresh = await solveBox({ ...problem, ...loadsOf(thrust) }, settings);
  assert.deepEqual(domain.solution().report.cellsByLevel, fresh.report.cellsByLevel);
  for (const each of [domain, fresh]) each.dispose();
});

test('on a mesh that is turned to lie along a step, new loads and moduli are turned with it', async () => {
  const [cos, sin] = [Math.cos(0.5), Math.sin(0.5)];
  const contact = (mu) => {
    const values = { z: Float64Array.of(0), lambda: Float32Array.of(30, mu), mu: Float32Array.of(30, mu) };
    const table = tableOnAxes(Float64Array.of(1, 1.01), Float64Array.of(0), values);
    const { u, v } = table.lookup;
    const turned = { u: u.map((x, n) => cos * x + sin * v[n]), v: v.map((y, n) => cos * y - sin * u[n]) };
    return { ...table, lookup: { ...table.lookup, ...turned } };
  };
  const fault = { ...thrust, rakeDeg: 0 };
  const domain = await openHalfSpace(halfSpace([thrust], contact(20)), { quality: 'preview' });
  domain.setModuli(contact(6));
  domain.setLoads(loadsOf(fault));
  domain.solve();
  const fresh = await solveHalfSpace(halfSpace([fault], contact(6)), { quality: 'preview' });
  const expected = fresh.displacement(points);
  assertBelow(largestGap(domain.sample('displacement', points), expected), 0.02 * largest(expected), 'the difference');
  for (const each of [domain, fresh]) each.dispose();
});

test("a point force in the rock makes Kelvin's displacement, also where cells change size, and is refused at a wall", async () => {
  const [point, force] = [
    [0.13, -0.07, 0.21],
    [1, -2, 0.5],
  ];
  const kelvin = (...at) => {
    const r = at.map((x, i) => x - point[i]);
    const [length, along] = [Math.hypot(...r), r.reduce((sum, x, i) => sum + x * force[i], 0)];
    // For λ = μ = 1.
    return r.map((x, i) => (2 * force[i] + (along * x) / length ** 2) / (12 * Math.PI * length));
  };
  const problem = {
    dim: 3,
    lower: [-4, -5, -4],
    upper: [4, 5, 4],
    baseCells: [32, 32, 32],
    moduli: uniformTable(1, 1),
    dislocations: [],
    pointForces: [{ point, force }],
    boundaries: walls(3, (_wall, i) => ({ kind: 'displacement', value: (...at) => kelvin(...at)[i] })),
  };
  const where = rings([2, 3]);
  const exact = where.flatMap((at) => kelvin(...at));
  for (const mesh of [{ maxLevel: 0 }, { maxLevel: 2, refinementPoints: [[0.7, 0, 0.3]] }]) {
    const solution = await solveBox(problem, { ...mesh, refineThreshold: 1 });
    assertBelow(largestGap(solution.displacement(flat(where)), exact), 0.01 * largest(exact), 'the error');
    solution.dispose();
  }
  const atWall = { ...problem, pointForces: [{ point: [3.9, 0, 0], force }] };
  await assert.rejects(solveBox(atWall, { maxLevel: 0, refineThreshold: 1 }), /inside the walls/);
});

test("beside a fault in a half-space, a weight on the ground adds Boussinesq's subsidence", async () => {
  const pointForces = [{ point: [10, 20, 0], force: [0, 0, 1000] }];
  const where = rings([6, 12]).map(([x, y]) => [x + 10, y + 20, 0]);
  const solution = await solveHalfSpace({ ...halfSpace([thrust]), pointForces }, { quality: 'preview' });
  const [found, ofFault] = [solution.displacement(flat(where)), okadaAt([thrust], where)];
  solution.dispose();
  const exact = where.map(([x, y]) => (1000 * 0.75) / (2 * Math.PI * 30 * Math.hypot(x - 10, y - 20)));
  const sunk = where.map((_, n) => found[3 * n + 2] - ofFault[3 * n + 2]);
  assertBelow(largestGap(sunk, exact), 0.1 * largest(exact), 'the error');
});

test('loads and moduli that are refused leave the answer as it was', async () => {
  const domain = await openHalfSpace(halfSpace([thrust]), { quality: 'preview' });
  const before = domain.sample('stress', points);
  assert.throws(() => domain.setLoads(loadsOf({ ...thrust, corner: [200, 0, 0] })), /too near the walls/);
  const fluid = { kind: 'functions', lambda: () => 5, mu: (x, y, z) => (Math.hypot(x, y, z) < 1 ? 0 : 5) };
  assert.throws(() => domain.setModuli(fluid), /not those of a solid/);
  assert.deepEqual(domain.sample('stress', points), before);
  domain.solve();
  assertBelow(largestGap(domain.sample('stress', points), before), 0.02 * largest(before), 'the change');
  domain.dispose();
});

test("a station's forces are solved on the base grid alone", async () => {
  const { vertices, jump } = faultDislocation(thrust);
  const problem = { moduli: uniform, stations: flat([[20, 5, 0]]), patches: [{ vertices, jumps: [jump] }] };
  const { values } = await openGreens(problem, { quality: 'preview', maxLevel: 0 }).station(0);
  assert.ok(values.every(Number.isFinite) && largest(values) > 0);
});
