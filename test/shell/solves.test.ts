/** Solves in their own processes, seen through the browser host. The tests share one window and run in turn. */
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { unzipSync } from 'fflate';
import { fromArrayBuffer } from 'geotiff';
import type { Events } from '../../solver/service/protocol.ts';
import { scratchFolder } from '../support/cli.ts';
import { connectPage } from '../support/page-client.ts';
import { serve, workerPids } from '../support/serve.ts';
import {
  assertSmallNorth,
  assertSmallResult,
  SMALL_STUDY_POINT,
  smallStudy,
  withMedium,
  writeLayers,
} from '../support/small-study.ts';
import { until } from '../support/until.ts';

const host = await serve(scratchFolder());
const page = await connectPage(host.url);
after(() => host.stop());

const solvers = () => workerPids(host.pid, 'solver');
const raster = {
  fields: [{ name: 'north' as const }],
  extent: [19.7, -0.3, 20.3, 0.3] as const,
  width: 20,
  height: 10,
};
let shown: Events['result'];
page.on('result', (result) => (shown = result));

function next<Name extends keyof Events>(name: Name) {
  return new Promise<Events[Name]>((resolve, reject) => {
    const stop = page.on(name, (data) => (stop(), resolve(data as Events[Name])));
    setTimeout(reject, 60_000, new Error(`No ${name} event came.`)).unref();
  });
}

/** A solve of twice the slip that takes long enough to be interrupted, once it has shown a mesh. */
async function longSolve() {
  const study = smallStudy('precise');
  Object.assign(study.sources[0], { slipM: 4, position: [20, 0, 0] });
  const outcome = page.request('solve', { study }).catch((error) => error);
  assert.equal((await next('result'))?.final, false);
  return { outcome };
}

test('the medium can be sampled before a solve, and the displacement cannot', async () => {
  const { values } = await page.request('mediumRaster', {
    study: smallStudy(),
    raster: { ...raster, fields: [{ name: 'mu' }] },
  });
  assert.deepEqual(values, [new Float32Array(200).fill(30)]);
  await assert.rejects(page.request('raster', raster), { kind: 'no-result' });
});

test('a solve reports progress, can be sampled between meshes, and keeps its answer', async () => {
  const progress = next('progress');
  const early = next('result').then(async (result) => ({ result, samples: await page.request('raster', raster) }));
  const result = await page.request('solve', { study: smallStudy() });
  assert.equal((await progress).cells > 0, true);
  const { result: first, samples } = await early;
  assert.equal(!first!.final && first!.id < result.id && first!.summary.cells < result.summary.cells, true);
  assert.equal(samples.values[0][110] > 0 && samples.values[0][109] < 0, true);
  assert.deepEqual(shown, result);
  await assertSmallResult(page);
});

test('every kind of sample and an export come from the result', async () => {
  const fields = raster.fields;
  const line = { fields, from: [19.9, 0] as const, to: [20.1, 0] as const };
  const box = { eastKm: [-8, 8], northKm: [0, 0], depthKm: [0, 0], size: [2, 1, 1] } as const;
  const [west, east] = (await page.request('box', { fields, ...box })).values[0];
  assert.equal(east > 0.1 && Math.abs(west + east) < 0.02 * east, true);
  assert.equal((await page.request('profile', { ...line, count: 5 })).distanceKm.length, 5);
  assert.equal((await page.request('section', { ...line, maxDepthKm: 20, size: [4, 4] })).cuts.length, 1);
  assert.equal(
    (await page.request('mesh', {})).some(({ level }) => level > 1),
    true,
  );
  assert.deepEqual(await page.request('observations', {}), []);

  const spec = { kind: 'map', fields, extent: [19.7, -0.3, 20.3, 0.3], size: [20, 10] } as any;
  const { bytes } = await page.download('map.tif', (path) => page.request('export', { ...spec, path }));
  const [band] = await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).readRasters();
  const [drawn] = (await page.request('raster', raster)).values;
  assert.equal(
    drawn.every((value, index) => Math.abs(value - band[index]) < 1e-3),
    true,
  );
});

test('an edit that keeps the problem needs no solve', async () => {
  const study = smallStudy();
  study.coulomb.friction = 0.7;
  const before = shown!.id;
  assert.deepEqual(await page.request('updateResult', { study }), { needs: 'nothing' });
  assert.equal(shown!.id > before, true);
  assert.deepEqual(await page.request('updateResult', { study: smallStudy('standard') }), { needs: 'solve' });
});

test('cancel ends the solver’s process and brings the last result back', async () => {
  const kept = solvers();
  const { outcome } = await longSolve();
  await assert.rejects(
    page.download('a.tif', (path) => page.request('export', { kind: 'map', path })),
    /Wait/,
  );
  await page.request('cancel', {});
  assert.equal((await outcome).kind, 'cancelled');
  await until(() => String(solvers()) === String(kept));
  assert.equal(shown!.final, true);
  await assertSmallResult(page);
});

test('a killed solver gives a message, and the last result is still there', async () => {
  const [kept] = solvers();
  const { outcome } = await longSolve();
  process.kill(
    solvers().find((pid) => pid !== kept)!,
    'SIGKILL',
  );
  assert.equal((await outcome).kind, 'crashed');
  assert.match((await outcome).message, /solver stopped unexpectedly.*study is unchanged/);
  await assertSmallResult(page);
});

test('the death of the process that holds the result is told', async () => {
  const problem = next('problem');
  process.kill(solvers()[0], 'SIGKILL');
  assert.match((await problem).message, /Solve again/);
  await until(() => !shown);
});

test('a solve outlives a broken connection', async () => {
  const solving = page.request('solve', { study: smallStudy() });
  await next('progress');
  await page.breakConnection();
  await assert.rejects(page.request('raster', raster), { kind: 'disconnected' });
  await page.reconnect();
  assert.equal((await solving).final, true);
  await assertSmallResult(page);
});

test('the uniform half-space is added to a result, and cancelling that keeps the result', async () => {
  const [layers] = await page.upload(writeLayers(scratchFolder()));
  await page.request('solve', { study: withMedium(smallStudy(), layers) });
  const north = async (compare?: 'uniform' | 'difference') =>
    (await page.request('points', { fields: [{ name: 'north', compare }], points: [[20.07, 0]] })).values[0][0];
  const layered = await north();

  const calledOff = assert.rejects(page.request('addUniform', {}), { kind: 'cancelled' });
  await next('progress');
  await page.request('cancel', {});
  await calledOff;
  assert.equal(await north(), layered);

  assert.equal((await page.request('addUniform', {})).hasUniform, true);
  const difference = await north('difference');
  assert(Math.abs(difference) > 0.005, `the layers changed ${difference} m`);
  assert(Math.abs(layered - (await north('uniform')) - difference) < 1e-6, 'the difference is of the two');
});

test('the Green’s matrix is written with its description, in a process of its own', async () => {
  const stations = join(scratchFolder(), 'stations.csv');
  writeFileSync(stations, `lon,lat\n${SMALL_STUDY_POINT}\n`);
  const study = { ...smallStudy(), points: { path: (await page.upload(stations))[0] } };
  const { bytes } = await page.download('greens.npy', (path) => page.request('greens', { study, path }));
  const files = unzipSync(bytes);
  assert.deepEqual(Object.keys(files).sort(), ['greens.json', 'greens.npy']);
  // Three rows and two columns end the file. The third number is north for a metre of left-lateral slip.
  assertSmallNorth(2 * new Float64Array(files['greens.npy'].slice(-48).buffer)[2]);
  await until(() => !workerPids(host.pid, 'greens').length);
});

test('closing the page ends its processes', async () => {
  await page.close();
  await until(() => solvers().length + workerPids(host.pid, 'reader').length === 0);
});
