import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Command } from 'commander';
import { addAnalysisFlags, addExportFlags, addModelFlags } from '../../solver/cli/study-flags.ts';
import { studyFromFlags } from '../../solver/cli/study-from-flags.ts';
import { runToFolder } from '../../solver/export/run-to-folder.ts';
import { outputsOf } from '../../solver/study/outputs.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import { parseStudy } from '../../solver/study/study-file.ts';
import { refusedWith, scratchFolder } from '../support/cli.ts';
import { assertNear, VERSION_1_STUDY } from '../support/studies.ts';
import assert from 'node:assert/strict';

const folder = scratchFolder();
const input = (name: string) => join(VERSION_1_STUDY, '..', 'inputs', name);
const slip = ['--slip', input('slip.flt')];
const placed = [...slip, '--origin', '22,38.3'];

function written(name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

/** Whatever the flags describe must be a study that can be saved. */
async function studyFrom(args: string[], words = '') {
  const command = new Command()
    .argument('[file]')
    .exitOverride()
    .configureOutput({ writeErr() {} });
  for (const add of [addModelFlags, addAnalysisFlags, addExportFlags]) add(command);
  command.parse([...args, ...words.split(' ').filter(Boolean)], { from: 'user' });
  return parseStudy(JSON.parse(JSON.stringify(await studyFromFlags(command.args[0], command.opts()))));
}

const outputs = async (args: string[], words: string) =>
  outputsOf(await prepareStudy(await studyFrom(args, words)))
    .map(({ path }) => path)
    .join(' ');

test('a flag beats the study, and leaves the rest of it', async () => {
  const flags =
    '--medium uniform --quality precise --friction 0 --wavelength ALOS2 --pixel 1.5km --optimal-planes thrust';
  const { medium, accuracy, coulomb, insar, grid, exports, sources } = await studyFrom([VERSION_1_STUDY], flags);
  assert.deepEqual(
    [medium, accuracy.quality, accuracy.maxLevel, sources.length],
    [{ kind: 'uniform' }, 'precise', 6, 4],
  );
  assert.deepEqual([coulomb.friction, coulomb.regionalStress?.planes, coulomb.receiver?.strikeDeg], [0, 'thrust', 340]);
  assertNear(insar!.wavelengthM!, 0.2425, 1e-4);
  assert.deepEqual(grid, { extent: [21.6, 38, 22.5, 38.6], pixelM: 1500 });
  assert.deepEqual(
    ['size', 'pixelM'].map((key) => (exports[1] as any)[key]),
    [undefined, 1500],
  );
});

test('an option goes to the file before it, to the first if it comes early, and to the study if it stands alone', async () => {
  const options = async (args: string[]) => (await studyFrom(args)).sources.map((source: any) => source.file?.options);
  const [early, late] = [
    ['--slip-option', 'unit=km'],
    ['--slip-option', 'rake=90'],
  ];
  assert.deepEqual(await options([...early, ...slip, ...slip, ...late]), [{ unit: 'km' }, { rake: '90' }]);
  assert.deepEqual((await options([VERSION_1_STUDY, ...late]))[0], { unit: 'km', rake: '90' });
});

test('each analysis brings its own files', async () => {
  assert.equal(await outputs(slip, '--depth 5'), 'displacement.nc stress-5km.nc');
  assert.equal(
    await outputs(placed, '--look -12,39,left --compare-uniform --profile 22,38,23,38,10'),
    'displacement.tif insar.tif difference.tif profile-1.csv section-1.csv',
  );
  assert.equal(
    await outputs(placed, '--fields j2 --depth 2 --depth 4.5'),
    'displacement.tif fields-2km.tif fields-4.5km.tif',
  );
  assert.equal(await outputs(placed, '--export displacement.tif --export a.vthb'), 'displacement.tif a.vthb');
});

test('lines of one name become sources that dip to a compass side and share a magnitude', async () => {
  const line = (name: string, coordinates: number[][]) => ({
    type: 'Feature',
    properties: { name },
    geometry: { type: 'LineString', coordinates },
  });
  const features = [
    line('A', [
      [10, 40],
      [10.3, 40],
    ]),
    line('B', [
      [9, 41],
      [9, 42],
    ]),
    line('A', [
      [10.5, 40.1],
      [10.4, 40.1],
    ]),
  ];
  const trace = ['--trace', written('faults.geojson', JSON.stringify({ type: 'FeatureCollection', features }))];
  const from = (options: string) => studyFrom(trace, options.replace(/\S+/g, '--trace-option $&'));
  const study = await from('name=a dip=60 dip-side=north bottom=12 rake=-90 mw=6.5');
  assert.deepEqual(
    study.sources.map((source: any) => source.dipSide),
    ['left', 'right'],
  );
  assertNear((await prepareStudy(study)).overview.mw!, 6.5, 1e-9);
  await assert.rejects(from('dip=60'), /Choose among its 3 lines.*"A", "B"/);
  await assert.rejects(from('number=2 dip=60 bottom=9 rake=0 slip=1'), refusedWith(/Give --trace-option dip-side=/));
  await assert.rejects(from('number=2 dip=60 dip-side=north bottom=9 rake=0 slip=1'), /too nearly north/);
});

test('flags that make no sense are refused by name', async () => {
  for (const [words, message] of [
    ['--origin 38.3,122', /--origin.*longitude, then latitude/],
    ['--receiver 330,90', /--receiver.*strike, dip and rake/],
    ['--receiver 90,330,0', /--receiver.*dip must be/],
    ['--friction abc', /--friction/],
    ['--look 0.6,0.1,-0.79', /--look.*up to the satellite/],
    ['--look 0,30 --wavelength 55', /--wavelength.*in metres/],
    ['--wavelength nisar', /needs --look/],
    ['--fields upp', /no field "upp"/],
    ['--max-level 2.5', /--max-level.*whole number/],
    ['--export map.png', /must end in/],
    ['--medium-option unit=m', /needs --medium/],
    ['--pixel 1 --size 2x2', /cannot be used with/],
  ] as const) {
    await assert.rejects(studyFrom(slip, words), message, words);
  }
  await assert.rejects(studyFrom([]), /nothing to solve/);
  await assert.rejects(studyFrom([input('slip.flt')]), /Give a slip model with --slip/);
});

test('a run that cannot succeed stops before it solves or writes', async () => {
  const out = join(folder, 'out');
  const points = written('points.csv', 'lon,lat\n22,38\n');
  const run = async (args: string[], to = out) => {
    const study = await studyFrom(args);
    return runToFolder(study, to, { onPrepared: () => assert.fail('the solve began') });
  };
  for (const [args, message] of [
    [[...placed, '--export', '../outside.tif'], /within the output folder/],
    [[...placed, '--export', join(folder, 'outside.tif')], /within the output folder/],
    [[...placed, '--fields', 'coulomb'], /--receiver/],
    [[...slip, '--crs', 'utm'], /--origin/],
    [[...slip, '--slip-option', 'slip=0'], /slip is zero/],
    [[...placed, '--medium', join(folder, 'absent.nd')], /absent.nd: There is no such file/],
    [
      [...placed, '--observations', written('bare.txt', '22 38 1 2\n22 39 3 4\n')],
      /Give --observations-option columns=/,
    ],
  ] as const) {
    await assert.rejects(run([...args]), refusedWith(message));
  }
  await assert.rejects(run([...placed, '--points', points], folder), /would be overwritten/);
  await assert.rejects(run(placed, points), /a file, not a folder/);
  assert.deepEqual([existsSync(out), readFileSync(points, 'utf8')], [false, 'lon,lat\n22,38\n']);
});
