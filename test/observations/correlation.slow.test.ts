/** In a uniform half-space, Okada's solution gives these correlations with the published offsets. */
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { near } from '../support/media.ts';
import { needsShared, sharedPath } from '../support/shared.ts';

function compared(slip, observations, options: string[] = []) {
  const out = scratchFolder();
  const run = slipfield([
    ...`run --medium uniform --quality preview --size 20x20`.split(' '),
    '--slip',
    sharedPath('data/fsp', slip),
    '--observations',
    sharedPath('data/geodesy', observations),
    ...options.flatMap((option) => ['--observations-option', option]),
    '--out',
    out,
  ]);
  assert.equal(run.status, 0, run.stderr);
  const written = (name) => readFileSync(join(out, name), 'utf8');
  return {
    ...JSON.parse(written('summary.json')).observations[0].misfit,
    table: written('observations-1.csv'),
    said: run.stderr,
  };
}

test('Landers correlates at 0.977 with the 91 consistent GNSS rows, and the other 7 are reported', needsShared, () => {
  const { rows, correlation, table, said } = compared('s1992LANDERwald.fsp', 'landers1992_gps.dat');
  assert.equal(rows, 91);
  near(correlation, 0.977, 0.01);
  assert.match(said, /uncertainty is negative/);
  assert.equal(table.trim().split('\n').length, 1 + 98);
});

test('Illapel correlates at 0.968 with its descending interferogram', needsShared, () => {
  const options = ['columns=lon,lat,los,look-east,look-north,look-up', 'unit=m', 'positive=toward'];
  const { rows, correlation } = compared('s2015ILLAPE01HAYE.fsp', 'illapel2015_insar_descending.txt', options);
  assert.equal(rows, 1364);
  near(correlation, 0.968, 0.01);
});
