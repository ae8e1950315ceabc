/** Files that are read along with an input count as part of it: for the cache, for checksums and for a solution. */
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { provenanceOf } from '../../solver/export/provenance.ts';
import { checksum } from '../../solver/files/checksums.ts';
import { stampOf } from '../../solver/files/input-file.ts';
import { writeNpy } from '../../solver/formats/npy.ts';
import { checkInputs, relocateInput, withChecksums } from '../../solver/study/inputs.ts';
import { problemKey } from '../../solver/study/needs-solve.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import { scratchFolder } from '../support/cli.ts';
import { exactlySolved, studyOf, thrustAt } from '../support/studies.ts';
import assert from 'node:assert/strict';

const folder = scratchFolder();

function write(name: string, content: string | Uint8Array) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const floats = (value: number) => Buffer.from(new Float32Array(8).fill(value).buffer).swap32();

/** Each writes a medium of one shear-wave speed, in m/s, and leaves the file that the study names untouched. */
const MEDIA: Record<string, () => Promise<{ file: object; setVs(vs: number): unknown }>> = {
  async voxet() {
    const axes = 'AXIS_O 1e5 -1e5 0\nAXIS_U 2e5 0 0\nAXIS_V 0 2e5 0\nAXIS_W 0 0 3e4\nAXIS_N 2 2 2\nZPOSITIVE Depth';
    const path = write('model.vo', `GOCAD Voxet 1\n${axes}\nPROPERTY 1 vs\nPROP_FILE 1 model_vs@@\nEND`);
    return { file: { path, options: { crs: 'EPSG:32631' } }, setVs: (vs) => write('model_vs@@', floats(vs)) };
  },
  async folder() {
    mkdirSync(join(folder, 'stack'), { recursive: true });
    const setVs = (vs: number) => write('stack/crust.nd', `0 6 ${vs / 1e3} 2.7\n50 6 ${vs / 1e3} 2.7\n`);
    return { file: { path: join(folder, 'stack') }, setVs };
  },
  async 'UCVM export'() {
    const meta = { cvm: 'cvmh', depth: [0, 30000], lon1: 0, lat1: 0 };
    const rock = (vs: number) => ({ vp: 6000, vs, density: 2700 });
    const setVs = (vs: number) => write('p_matprops.json', JSON.stringify({ matprops: [rock(vs), rock(vs)] }));
    return { file: { path: write('p_meta.json', JSON.stringify(meta)) }, setVs };
  },
};

for (const [kind, make] of Object.entries(MEDIA)) {
  test(`a ${kind} that is edited on disk is read again, is another problem, and is reported`, async () => {
    const { file, setVs } = await make();
    setVs(3400);
    const study = await withChecksums(studyOf({ sources: [thrustAt(0, 0)], medium: { kind: 'file', file } }));
    const before = await prepareStudy(study);
    assert.deepEqual(await checkInputs(study), []);
    setVs(2000);
    const now = await prepareStudy(study);
    assert.ok(now.overview.rigidityGPa! < 0.4 * before.overview.rigidityGPa!, `${now.overview.rigidityGPa} GPa`);
    assert.notEqual(problemKey(now), problemKey(before));
    const [{ path, problem }] = await checkInputs(study);
    assert.equal(problem, 'changed');
    assert.deepEqual(await checkInputs(await relocateInput(study, path, path)), []);
  });
}

test('the parts of a shapefile, the data of a UCVM slice and the includes of a .input file are watched', async () => {
  await writeNpy(join(folder, 's_data.bin'), Float64Array.of(1), [1, 1]);
  const cases = [
    [write('faults.shp', 'shapes'), write('faults.dbf', 'names'), join(folder, 'faults.PRJ')],
    [write('s_meta.json', '{"cvm": "cvmh"}'), join(folder, 's_data.bin')],
    [write('main.input', '#include "a.inc"'), write('a.inc', '#include "b.inc"'), write('b.inc', 'x = 1')],
  ];
  for (const [path, ...companions] of cases) {
    for (const companion of companions) {
      const [stamp, study] = [await stampOf([{ path }]), await withChecksums(studyOf({ model: { path } }))];
      appendFileSync(companion, ' ');
      assert.notEqual(await stampOf([{ path }]), stamp, companion);
      assert.deepEqual(await checkInputs(study), [{ path, problem: 'changed' }], companion);
    }
  }
});

test('a study that holds only the checksum of the named file is not reported as changed', async () => {
  const { file, setVs } = await MEDIA.voxet();
  setVs(3400);
  const sha256 = await checksum(join(folder, 'model.vo'));
  const study = studyOf({ medium: { kind: 'file', file: { ...file, sha256 } } });
  assert.deepEqual(await checkInputs(study), []);
  assert.match(JSON.stringify(await withChecksums(study)), new RegExp(`"sha256":"${sha256}"`));
});

test('an export records the data that was solved, and no checksum of what has been written since', async () => {
  const { file, setVs } = await MEDIA.voxet();
  setVs(3400);
  const solved = await exactlySolved({ sources: [thrustAt(0, 0)], medium: { kind: 'file', file } });
  const recorded = async () => JSON.parse((await provenanceOf(solved, { kind: 'map', path: 'a.tif' })).medium).files[0];
  const data = { file: 'model_vs@@', sha256: await checksum(join(folder, 'model_vs@@')) };
  assert.deepEqual((await recorded()).companions, [data]);
  setVs(2000);
  const { sha256, companions, changedSinceSolve } = await recorded();
  assert.deepEqual([sha256, companions, changedSinceSolve], [undefined, undefined, true]);
});
