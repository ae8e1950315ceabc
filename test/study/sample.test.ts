import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { DISPLACEMENT, fieldNames, fieldsNamed, STRESS, type FieldName } from '../../solver/base/fields.ts';
import { geographicFrame } from '../../solver/earth/frame.ts';
import { sampleProfile, sampleSection } from '../../solver/results/profiles.ts';
import { sampleReceivers } from '../../solver/results/receivers.ts';
import { sampleBox, samplePoints, sampleRaster } from '../../solver/results/sample-fields.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import { scratchFolder } from '../support/cli.ts';
import { assertNear, exactlySolved, exactSolution, studyOf, thrustAt } from '../support/studies.ts';
import assert from 'node:assert/strict';

const at = (solved: sample.Sampleable, point: any, ...names: FieldName[]) =>
  samplePoints(solved, { fields: fieldsNamed(...names), points: [point] }).values.map(([value]) => value);

test('fields are in true east, north and up, however the frame is turned', async () => {
  // The second source slips by nothing to speak of, but drags the frame's centre away and turns its axes by 10 degrees.
  const alone = await exactlySolved({ sources: [thrustAt(20, 85)] });
  const turned = await exactlySolved({ sources: [thrustAt(20, 85), thrustAt(40, 85, { slipM: 1e-9 })] });
  assert.ok(Math.abs(turned.prepared.frame.trueNorthDeg(22, 85.1)) > 7, 'the frame is turned');
  const groups: FieldName[][] = [
    ['east', 'north', 'up'],
    STRESS.map(({ name }) => name),
    ['e_ee', 'e_nn', 'e_uu', 'e_en', 'e_eu', 'e_nu'],
    ['tilt_east', 'tilt_north'],
  ];
  for (const names of groups) {
    const [a, b] = [alone, turned].map((solved) => at(solved, [22, 85.1, 4], ...names));
    a.forEach((value, i) => assertNear(b[i], value, 1e-3 * Math.hypot(...a), names[i]));
  }
});

test('strain and tilt are the slopes of the displacement, and stress follows by Hooke', async () => {
  const solved = await exactlySolved({ sources: [thrustAt(0, 0, { coordinates: 'local' })] });
  const point = [9, -6, 3];
  const slope = (name: FieldName, axis: number) => {
    const moved = (km: number) => at(solved, point.with(axis, point[axis] + km), name)[0];
    return ((moved(1e-3) - moved(-1e-3)) / 2) * (axis === 2 ? -1 : 1);
  };
  const expected = {
    e_ee: slope('east', 0),
    e_nn: slope('north', 1),
    e_uu: slope('up', 2),
    e_en: (slope('east', 1) + slope('north', 0)) / 2,
    e_eu: (slope('east', 2) + slope('up', 0)) / 2,
    e_nu: (slope('north', 2) + slope('up', 1)) / 2,
    tilt_east: slope('up', 0),
    tilt_north: slope('up', 1),
  };
  for (const [name, value] of Object.entries(expected))
    assertNear(at(solved, point, name as FieldName)[0], value, 1e-10, name);
  const [dilatation, mean, eu] = at(solved, point, 'dilatation', 'mean_stress', 's_eu');
  assertNear(mean, 50e3 * dilatation, 1e-9);
  assertNear(eu, 60e3 * expected.e_eu, 1e-5);
});

test('every field can be sampled, and is NaN outside the solved box', async () => {
  const solved = await exactlySolved({
    sources: [thrustAt(10, 40)],
    insar: { look: { headingDeg: -12, incidenceDeg: 35 } },
    coulomb: {
      receiver: { strikeDeg: 0, dipDeg: 60, rakeDeg: 90 },
      regionalStress: { axes: [{ azimuthDeg: 100, plungeDeg: 0, stressMPa: -10 }] },
    },
  });
  assert.ok(at(solved, [10.2, 40.1, 5], ...fieldNames).every(Number.isFinite), 'finite');
  const outside = at(solved, [100, 0, 5], ...fieldNames);
  assert.deepEqual(
    fieldNames.filter((_, i) => !Number.isNaN(outside[i])),
    ['mu', 'lambda', 'poisson'],
  );
});

test('the optimal Coulomb stress is that on the plane which the other optimal fields describe', async () => {
  for (const planes of ['any', 'strike-slip', 'thrust', 'normal']) {
    const regionalStress = { axes: [{ azimuthDeg: 100, plungeDeg: 5, stressMPa: -10 }], planes };
    const solved = await exactlySolved({ sources: [thrustAt(10, 40)], coulomb: { regionalStress } });
    const point = [10.2, 40.1, 5] as const;
    const [coulomb, strikeDeg, dipDeg, rakeDeg] = at(
      solved,
      point,
      'optimal_coulomb',
      'optimal_strike',
      'optimal_dip',
      'optimal_rake',
    );
    const fields = [{ name: 'coulomb' as const, receiver: { strikeDeg, dipDeg, rakeDeg } }];
    assertNear(samplePoints(solved, { fields, points: [point] }).values[0][0], coulomb, 1e-7, planes);
  }
});

for (const [where, lon, lat, extent] of [
  ['at middle latitudes', -116, 34, [-118, 33, -114, 35.5]],
  ['across 180', -179.9, -38, [178, -40, 183, -36]],
  ['round a pole', 30, 89.7, [-180, 88, 180, 90]],
  ['on a map of the world', 140, 35.9, [-180, -80, 180, 80]],
] as const) {
  test(`a raster holds the values of its pixel centres ${where}`, async () => {
    const solved = await exactlySolved({ sources: [thrustAt(lon, lat)] });
    const [west, south, east, north] = extent;
    const [width, height] = [301, 9];
    const raster = sampleRaster(solved, { fields: DISPLACEMENT, extent, width, height });
    const points = Array.from({ length: width * height }, (_, i) => {
      const [x, y] = [((i % width) + 0.5) / width, (Math.floor(i / width) + 0.5) / height];
      return [west + x * (east - west), north + y * (south - north)] as const;
    });
    const exact = samplePoints(solved, { fields: DISPLACEMENT, points });
    assert.ok(
      exact.values[0].some((value) => Math.abs(value) > 0.001),
      'the map shows the source',
    );
    exact.values.forEach((values, f) =>
      values.forEach((value, i) =>
        Number.isNaN(value)
          ? assert.ok(Number.isNaN(raster.values[f][i]))
          : assertNear(raster.values[f][i], value, 1e-5),
      ),
    );
  });
}

test('a wide raster keeps its offsets sharp and its values true, from a fraction of the samples', async () => {
  const fault = (east: number, slipM: number) =>
    thrustAt(0, 0, { coordinates: 'local', position: [east, 0, 0], slipM });
  // The second fault offsets the ground by a millimetre.
  const solved = await exactlySolved({ sources: [fault(0, 3), fault(20.013, 0.001)] });
  let samples = 0;
  const displacement = (xyz: Float64Array) => ((samples += xyz.length / 3), solved.solution.displacement(xyz));
  const counted = { ...solved, solution: { ...solved.solution, displacement } };
  const width = 2003;
  const { values } = sampleRaster(counted, { fields: DISPLACEMENT, extent: [-50, 0, 50, 1], width, height: 1 });
  const points = Array.from({ length: width }, (_, i) => [-50 + (100 * (i + 0.5)) / width, 0.5] as const);
  samplePoints(solved, { fields: DISPLACEMENT, points }).values.forEach((exact, f) =>
    exact.forEach((m, i) => assertNear(values[f][i], m, 2e-5)),
  );
  assert.ok(samples < width / 4, `${samples} samples`);
});

test('the rows of a Web Mercator raster are even in the projection', async () => {
  const solved = await exactlySolved({ sources: [thrustAt(0, 60)] });
  const request = { fields: fieldsNamed('up'), extent: [-1, 55, 1, 64] as const, width: 1, height: 1, mercator: true };
  const y = (Math.log(Math.tan((72.5 * Math.PI) / 180)) + Math.log(Math.tan((77 * Math.PI) / 180))) / 2;
  const lat = (Math.atan(Math.exp(y)) * 360) / Math.PI - 90;
  assertNear(sampleRaster(solved, request).values[0][0], at(solved, [0, lat], 'up')[0], 1e-7);
});

test('a box runs east, then north, then down', async () => {
  const solved = await exactlySolved({ sources: [thrustAt(0, 0, { coordinates: 'local' })] });
  const box = { eastKm: [-10, 20], northKm: [5, 25], depthKm: [1, 9], size: [4, 3, 2] } as const;
  const [values] = sampleBox(solved, { fields: fieldsNamed('j2'), ...box }).values;
  assertNear(values[1 + 4 * (2 + 3 * 1)], at(solved, [0, 25, 9], 'j2')[0], 1e-6);
});

test('a profile across a right-lateral fault steps by the slip, and its section finds the fault', async () => {
  const fault = { coordinates: 'local', position: [0, 0, 0], lengthKm: 400, strikeDeg: 0, dipDeg: 90, rakeDeg: 180 };
  const solved = await exactlySolved({ sources: [thrustAt(0, 0, fault)] });
  const line = { fields: fieldsNamed('north'), from: [-0.001, 3], to: [0.001, 3] } as const;
  const { acrossM, alongM, values } = sampleProfile(solved, { ...line, count: 2 });
  assertNear(acrossM[1] - acrossM[0], -3, 1e-3);
  assertNear(alongM[1] - alongM[0], 0, 1e-3);
  assert.deepEqual(values[0], acrossM);

  const section = sampleSection(solved, { ...line, from: [-12, 3], to: [28, 3], maxDepthKm: 20, size: [4, 2] });
  assert.deepEqual(
    section.cuts.map(({ from, to, slipM }) => [[from, to].sort(), slipM]),
    [
      [
        [
          [12, 0],
          [12, 14],
        ],
        3,
      ],
    ],
  );
  assertNear(section.values[0][5], at(solved, [3, 3, 15], 'north')[0], 1e-6);
});

test('a receiver fault has the Coulomb stress of its own orientation at its centre', async () => {
  const path = join(scratchFolder(), 'receivers.flt');
  writeFileSync(path, '# n slip x1 x2 x3 length width strike dip rake\n1 0 60 150 3 8 6 200 35 -70\n');
  const solved = await exactlySolved({
    sources: [thrustAt(25, 75)],
    coulomb: { friction: 0.6, receiverFaults: [{ file: { path, options: { origin: '21,74.6' } } }] },
  });
  const [patch] = sampleReceivers(solved)[0].patches;
  const centre = [0, 1, 2].map((axis) => (patch.corners[0][axis] + patch.corners[2][axis]) / 2) as any;
  const strikeDeg = 200 - geographicFrame([21, 74.6]).trueNorthDeg(centre[0], centre[1]);
  const fields = [{ name: 'coulomb' as const, receiver: { strikeDeg, dipDeg: 35, rakeDeg: -70 } }];
  const [[expected]] = samplePoints(solved, { fields, points: [centre] }).values;
  assertNear(patch.coulombMPa, expected, 5e-3 * Math.abs(expected));
  assertNear(patch.coulombMPa, patch.shearMPa + 0.6 * patch.normalMPa, 1e-12);
});

test('a difference is the solution less the uniform one, and its magnitude is that of the difference', async () => {
  const prepared = await prepareStudy(studyOf({ sources: [thrustAt(0, 0)] }));
  const solved = { prepared, solution: exactSolution(prepared, 90, 10), uniform: exactSolution(prepared) };
  const [own, uniform, difference] = ([undefined, 'uniform', 'difference'] as const).map((compare) => {
    const fields = fieldsNamed('east', 'north', 'up', 'magnitude').map((field) => ({ ...field, compare }));
    return samplePoints(solved, { fields, points: [[0.1, 0.05]] }).values.map(([value]) => value);
  });
  for (const c of [0, 1, 2]) assertNear(difference[c], own[c] - uniform[c], 1e-12);
  assert.ok(difference[3] > 0.01, 'the media differ');
  assertNear(difference[3], Math.hypot(...difference.slice(0, 3)), 1e-12);
});

test('before a solve the medium can be sampled, and nothing else', async () => {
  const prepared = await prepareStudy(studyOf({ medium: { kind: 'uniform', lambdaGPa: 40, muGPa: 20 } }));
  assert.deepEqual(at({ prepared }, [0, 0, 3], 'lambda', 'mu', 'poisson'), [40, 20, 1 / 3]);
  assert.throws(() => at({ prepared }, [0, 0], 'up'), /Solve the study first/);
});
