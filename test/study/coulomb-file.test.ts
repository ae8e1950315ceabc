/** What a Coulomb input file brings besides its slip: a regional stress, and receivers. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { writeExport } from '../../solver/export/export.ts';
import { sampleReceivers } from '../../solver/results/receivers.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { COULOMB_WITH_RECEIVERS } from '../support/coulomb-file.ts';
import { needsShared, sharedPath } from '../support/shared.ts';
import { assertNear, exactlySolved, readCsv, studyOf } from '../support/studies.ts';

const folder = scratchFolder();
const path = join(folder, 'quake.inp');
writeFileSync(path, COULOMB_WITH_RECEIVERS);

const sourcesOf = (file: string) => ({ sources: [{ kind: 'file', file: { path: file } }] });
const statedIn = async (file: string) =>
  (await prepareStudy(studyOf(sourcesOf(file)))).overview.sources[0].regionalAxes;

test('the regional stress is read, in MPa with compression negative', async () => {
  assert.deepEqual(await statedIn(path), [
    { azimuthDeg: 19, plungeDeg: 0, stressMPa: -10, gradientMPaPerKm: -0.2 },
    { azimuthDeg: 90, plungeDeg: 90, stressMPa: -3, gradientMPaPerKm: 0 },
  ]);
});

test('published files give theirs, as text and as MATLAB variables', needsShared, async () => {
  for (const name of ['Example-SFBayArea.inp', 'Kumamoto_GSI_model.mat']) {
    const [first] = (await statedIn(sharedPath('data', 'coulomb', name))) ?? [];
    assertNear(first?.azimuthDeg, 19, 0.01, name);
    assert.equal(first.stressMPa, -10);
  }
});

test('optimal planes that are asked for without a regional stress take the file’s', () => {
  writeFileSync(join(folder, 'far.csv'), 'north_km,east_km,depth_km\n90,70,5\n');
  const flags = ['--points', 'far.csv', '--quality', 'preview', '--optimal-planes', 'strike-slip', '--out', 'out'];
  const { status, stderr } = slipfield(['run', '--slip', path, ...flags], { cwd: folder });
  assert.equal(status, 0, stderr);
  const [{ optimal_strike_deg: strikeDeg }] = readCsv(join(folder, 'out/points.csv'));
  assertNear(strikeDeg % 180, 180 + 19 - (Math.atan(1 / 0.4) * 90) / Math.PI, 0.5);
});

test('a receiver has the number of its row in the file, in the window and in the table', async () => {
  const solved = await exactlySolved(sourcesOf(path));
  await writeExport(solved, { kind: 'receivers', path: join(folder, 'receivers.csv') });
  const inWindow = sampleReceivers(solved)[0].patches.map(({ number }) => number);
  const inTable = readCsv(join(folder, 'receivers.csv')).map(({ patch }) => patch);
  assert.deepEqual({ inWindow, inTable }, { inWindow: [2, 3], inTable: [2, 3] });
});
