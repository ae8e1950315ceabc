import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { placedCause } from '../../solver/base/message.ts';
import { readSlipModel } from '../../solver/formats/slip/read-slip-model.ts';
import { readTraces } from '../../solver/formats/traces/read-traces.ts';
import { inspectFile } from '../../solver/inspect/inspect.ts';
import { describeSlip } from '../../solver/inspect/describe-slip.ts';
import { needsShared, sharedPath } from '../support/shared.ts';
import { asks, close } from './samples.ts';

const data = (...parts: string[]) => sharedPath('data', ...parts);

test('stated moments are read in N m', needsShared, async () => {
  const [names, ...rows] = readFileSync(data('expected.tsv'), 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split('\t'));
  for (const row of rows.filter(([, format]) => format !== 'coulomb')) {
    const stated = row[names.indexOf('header_M0_Nm')] || row[names.indexOf('sum_subfault_M0_Nm')];
    if (stated)
      assert.ok(Math.abs((await readSlipModel(data(row[0]))).statedMomentNm! / Number(stated) - 1) < 0.002, row[0]);
  }
});

test("the USGS's four files of one earthquake agree, patch by patch", needsShared, async () => {
  const read = (name) => readSlipModel(data('usgs', 'hawaii2018', name));
  const mechanisms = ({ patches }) =>
    patches.map(({ strikeDeg, dipDeg, rakeDeg, slipM }) => [strikeDeg, dipDeg, rakeDeg, 100 * slipM]);
  const fsp = await read('complete_inversion.fsp');
  for (const name of ['basic_inversion.param', 'FFM.geojson', 'coulomb.inp'])
    close(mechanisms(await read(name)), mechanisms(fsp), 0.5);
});

test('sound models draw no warning', needsShared, async () => {
  for (const name of ['geonet_kaikoura2016_holdenA', 's1992LANDERwald', 's2010MAULEC02LORI'])
    assert.deepEqual((await readSlipModel(data('fsp', `${name}.fsp`))).warnings, [], name);
});

test('every file of traces opens, and the four forms of the same traces agree to 10 m', needsShared, async () => {
  for (const name of readdirSync(data('traces')))
    assert.equal((await inspectFile(data('traces', name))).kind, 'traces', name);
  const { traces } = await readTraces(data('traces', 'CFM7.0_traces_Rup.lonLat'));
  for (const name of ['CFM7.0_traces_Rup.utm', 'CFM7.0_traces_Rup.kml', 'CFM7.0_ruptures_shp.zip']) {
    const others = (await readTraces(data('traces', name))).traces;
    traces.forEach((trace, i) => {
      assert.equal(others[i].name, trace.name);
      close(others[i].points, trace.points, 9e-5);
    });
  }
});

test('every mesh opens once its coordinates are named', needsShared, async () => {
  for (const name of readdirSync(data('srf', 'mesh')).filter((file) => /\.(ts|msh)$/.test(file))) {
    const path = data('srf', 'mesh', name);
    const answers = name.endsWith('.ts') ? { crs: 'EPSG:26711' } : { crs: 'lonlat', unit: 'km' };
    await asks(readSlipModel(path), ...Object.keys(answers), 'slip', 'rake');
    const { centroid, mw } = describeSlip(
      await readSlipModel(path, { ...answers, slip: '1', rake: '180' }),
      placedCause,
    ) as any;
    const place = name.startsWith('sagami') ? [140, 35] : name.startsWith('cascadia') ? [-125, 45] : [-117, 35];
    close([centroid.lon, centroid.lat], place, 1.5);
    assert.ok(mw > 6 && centroid.depthKm > 3 && centroid.depthKm < 40, name);
  }
});
