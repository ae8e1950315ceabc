/** The matrix at `standard`, against independent answers and against itself by the other route. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { assertBelow } from '../support/bounds.ts';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { faultText, predicted, readMatrix } from '../support/greens.ts';
import { needsShared, sharedPath } from '../support/shared.ts';

/** The reference check's limits at `standard`, as shares of the peak displacement. */
const LIMITS = { max: 2e-3, rms: 4e-4 };
/** Set it higher for a longer run. */
const STATIONS = Number(process.env.GREENS_STATIONS ?? 3);

function greens(args) {
  const out = scratchFolder();
  const { status, stderr } = slipfield(['greens', ...args, '--quality', 'standard', '--out', out]);
  assert.equal(status, 0, stderr);
  return out;
}

function fileOf(name, text) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

for (const name of ['landers-uniform', 'landers-layered', 'thrust-layered']) {
  test(`the matrix times the slip reproduces ${name}`, needsShared, (context) => {
    const path = (file) => sharedPath('reference', name, file);
    const lines = (file) => readFileSync(path(file), 'utf8').trim().split('\n');
    const [[header, ...points], { farKm }] = [lines('points.csv'), JSON.parse(lines('case.json').join(''))];
    const far = lines('expected.csv')
      .slice(1)
      .map((line, n) => ({ point: points[n], row: line.split(',').map(Number) }))
      .filter(({ row }) => row[0] >= farKm)
      .sort((a, b) => a.row[0] - b.row[0]);
    const peak = Math.max(...far.map(({ row }) => Math.hypot(...row.slice(1, 4))));
    // From the very nearest outward, at even steps of rank.
    const chosen = Array.from({ length: STATIONS }, (_, n) => far[Math.floor((n * far.length) / STATIONS)]);
    const stations = fileOf('points.csv', [header, ...chosen.map(({ point }) => point)].join('\n'));
    const found = predicted(greens(['--slip', path('slip.flt'), '--medium', path('medium.nd'), '--points', stations]));
    const errors = found.map((enu, n) => Math.hypot(...enu.map((value, i) => value - chosen[n].row[1 + i])) / peak);
    const [max, rms] = [Math.max(...errors), Math.hypot(...errors) / Math.sqrt(errors.length)];
    context.diagnostic(`largest ${max.toPrecision(2)}, rms ${rms.toPrecision(2)} of the peak`);
    assertBelow(max, LIMITS.max, 'The largest error');
    assertBelow(rms, LIMITS.rms, 'The rms error');
  });
}

test('the direct and reciprocal routes agree on CVM-H', needsShared, (context) => {
  const slip = fileOf(
    'slip.flt',
    faultText([
      [1, -20, -15, 0, 6, 4, 340, 90, 180],
      [1, 5, -30, 4, 6, 5, 320, 60, 90],
    ]),
  );
  const points = fileOf('points.csv', 'lon,lat\n-116.38,34.47\n-116.72,34.60\n');
  const inputs = ['--slip', slip, '--origin', '-116.27,34.595', '--points', points];
  const medium = ['--medium', sharedPath('data/velocity/cvmh/cvmh_mojave.csv')];
  const [direct, reciprocal] = ['direct', 'reciprocal'].map((route) =>
    readMatrix(join(greens([...inputs, ...medium, '--route', route]), 'greens.npy')).flat(),
  );
  const gap =
    Math.max(...direct.map((value, n) => Math.abs(value - reciprocal[n]))) / Math.max(...direct.map(Math.abs));
  context.diagnostic(`largest difference ${gap.toPrecision(2)} of the largest entry`);
  // Each route may be off by the limit.
  assertBelow(gap, 2 * LIMITS.max, 'The difference');
});
