import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { createTar } from 'nanotar';
import { geographicFrame } from '../../solver/earth/frame.ts';
import { companionsOf } from '../../solver/formats/companions.ts';
import { detect } from '../../solver/formats/detect.ts';
import { readMedium } from '../../solver/formats/media/read-medium.ts';
import { refusedWith, scratchFolder, slipfield } from '../support/cli.ts';
import { near, probe, range, saved } from '../support/media.ts';
import { needsShared, sharedPath } from '../support/shared.ts';

/** An ocean 4 km deep with 7 km of crust, but for one cell of land, 3 km high with 47, at 30.5° S, 70.5° W. */
const LAND = (89.5 + 30.5) * 360 + (179.5 - 70.5);
const rows = (sea: string, land = sea) =>
  range(64800)
    .map((cell) => `${cell === LAND ? land : sea}\n`)
    .join('');
const PARTS = {
  'crust1.bnds': rows('0 -4 -4 -4 -4 -4 -6 -8 -11', '3 3 3 3 3 3 -10 -30 -44'),
  'crust1.vp': rows('1.5 3.8 0 0 0 6 6 6 8'),
  'crust1.vs': rows('0 1.9 0 0 0 3 3 3 4.5'),
  'crust1.rho': rows('1 0.9 0 0 0 3 3 3 3.2'),
};
const archive = (parts: Record<string, string>) =>
  saved(gzipSync(createTar(Object.entries(parts).map(([name, data]) => ({ name, data })))));

test('CRUST1.0 puts each cell in its place, with depths from its own ground, packed or loose', async () => {
  const packed = archive({ readme: 'About the model', ...PARTS });
  assert.equal(await detect(packed), 'medium');
  const medium = await readMedium([packed]);
  const at = probe(medium, geographicFrame([-70.5, -30.5]));
  for (const [lon, lat, km, mu] of [
    [-70.5, -30.5, 44, 27],
    [-70.5, -30.5, 50, 64.8],
    [-71.5, -30.5, 6, 27],
    [-71.5, -30.5, 10, 64.8],
    [-70.5, -29.5, 10, 64.8],
  ])
    near(at(lon, lat, km).mu, mu, 0.05);
  near(at(-71.5, -30.5, 7).mu, 2 / (1 / 27 + 1 / 64.8), 0.05);

  const folder = scratchFolder();
  for (const [name, text] of Object.entries(PARTS)) writeFileSync(join(folder, name), text);
  for (const path of [join(folder, 'crust1.vs'), folder])
    assert.deepEqual((await readMedium([path])).muGPa, medium.muGPa);
  assert.equal((await companionsOf(join(folder, 'crust1.vs'))).length, 3);
  await assert.rejects(readMedium([archive({ 'crust1.bnds': '0' })]), refusedWith(/no crust1\.vp/));
  await assert.rejects(
    readMedium([archive({ ...PARTS, 'crust1.vp': PARTS['crust1.vp'].slice(0, 2200) })]),
    refusedWith(/crust1\.vp\), line \d+: .*64800/),
  );
});

test('Illapel runs on CRUST1.0, alone and over layers', needsShared, () => {
  const [slip, crust] = ['fault_geometry.dat', 'crust1.0.tar.gz'].map((name) =>
    sharedPath('data', 'supplements', name),
  );
  const layers = saved('top_km,vp,vs,rho\n0,8,4.5,3.3\n');
  const [alone, stacked] = [[], ['--background', layers]].map((more) => {
    const out = scratchFolder();
    const run = slipfield([
      'run',
      '--slip',
      slip,
      '--medium',
      crust,
      ...more,
      '--quality',
      'preview',
      '--size',
      '20x20',
      '--out',
      out,
    ]);
    assert.equal(run.status, 0, run.stderr);
    return JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'));
  });
  // The slip alone gives Mw 8.24 at 30 GPa, and the megathrust lies in the lower crust and the mantle.
  assert.ok(alone.rigidityGPa > 40 && alone.rigidityGPa < 70, alone.rigidityGPa);
  near(alone.mw, 8.24 + Math.log10(alone.rigidityGPa / 30) / 1.5, 0.01);
  assert.equal(alone.medium.coverage, 1);
  assert.deepEqual(
    stacked.medium.parts.map(({ coverage }) => coverage),
    [1, 0],
  );
  near(stacked.mw, alone.mw, 1e-4);
});
