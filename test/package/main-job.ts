import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromFile } from 'geotiff';
import { scratchFolder } from '../support/cli.ts';
import { sharedPath } from '../support/shared.ts';

/** Runs a program to its end, and fails with its output if it fails. */
export const run = (cwd: string, program: string, ...words: string[]) =>
  execFileSync(program, words, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'], maxBuffer: 1 << 26 });

/** Landers on CVM-H with an installed command, and a netCDF-4 file, whose reader is the one dependency. */
export async function assertMainJob(...command: [string, ...string[]]) {
  const folder = scratchFolder();
  const slip = sharedPath('data/fsp/s1992LANDERwald.fsp');
  const medium = sharedPath('data/velocity/cvmh/cvmh_mojave.csv');
  run(folder, ...command, 'run', '--slip', slip, '--medium', medium, '--quality', 'preview', '--out', 'out');
  assert.equal(JSON.parse(readFileSync(join(folder, 'out/summary.json'), 'utf8')).cells > 10_000, true);

  const file = await fromFile(join(folder, 'out/displacement.tif'));
  const image = await file.getImage();
  const [west, south, east, north] = image.getBoundingBox();
  assert.equal(west < -116.5 && east > -116.4 && south < 34.2 && north > 34.5, true);
  const peak = ((await image.readRasters())[1] as Float32Array).reduce((most, m) => Math.max(most, m), 0);
  assert(peak > 1 && peak < 6, `the ground moved ${peak} m north`);
  await file.close();

  assert.match(
    run(folder, ...command, 'inspect', sharedPath('data/velocity/emc/Cascadia-ANT+RF-Delph2018.r0.1.nc')),
    /netCDF/i,
  );
}
