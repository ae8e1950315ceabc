import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { centroidKm, dominantOrientation, drivingStress } from '../../renderer/state/source-geometry.ts';
import { latticeSize, sliceOf } from '../../renderer/volume/block.ts';
import { isosurface } from '../../renderer/volume/isosurface.ts';
import { cameraFor, orbitFrom, panned, project } from '../../renderer/volume/orbit.ts';
import { cellEdges, groundShape } from '../../renderer/volume/shapes.ts';
import { orientationOf } from '../../solver/fields/coulomb.ts';
import { optimalPlaneFinder } from '../../solver/fields/optimal-planes.ts';

const near = (actual: number, expected: number, within: number) =>
  assert.ok(Math.abs(actual - expected) <= within, `${actual} is not within ${within} of ${expected}`);

const block = { lower: [-30, -20, -10], upper: [30, 20, 0] } as const;

test('from above, east is right and north is up', () => {
  const camera = cameraFor(orbitFrom(180, 90), block, 1.5);
  const [east, north] = [project(camera, [9, 0, -5], 600, 400), project(camera, [0, 9, -5], 600, 400)];
  assert.ok(east[0] > 310 && north[1] < 190, `east at ${east}, north at ${north}`);
  near(east[1], 200, 1e-9);
  near(north[0], 300, 1e-9);
});

test('a pan carries the point looked at with the pointer', () => {
  const drag = fc.double({ min: -1, max: 1, noNaN: true });
  const follows = (azimuthDeg: number, elevationDeg: number, x: number, y: number) => {
    const camera = cameraFor(panned(orbitFrom(azimuthDeg, elevationDeg), x, y, 1.5), block, 1.5);
    const [left, top] = project(camera, [0, 0, -5], 600, 400);
    near(left, 300 + 400 * x, 1e-6);
    near(top, 200 + 400 * y, 1e-6);
  };
  fc.assert(fc.property(fc.nat(360), fc.integer({ min: -90, max: 90 }), drag, drag, follows), { seed: 1 });
});

test('a lattice has about the nodes asked for, and one across a slice', () => {
  const [volume, slice] = [latticeSize(block, 100_000), latticeSize(sliceOf(block, 1, 3), 10_000)];
  near(volume[0] * volume[1] * volume[2], 100_000, 5000);
  near(slice[0] * slice[2], 10_000, 300);
  assert.equal(slice[1], 1);
});

test('the isosurface of distance is a sphere about its centre', async () => {
  const size = [61, 41, 21] as const;
  const distance = (east: number, north: number, up: number) => Math.hypot(east - 7, north + 3, up + 5);
  const values = Float32Array.from({ length: 61 * 41 * 21 }, (_, node) =>
    distance((node % 61) - 30, (Math.floor(node / 61) % 41) - 20, Math.floor(node / (61 * 41)) / 2 - 10),
  );
  const { points } = await isosurface({ ...block, size, values }, 4);
  assert.ok(points.length > 1000, 'there is a surface');
  for (let at = 0; at < points.length; at += 3) near(distance(points[at], points[at + 1], points[at + 2]), 4, 0.04);
});

test('the ground moves by the exaggerated displacement, and stays put where there is none', () => {
  const size = [2, 2, 1] as const;
  const motion = [1, -2, 3].map((metres) => ({
    ...sliceOf(block, 2, 0),
    size,
    values: Float32Array.of(metres, 0, 0, NaN),
  }));
  assert.deepEqual([...groundShape(motion, 2000, size).points], [-28, -24, 6, 30, -20, 0, -30, 20, 0, 30, 20, 0]);
});

test('a slice shows the cells of the mesh blocks that it meets, within the view', () => {
  const box = { lower: [20, 0, -4], upper: [36, 16, 0], level: 2, cells: [4, 4, 1] } as const;
  const edges = cellEdges(box, sliceOf(block, 2, -1), 2);
  assert.equal(edges.length, 3 + 5);
  assert.deepEqual(edges.at(-1), [
    [20, 16, -1],
    [30, 16, -1],
  ]);
  assert.deepEqual(cellEdges(box, sliceOf(block, 2, -5), 2), []);
});

const patch = (depthKm: number, slipM: number, strikeDeg: number, rakeDeg: number) => ({
  cornersKm: [
    [0, 0, depthKm - 1],
    [0, 2, depthKm - 1],
    [0, 2, depthKm + 1],
    [0, 0, depthKm + 1],
  ],
  slipM,
  openingM: 0,
  strikeDeg,
  dipDeg: 80,
  rakeDeg,
});

test('the default receiver averages angles across their wrap, and leaves out a conjugate fault', () => {
  const model: any = { sources: [{ patches: [patch(2, 3, 350, 170), patch(6, 3, 10, -170), patch(11, 1, 90, 0)] }] };
  const { strikeDeg, dipDeg, rakeDeg } = dominantOrientation(model)!;
  assert.deepEqual([strikeDeg, dipDeg, Math.abs(rakeDeg)], [0, 80, 180]);
  near(centroidKm(model)[2], 5, 1e-12);
});

test('without friction, the default regional stress makes the source an optimal plane', () => {
  for (const [strikeDeg, dipDeg, rakeDeg] of [
    [20, 90, 180],
    [20, 45, 90],
    [130, 45, -90],
  ]) {
    const regional = drivingStress({ strikeDeg, dipDeg, rakeDeg });
    const found = orientationOf(optimalPlaneFinder(regional, 0)(new Float64Array(6), 5));
    near(found.strikeDeg % 180, strikeDeg, 0.1);
    near(found.dipDeg, dipDeg, 0.1);
    near(Math.cos(((found.rakeDeg - rakeDeg) * Math.PI) / 180), 1, 1e-6);
  }
});
