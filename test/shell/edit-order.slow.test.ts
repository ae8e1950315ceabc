/** The window and the command line give the same numbers for one study, in whatever order it was built. */
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { fromArrayBuffer } from 'geotiff';
import { outputsOf } from '../../solver/study/outputs.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import type { Export, Study } from '../../solver/study/study.ts';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { servedPage } from '../support/served-page.ts';
import { smallStudy } from '../support/small-study.ts';
import { assertNear, readCsv } from '../support/studies.ts';

const { page, write } = await servedPage();

async function input(name: string, text: string) {
  return { path: (await page.upload(write(name, text)))[0] };
}

const near = await input('near.csv', 'lon,lat\n20.07,0.02\n19.93,-0.06\n');
const far = await input('far.csv', 'lon,lat\n21.3,1.3\n22.2,-1.9\n');
const deep = await input('deep.csv', 'lon,lat,depth_km\n20.07,0.02,6\n19.95,0.15,15\n');
const gnss = await input('gnss.csv', 'lon,lat,east_m,north_m\n20.1,0.1,0.05,0.05\n18.6,1.2,0.001,0.001\n');
const line = { from: [19.9, 0.15], to: [20.1, 0.15] } as Study['profiles'][number];

/** Every place is over a kilometre from the fault, which lies between 2 and 12 km, so the estimates hold at all. */
const EDITS = {
  'add a depth': (study) => (study.stressDepthsKm = [...new Set([...study.stressDepthsKm, 15])]),
  'add the surface': (study) => (study.stressDepthsKm = [...new Set([...study.stressDepthsKm, 0])]),
  'remove a depth': (study) => study.stressDepthsKm.shift(),
  'near stations': (study) => (study.points = near),
  'far stations': (study) => (study.points = far),
  'deep stations': (study) => (study.points = deep),
  'no stations': (study) => delete study.points,
  observations: (study) => (study.observations = [{ file: gnss }]),
  profile: (study) => (study.profiles = [line]),
  'long profile': (study) => (study.profiles = [{ ...line, to: [23, 2] }]),
  section: (study) => (study.profiles = [{ ...line, maxDepthKm: 20 }]),
  'wide map': (study) => (study.grid = { ...study.grid, extent: [17, -3, 23, 3] }),
  receiver: (study) => (study.coulomb.receiver = { strikeDeg: 0, dipDeg: 90, rakeDeg: 0 }),
  friction: (study) => (study.coulomb.friction = 0.7),
  compare: (study) => (study.compareUniform = !study.compareUniform),
  slip: (study) => Object.assign(study.sources[0], { slipM: 3 }),
} satisfies Record<string, (study: Study) => unknown>;
type Edit = keyof typeof EDITS;

/** As the window does after an edit. Says what it had to solve. */
async function catchUp(study: Study) {
  const { needs } = await page.request('updateResult', { study });
  if (needs === 'solve') await page.request('solve', { study, threads: 1 });
  if (needs === 'uniform') await page.request('addUniform', {});
  return needs;
}

async function build(edits: Edit[]) {
  const study: Study = {
    ...smallStudy(),
    medium: { kind: 'uniform', lambdaGPa: 40, muGPa: 25 },
    grid: { size: [8, 8] },
  };
  await page.request('solve', { study, threads: 1 });
  const solves = [];
  for (const edit of edits) {
    EDITS[edit](study);
    solves.push(await catchUp(study));
  }
  return { study, solves };
}

/** The values of a table or a map, by column or band. */
async function valuesIn(path: string): Promise<Record<string, number[]>> {
  if (path.endsWith('.csv')) {
    const rows = readCsv(path);
    return Object.fromEntries(Object.keys(rows[0]).map((title) => [title, rows.map((row) => row[title])]));
  }
  const bands = await (await fromArrayBuffer(new Uint8Array(readFileSync(path)).buffer)).readRasters();
  const unit = path.includes('stress') ? 'mpa' : 'm';
  return Object.fromEntries(bands.map((band, n) => [`band_${n}_${unit}`, [...band]]));
}

async function assertWithinEstimates(spec: Export, ours: string, theirs: string, summary: any) {
  const subject = { ...spec, path: undefined };
  const { displacement, stress } = await page.request('expectedError', subject);
  const [a, b] = [await valuesIn(ours), await valuesIn(theirs)];
  assert.deepEqual(Object.keys(a), Object.keys(b));
  for (const title of Object.keys(a).filter((each) => /_m(pa)?$/.test(each))) {
    // Stress comes along unasked in a table of stations, and the run then says that it is rough.
    if (title.endsWith('_mpa') && summary.filesWithRoughStress.includes(spec.path)) continue;
    const stated = title.endsWith('_m') ? displacement : stress;
    assert.ok(typeof stated === 'object', `${title} in ${spec.path} is ${stated}`);
    const allowed =
      'maxM' in stated
        ? stated.maxM + summary.errorEstimate.maxM + (summary.uniform?.errorEstimate.maxM ?? 0)
        : stated.maxMPa + summary.errorEstimate.stress.maxMPa;
    for (const [i, value] of b[title].entries()) {
      // A component that was not observed is blank or NaN in both.
      if (!Object.is(a[title][i], value)) assertNear(a[title][i], value, allowed, title);
    }
  }
}

async function assertSameAsCommandLine(study: Study, identical: boolean) {
  const out = scratchFolder();
  writeFileSync(join(out, 'study.json'), JSON.stringify(study));
  const { status, stderr } = slipfield(['run', join(out, 'study.json'), '--threads', '1', '--out', out]);
  assert.equal(status, 0, stderr);
  const summary = JSON.parse(readFileSync(join(out, 'summary.json'), 'utf8'));
  for (const spec of outputsOf(await prepareStudy(study))) {
    const { bytes } = await page.download(spec.path, (path) => page.request('export', { ...spec, path }));
    const [ours, theirs] = [join(out, `window-${spec.path}`), join(out, spec.path)];
    writeFileSync(ours, bytes);
    if (identical) assert.ok(bytes.equals(readFileSync(theirs)), `${spec.path} differs`);
    else await assertWithinEstimates(spec, ours, theirs, summary);
  }
}

test('after a solve the files are identical, and from a solution that is kept they agree within the estimates', async () => {
  const edits = fc.array(fc.constantFrom(...(Object.keys(EDITS) as Edit[])), { minLength: 2, maxLength: 4 });
  const examples: [Edit[]][] = [
    [['add a depth', 'receiver', 'deep stations', 'compare']],
    [['section', 'far stations', 'near stations']],
  ];
  const outcomes = new Set<boolean>();
  await fc.assert(
    fc.asyncProperty(edits, async (sequence) => {
      const { study, solves } = await build(sequence);
      const fresh = solves.at(-1) === 'solve';
      outcomes.add(fresh);
      await assertSameAsCommandLine(study, fresh);
    }),
    { seed: 10, numRuns: 8, examples, endOnFailure: true },
  );
  assert.equal(outcomes.size, 2, 'both a new solution and a kept one were compared');
});

test('whatever reaches farther or deeper than the last solve is solved for, and nothing else is', async () => {
  const steps: [Edit, string][] = [
    ['near stations', 'nothing'],
    ['profile', 'nothing'],
    ['add a depth', 'solve'],
    ['remove a depth', 'nothing'],
    ['add a depth', 'nothing'],
    ['compare', 'uniform'],
    ['compare', 'nothing'],
    ['observations', 'solve'],
    ['far stations', 'solve'],
    ['long profile', 'solve'],
    ['wide map', 'solve'],
    ['section', 'solve'],
  ];
  const { solves } = await build(steps.map(([edit]) => edit));
  assert.deepEqual(
    solves.map((needs, i) => [steps[i][0], needs]),
    steps,
  );
});

test('a model in local kilometres with only stations is solved on the same mesh too', async () => {
  const study = smallStudy();
  Object.assign(study.sources[0], { coordinates: 'local', position: [0, 0, 2] });
  study.points = await input('local.csv', 'north_km,east_km\n30,40\n');
  await page.request('solve', { study, threads: 1 });
  await assertSameAsCommandLine(study, true);
});

test('stations on the default map are solved for if a new solve would move the walls away from them', async () => {
  const { study } = await build([]);
  study.points = await input('edge.csv', 'lon,lat\n20.3,0.3\n');
  assert.equal(await catchUp(study), 'solve');
  assert.equal(await catchUp(study), 'nothing');
  await assertSameAsCommandLine(study, true);
});
