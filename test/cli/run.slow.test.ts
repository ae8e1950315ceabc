/** The built command line, with the real solver. */
import assert from 'node:assert/strict';
import { appendFileSync, cpSync, existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { needsGdal, needsVtk, output, python } from '../support/readers.ts';
import { needsShared, sharedPath } from '../support/shared.ts';
import { assertNear, readCsv, VERSION_1_STUDY } from '../support/studies.ts';

function run(args: string[]) {
  const out = scratchFolder();
  const { status, stdout, stderr } = slipfield(['run', ...args, '--out', out]);
  assert.deepEqual([status, stdout], [0, ''], stderr);
  const file = (name: string) => join(out, name);
  return { file, stderr, summary: JSON.parse(readFileSync(file('summary.json'), 'utf8')) };
}

function written(name: string, text: string) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}

const preview = ['--quality', 'preview'];
const landers = ['--slip', sharedPath('data/fsp/s1992LANDERwald.fsp')];
const both = (a: { skip: string | boolean }, b: typeof a) => ({ skip: a.skip || b.skip });

test('Landers on CVM-H gives a GeoTIFF that GDAL reads in the right place', both(needsShared, needsGdal()), () => {
  const medium = ['--medium', sharedPath('data/velocity/cvmh/cvmh_mojave.csv')];
  // West and east of the Johnson Valley fault, which is right-lateral and strikes nearly north.
  const places = ['-116.52 34.24', '-116.36 34.26'];
  const points = written('sides.txt', ['lon lat', ...places].join('\n'));
  const { file, stderr, summary } = run([...landers, ...medium, ...preview, '--points', points]);
  assert.match(stderr, /Mw 7\.\d\d at the medium's .* Mw 7\.28 in the file[^]*covers 100% of the slip[^]*\[#+-*\]/);
  assert.ok(summary.cells > 0 && summary.finestCellM > 0 && summary.errorEstimate.maxM > 0, JSON.stringify(summary));

  const { bands, stac } = JSON.parse(output('gdalinfo', ['-json', '-stats', file('displacement.tif')]));
  assert.equal(stac['proj:epsg'], 4326);
  assert.deepEqual(
    bands.map(({ description, type, unit, metadata }: any) => [
      description,
      type,
      unit,
      metadata[''].STATISTICS_VALID_PERCENT,
    ]),
    ['east', 'north', 'up'].map((name) => [name, 'Float32', 'm', '100']),
  );
  const text = output('gdallocationinfo', ['-valonly', '-wgs84', file('displacement.tif')], `${places.join('\n')}\n`);
  const pixels = text.trim().split('\n').map(Number);
  const rows = readCsv(file('points.csv'));
  assert.ok(pixels[1] > 0.3 && pixels[4] < -0.3, `the west side moves north and the east side south: ${pixels}`);
  rows.flatMap((row) => [row.east_m, row.north_m, row.up_m]).forEach((m, i) => assertNear(pixels[i], m, 0.03));
});

/** Aki and Richards' normal and slip vectors, in north, east, down. */
function coulombOf(row: Record<string, number>, angles: number[], friction: number) {
  const [[sf, cf], [sd, cd], [sl, cl]] = angles.map((deg) => [Math.sin, Math.cos].map((f) => f((deg * Math.PI) / 180)));
  const normal = [-sd * sf, sd * cf, -cd];
  const slip = [cl * cf + cd * sl * sf, cl * sf - cd * sl * cf, -sl * sd];
  const stress = [
    [row.s_nn_mpa, row.s_en_mpa, -row.s_nu_mpa],
    [row.s_en_mpa, row.s_ee_mpa, -row.s_eu_mpa],
    [-row.s_nu_mpa, -row.s_eu_mpa, row.s_uu_mpa],
  ];
  const traction = stress.map((line) => line.reduce((sum, value, j) => sum + value * normal[j], 0));
  return traction.reduce((sum, value, i) => sum + value * (slip[i] + friction * normal[i]), 0);
}

test("Coulomb stress on several receivers is within 3% of Okada's at 95% of the points", needsShared, (t) => {
  const path = (name: string) => sharedPath('reference/landers-stress', name);
  const receivers = [
    [330, 90, 180],
    [55, 85, 0],
    [270, 35, 90],
    [15, 60, -90],
    [130, 50, 125],
  ];
  const exports = receivers.map(([strikeDeg, dipDeg, rakeDeg], i) => ({
    kind: 'points',
    path: `${i}.csv`,
    fields: [{ name: 'coulomb', receiver: { strikeDeg, dipDeg, rakeDeg }, friction: 0.2 * i }],
  }));
  const study = written('receivers.slipfield.json', JSON.stringify({ format: 'slipfield-study', version: 1, exports }));
  const inputs = ['--slip', path('slip.flt'), '--medium', path('medium.nd'), '--points', path('points.csv')];
  const { file } = run([study, ...inputs, '--receiver', '340,80,170']);

  const expected = readCsv(path('expected.csv'));
  const cases = [
    ['points.csv', [340, 80, 170], 0.4],
    ...receivers.map((angles, i) => [`${i}.csv`, angles, 0.2 * i] as const),
  ] as const;
  for (const [name, angles, friction] of cases) {
    const errors = readCsv(file(name)).map(({ coulomb_mpa }, i) => {
      const local = Math.hypot(
        ...Object.entries(expected[i]).flatMap(([key, mpa]) => (key.startsWith('s_') ? [mpa] : [])),
      );
      return Math.abs(coulomb_mpa - coulombOf(expected[i], [...angles], friction)) / local;
    });
    const share = errors.filter((error) => error <= 0.03).length / expected.length;
    t.diagnostic(`${angles}: ${(100 * share).toFixed(1)}% of the points`);
    assert.ok(share >= 0.95, `${angles}: only ${share} of the points`);
  }
});

test('the receiver in a Coulomb file has the stresses that Coulomb itself gives it', needsShared, () => {
  const path = (ending: string) => sharedPath(`data/coulomb/simple_receiver_bm.${ending}`);
  const [row] = readCsv(
    run(['--slip', path('inp'), '--receiver-rake', '180', ...preview, '--size', '8x8']).file('receivers.csv'),
  );
  const bars = readCsv(path('Element_conditions.csv')).find(({ Fault }) => Fault === row.patch)!;
  assertNear(row.shear_mpa, bars['sig-right'] / 10, 0.01);
  assertNear(row.normal_mpa, bars.normal / 10, 0.02);
  assertNear(row.coulomb_mpa, bars['coul-right'] / 10, 0.01);
});

test("in a uniform medium, Landers fits its GNSS offsets as Okada's solution does", needsShared, () => {
  const gnss = sharedPath('data/geodesy/landers1992_gps.dat');
  const { file, summary } = run([
    ...landers,
    '--medium',
    'uniform',
    ...preview,
    '--size',
    '8x8',
    '--observations',
    gnss,
  ]);
  assert.equal(summary.observations[0].misfit.rows, 91);
  assertNear(summary.observations[0].misfit.correlation, 0.977, 0.01);
  assert.match(summary.warnings.join(), /uncertainty is negative/);
  assert.equal(readCsv(file('observations-1.csv')).length, 98);
});

test("in a uniform medium, Illapel fits its descending interferogram as Okada's solution does", needsShared, () => {
  const options = ['columns=lon,lat,los,look-east,look-north,look-up', 'unit=m', 'positive=toward'];
  const { summary } = run([
    ...`--medium uniform --quality preview --size 8x8 --slip`.split(' '),
    sharedPath('data/fsp/s2015ILLAPE01HAYE.fsp'),
    '--observations',
    sharedPath('data/geodesy/illapel2015_insar_descending.txt'),
    ...options.flatMap((option) => ['--observations-option', option]),
  ]);
  assertNear(summary.observations[0].misfit.correlation, 0.968, 0.01);
});

test(
  'a study in format 1 runs after its inputs have moved and changed, and writes all that it asks for',
  needsVtk(),
  () => {
    const folder = scratchFolder();
    cpSync(join(VERSION_1_STUDY, '..'), folder, { recursive: true });
    const study = join(folder, 'everything.slipfield.json');
    appendFileSync(join(folder, 'inputs', 'points.csv'), 'C,22,38,0\n');
    renameSync(join(folder, 'inputs', 'crust.nd'), join(folder, 'moved.nd'));
    const stopped = slipfield(['run', study, '--out', join(folder, 'out')]);
    assert.equal(stopped.status, 2);
    assert.match(stopped.stderr, /crust.nd: There is no such file[^]*--locate/);

    const { file, summary } = run([study, '--locate', folder, '--max-level', '5']);
    assert.match(summary.warnings[0], /points.csv has changed/);
    assert.equal(summary.files.filter((name: string) => existsSync(file(name))).length, 19);
    const [station] = readCsv(file('observations-1.csv'));
    assert.ok(
      Math.abs(station.modelled_north_m - station.uniform_modelled_north_m) > 1e-4,
      'the layers change the field',
    );
    assert.notEqual(summary.observations[0].uniformMisfit.rmsM, summary.observations[0].misfit.rmsM);
    assert.match(readFileSync(file('run.slipfield.json'), 'utf8'), /moved\.nd/);

    const cells = python(
      `from vtkmodules.vtkIOXML import vtkXMLUniformGridAMRReader
reader = vtkXMLUniformGridAMRReader(); reader.SetFileName(path); reader.SetMaximumLevelsToReadByDefault(0); reader.Update()
amr = reader.GetOutput()
count = lambda level: sum(amr.GetDataSet(level, i).GetCellData().GetArray('up_m').GetNumberOfTuples() for i in range(amr.GetNumberOfDataSets(level)))
result = [count(level) for level in range(amr.GetNumberOfLevels())]`,
      file('mesh.vthb'),
    );
    assert.deepEqual(cells, summary.solver.cellsByLevel);
  },
);

test('a 2-D .input file runs, with a flag in place of its own finest level', needsShared, () => {
  const model = sharedPath('data/gamra/benchmarks/fault2D_free_surface.input');
  const points = written('points.csv', 'north_km,east_km\n0.01,-0.1\n2,0\n');
  const { file, summary } = run([
    model,
    '--max-level',
    '3',
    ...preview,
    '--points',
    points,
    '--export',
    'map.nc',
    '--export',
    'box.vti',
  ]);
  assertNear(summary.finestCellM, 1000 / 4 / 2 ** 3, 1e-9);
  const [inside, outside] = readCsv(file('points.csv'));
  assert.ok(Math.hypot(inside.east_m, inside.north_m) > 0.1 && inside.up_m === 0, JSON.stringify(inside));
  assert.deepEqual([outside.east_m, summary.files], [NaN, ['points.csv', 'map.nc', 'box.vti']]);
  assert.match(summary.warnings.join(), /1 point \(line 3\) is outside/);
});
