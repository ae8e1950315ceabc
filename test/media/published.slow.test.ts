import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { test } from 'node:test';
import { geographicFrame } from '../../solver/earth/frame.ts';
import { inspectMedium, readMedium } from '../../solver/formats/media/read-medium.ts';
import { sniffMedium } from '../../solver/formats/media/sniff.ts';
import { near, probe, read } from '../support/media.ts';
import { needsShared, sharedPath } from '../support/shared.ts';

const path = (name) => sharedPath('data/velocity', name);
const UNKNOWN_PROJECTION = { crs: 'local', 'horizontal-unit': 'm', 'depth-unit': 'm', vertical: 'elevation' };

/** The format, then the structure or the reason for refusal, then the answers to its questions. */
const EXPECTED: [RegExp, string, string | RegExp, object?][] = [
  [/\.nd$/, 'nd', 'layers'],
  [/\.tvel$/, 'tvel', 'layers'],
  [/crust1/, 'table', 'layers'],
  [/mudpy/, 'mudpy-layers', 'layers'],
  [/usgs/, 'usgs-layers', 'layers'],
  [/\.vo$/, 'voxet', /only the header of a voxet/],
  [/mojave/, 'table', 'volume'],
  [/ucvm_query_depth/, 'ucvm-query', 'volume', { vertical: 'depth' }],
  [/ucvm_query_elev/, 'ucvm-query', 'volume', { vertical: 'elevation' }],
  [/vx_8pt_depth/, 'vx', /no rock .* in water or air/, { vertical: 'depth' }],
  [/vx_8pt_scec/, 'vx', 'volume', { vertical: 'offset' }],
  [/vx_/, 'vx', 'volume', { vertical: 'elevation' }],
  [/Delph.*csv/, 'geocsv', 'volume'],
  [/Delph.*nc/, 'netcdf', 'volume'],
  [/Thickness.*csv/, 'geocsv', /not a velocity model/],
  [/Thickness.*nc/, 'netcdf', /not a velocity model/],
  [/1731086791203/, 'cvm-explorer', /Vs30/],
  [/CVM_\d+_h_data.csv/, 'cvm-explorer', 'slice'],
  [/profile_2021/, 'cvm-explorer', 'layers'],
  [/UCVM_\d+_c_/, 'ucvm-plot', 'section'],
  [/UCVM_\d+_v_/, 'ucvm-plot', 'layers'],
  [/UCVM_\d+_h_/, 'ucvm-plot', 'slice'],
  [/seissol/, 'netcdf', 'volume', UNKNOWN_PROJECTION],
];

test('every published velocity file opens, or is refused for a true reason', needsShared, async () => {
  const names = readdirSync(path(''), { recursive: true, encoding: 'utf8' }).filter((name) =>
    statSync(path(name)).isFile(),
  );
  assert.ok(names.length >= 29, 'files are missing');
  for (const name of names) {
    const [, format, outcome, answers] =
      EXPECTED.find(([pattern]) => pattern.test(name)) ?? assert.fail(`${name} is not listed`);
    assert.equal(await sniffMedium(path(name)), format, name);
    if (answers) await assert.rejects(inspectMedium([path(name)]), { name: 'AmbiguousInput' }, name);
    const inspecting = inspectMedium([path(name)], { ...answers });
    if (outcome instanceof RegExp) await assert.rejects(inspecting, outcome, name);
    else {
      const { structure, muGPa, poissonRatio } = await inspecting;
      assert.equal(structure, outcome, name);
      assert.ok(
        muGPa[0] > 0.01 && muGPa[1] > 15 && muGPa[1] < 320 && poissonRatio[0] > 0.1 && poissonRatio[1] < 0.5,
        name,
      );
    }
  }
});

test('the solver sees each row of CVM-H at its own place', needsShared, async () => {
  const at = probe(await readMedium([path('cvmh/cvmh_mojave.csv')]), geographicFrame([-116.4, 34.3]));
  const lines = readFileSync(path('cvmh/cvmh_mojave.csv'), 'utf8').trim().split('\n');
  for (let n = 1; n < lines.length; n += 37) {
    const [lon, lat, depthM, vp, vs, density] = lines[n].split(',').map(Number);
    const { lambda, mu } = at(lon, lat, depthM / 1e3);
    near(mu, (density * vs * vs) / 1e9, 0.1);
    near(lambda + 2 * mu, (density * vp * vp) / 1e9, 0.3);
  }
});

test('netCDF and GeoCSV give one model of Cascadia', needsShared, async () => {
  const [a, b] = await Promise.all(
    ['nc', 'csv'].map((ending) => readMedium([path(`emc/Cascadia-ANT+RF-Delph2018.r0.1.${ending}`)])),
  );
  assert.deepEqual([a.depthKm, a.muGPa, a.lambdaGPa], [b.depthKm, b.muGPa, b.lambdaGPa]);
});

test('queries of CVM-H by depth and by elevation agree', needsShared, async () => {
  const queries = { ucvm_query_depth: 'depth', ucvm_query_elev: 'elevation', vx_profiles: 'elevation' };
  for (const [name, vertical] of Object.entries(queries)) {
    const at = probe(await readMedium([path(`cvmh/${name}.txt`)], { vertical }), geographicFrame([-118, 34]));
    near(at(-118, 34, 10).mu, 37.8, 0.5);
    near(at(-115.4502, 33.2589, 1).mu, 3.5, 0.6);
  }
});

test('a netCDF-4 file that is cut short is refused', needsShared, async () => {
  await assert.rejects(read(readFileSync(path('seissol_sulawesi_asagi.nc')).subarray(0, 50_000)), /cut short/);
});

test('a slip model named as the medium lends its layers, or says that it has none', needsShared, async () => {
  const medium = await readMedium([sharedPath('data/fsp/s1992LANDERwald.fsp')]);
  assert.ok(medium.kind === 'layers' && medium.depthKm.length > 4, 'no layers');
  await assert.rejects(readMedium([sharedPath('data/flt/landers_km.flt')]), /slip model, and it has no layers/);
});
