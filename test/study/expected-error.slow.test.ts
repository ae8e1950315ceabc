/** What an export says of its own error, and whether that is so. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { fieldsNamed } from '../../solver/base/fields.ts';
import { provenanceOf } from '../../solver/export/provenance.ts';
import { samplePoints } from '../../solver/results/sample-fields.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import type { SolvedStudy } from '../../solver/study/resolution.ts';
import { disposeSolved, runStudy } from '../../solver/study/run.ts';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { assertNear, exactlySolved, readCsv, studyOf, thrustAt } from '../support/studies.ts';

const folder = scratchFolder();
const base = { sources: [thrustAt(0, 0)], accuracy: { quality: 'preview' } };
const soft = { kind: 'uniform', lambdaGPa: 60, muGPa: 20 };
const solved = await runStudy(
  await prepareStudy(studyOf({ ...base, medium: soft, stressDepthsKm: [16], compareUniform: true })),
);
after(() => disposeSolved(solved));

async function stated(map: object, of: SolvedStudy = solved) {
  const [spec] = studyOf({ exports: [{ kind: 'map', path: 'a.tif', ...map }] }).exports;
  return (await provenanceOf(of, spec)).error_estimate;
}

const ROUGH = 'none: the mesh was not refined for this export';

test('stress and strain quote the error of stress, and never that of displacement', async () => {
  for (const field of ['s_en', 'dilatation']) {
    assert.match(await stated({ fields: [field], depthKm: 16 }), /^[\d.]+ MPa of stress, and [\d.]+% of the local/);
  }
  assert.match(await stated({ fields: ['up'] }), /^[\d.]+ m of displacement, beyond [\d.]+ km from a fault$/);
  assert.match(await stated({ fields: ['up', 's_ee'] }), /m of displacement.*; none for stress: the mesh was not/);
  assert.equal(await stated({ fields: ['s_ee'] }), ROUGH);
  assert.equal(await stated({ fields: ['mu'] }), 'none: these fields are not solved for');
});

test('the errors of two solutions add in their difference', async () => {
  const [own, uniform, difference] = await Promise.all(
    ['up', 'uniform_up', 'difference_up'].map(async (field) => parseFloat(await stated({ fields: [field] }))),
  );
  assertNear(difference, own + uniform, 0.06 * difference, 'to the two digits that are stated');
});

test('a later edit of the study does not change what its solution resolves', async () => {
  const edited = { ...solved, prepared: await prepareStudy({ ...solved.prepared.study, stressDepthsKm: [5] }) };
  assert.equal(await stated({ fields: ['s_en'], depthKm: 5 }, edited), ROUGH);
  assert.match(await stated({ fields: ['s_en'], depthKm: 16 }, edited), /MPa of stress/);
});

test('a map that reaches farther than the solve was asked to has no estimate', async () => {
  assert.equal(await stated({ extent: [-4, -4, 4, 4] }), ROUGH);
  assert.equal(await stated({ crs: 'EPSG:3857', extent: [-4e5, -4e5, 4e5, 4e5] }), ROUGH);
  assert.match(await stated({ extent: solved.prepared.overview.extent }), /m of displacement/);
});

function run(study: object) {
  const out = scratchFolder();
  writeFileSync(join(out, 'study.json'), JSON.stringify(studyOf(study)));
  const { status, stderr } = slipfield(['run', join(out, 'study.json'), '--out', out]);
  assert.equal(status, 0, stderr);
  return { out, stderr, summary: JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8')) };
}

test('a wide map and a long profile are right out to their ends', async () => {
  const exact = await exactlySolved(base);
  const wide = { exports: [{ kind: 'map', path: 'far.csv', extent: [-4, -4, 4, 4], size: [4, 4] }] };
  const long = { exports: [{ kind: 'profile', path: 'far.csv', line: { from: [0.5, 0], to: [3, -3] }, count: 3 }] };
  for (const parts of [wide, long]) {
    for (const row of readCsv(join(run({ ...base, ...parts }).out, 'far.csv'))) {
      const request = { fields: fieldsNamed('east', 'north'), points: [[row.lon, row.lat] as const] };
      const [east, north] = samplePoints(exact, request).values.map(([value]) => value);
      const miss = Math.hypot(row.east_m - east, row.north_m - north);
      assertNear(miss / Math.hypot(east, north), 0, 0.1, `at ${row.lon}, ${row.lat}`);
    }
  }
});

test('a run reports the error of stress, and the files in which stress is rough', () => {
  const points = { path: join(folder, 'points.csv') };
  writeFileSync(points.path, 'lon,lat\n0.2,0.1\n');
  const { stderr, summary } = run({ ...base, points, stressDepthsKm: [16], grid: { size: [4, 4] } });
  const { maxMPa, share } = summary.errorEstimate.stress;
  assert.ok(maxMPa > 0 && share > 0 && share < 1, `${maxMPa} MPa, ${share}`);
  assert.deepEqual(summary.filesWithRoughStress, ['points.csv']);
  assert.match(stderr, /Estimated error in stress: [\d.]+ MPa.*\nStress and strain are rough in points.csv/);
});
