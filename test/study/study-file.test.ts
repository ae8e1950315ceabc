import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { packagePath } from '../../solver/package-root.ts';
import { traceLayers } from '../../solver/results/trace-layers.ts';
import { checkInputs, locateInputsIn, relocateInput } from '../../solver/study/inputs.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import { openStudy, parseStudy, saveStudy } from '../../solver/study/study-file.ts';
import { emptyStudy } from '../../solver/study/study.ts';
import { scratchFolder } from '../support/cli.ts';
import { assertNear, VERSION_1_STUDY } from '../support/studies.ts';
import { notOnWindows } from '../support/systems.ts';

function copiedStudy() {
  const folder = scratchFolder();
  cpSync(join(VERSION_1_STUDY, '..'), folder, { recursive: true });
  return { folder, path: join(folder, 'everything.slipfield.json') };
}

// The fixture is never edited: every later release must open it as it is.
test('a study in format 1 opens, with its inputs as they were saved', async () => {
  const study = await openStudy(VERSION_1_STUDY);
  assert.deepEqual(await checkInputs(study), []);
  const { overview, points, receivers, observations } = await prepareStudy(study);
  assert.deepEqual(
    overview.sources.map(({ name }) => name),
    ['Main shock', 'Aftershock', 'Ridge fault'],
  );
  assertNear(overview.sources[0].potencyM3, 1.2 * (1.5 * 108 + 0.8 * 90) * 1e6, 1);
  assertNear(overview.sources[2].mw!, 5.8, 1e-9);
  assert.deepEqual([points?.rows.length, receivers[0].rakeDeg, observations[0].data.rows.length], [2, 170, 3]);
  assert.equal((await traceLayers(study))[0].lines[0].name, 'Ridge fault');
});

test('saving again changes nothing, and saving elsewhere keeps the paths relative', async () => {
  const { folder, path } = copiedStudy();
  const study = await openStudy(path);
  await saveStudy(path, study);
  assert.deepEqual(await openStudy(path), study);
  await saveStudy(join(folder, 'inputs', 'moved.slipfield.json'), study);
  const text = readFileSync(join(folder, 'inputs', 'moved.slipfield.json'), 'utf8');
  assert.match(text, /"path": "slip.flt"/);
  assert.equal(text.includes(folder), false);
});

test('a study that a Windows editor has saved reads the same', async () => {
  const { path } = copiedStudy();
  const clean = await openStudy(path);
  const text = readFileSync(path, 'utf8').replaceAll('inputs/', 'inputs\\\\').replaceAll('\n', '\r\n');
  for (const encoding of ['utf8', 'utf16le'] as const) {
    writeFileSync(path, `\ufeff${text}`, encoding);
    assert.deepEqual(await openStudy(path), clean);
  }
});

test('the least that a study can say gives the empty study', () => {
  assert.deepEqual(parseStudy({ format: 'slipfield-study', version: 1 }), emptyStudy());
});

test('a study that cannot be read says where and why', async () => {
  const path = join(scratchFolder(), 'bad.slipfield.json');
  const head = '{ "format": "slipfield-study",\n"version": 1,\n';
  for (const [text, message] of [
    ['{ "format": "slipfield-study", "version": 2, "novelty": 1 }', /newer Slipfield.*Update Slipfield/],
    ['{ "type": "FeatureCollection" }', /not a Slipfield study/],
    ['null', /not a Slipfield study/],
    [`${head}"sources": [`, /line 3: .*JSON/],
    [`${head}"name": "a",\n}`, /line [34]: .*JSON/],
    [`${head}"coulomb": { "fricton": 0.6 } }`, /coulomb: .*fricton/],
    [`${head}"profiles": [{ "from": [1], "to": [1, 2] }] }`, /profiles\[0\]\.from/],
    [`${head}"exports": [{ "kind": "map", "path": "a.tif", "fields": ["upp"] }] }`, /exports\[0\]\.fields\[0\]/],
  ] as const) {
    writeFileSync(path, text);
    await assert.rejects(openStudy(path), { name: 'InputError', message });
  }
});

test('a changed input is reported, through a save, until it is accepted', async () => {
  const { folder, path } = copiedStudy();
  const slip = join(folder, 'inputs', 'slip.flt');
  const study = await openStudy(path);
  const before = await prepareStudy(study);
  appendFileSync(slip, '3 1 20 0 1 5 5 0 90 0\n');
  assert.deepEqual(await checkInputs(await saveStudy(path, study)), [{ path: slip, problem: 'changed' }]);
  assert.equal((await prepareStudy(study)).patches.length, before.patches.length + 1);
  assert.deepEqual(await checkInputs(await relocateInput(study, slip, slip)), []);
});

test('locating one moved input finds the others, and a renamed one is known by its checksum', async () => {
  const { folder, path } = copiedStudy();
  const [from, to] = [join(folder, 'inputs'), join(folder, 'elsewhere')];
  renameSync(from, to);
  const study = await openStudy(path);
  assert.deepEqual(
    (await checkInputs(study)).map(({ problem }) => problem),
    Array(6).fill('missing'),
  );
  assert.deepEqual(await checkInputs(await relocateInput(study, join(from, 'crust.nd'), join(to, 'crust.nd'))), []);

  renameSync(join(to, 'slip.flt'), join(to, 'renamed.flt'));
  writeFileSync(join(to, 'slip.flt'), '1 9 0 0 1 5 5 0 90 0\n');
  const located = await locateInputsIn(study, to);
  assert.deepEqual(await checkInputs(located), []);
  assert.match(JSON.stringify(located.sources[0]), /renamed\.flt/);
});

test('a save that runs out of room says so and leaves the earlier study', notOnWindows('has no ulimit'), () => {
  const { folder, path } = copiedStudy();
  const before = readFileSync(path, 'utf8');
  const script = `import { openStudy, saveStudy } from './solver/study/study-file.ts';
    const study = await openStudy(process.argv[1]);
    await saveStudy(process.argv[1], { ...study, name: 'x'.repeat(4e6) }).catch(({ message }) => console.log(message));`;
  const node = [process.execPath, '--import', 'tsx', '--input-type=module', '-e', script, path];
  const run = spawnSync('sh', ['-c', 'ulimit -f 2048 && exec "$@"', 'sh', ...node], {
    cwd: packagePath(),
    encoding: 'utf8',
  });
  assert.match(run.stdout, /everything.slipfield.json: .* Any earlier file of this name is unharmed/, run.stderr);
  assert.equal(readFileSync(path, 'utf8'), before);
  assert.deepEqual(readdirSync(folder).sort(), ['everything.slipfield.json', 'inputs']);
});
