/** What Windows does to files, brought about on any system by wrapping Node's own functions. */
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { test, type TestContext } from 'node:test';
import * as h5 from 'h5wasm/node';
import { writeAtomically } from '../../solver/formats/atomic-file.ts';
import { withNetcdf } from '../../solver/formats/netcdf-reader.ts';
import { packagePath } from '../../solver/package-root.ts';
import { scratchFolder } from '../support/cli.ts';

function replace(t: TestContext, holder: any, name: string, change: (original: any) => unknown) {
  const original = holder[name];
  holder[name] = change(original);
  syncBuiltinESMExports();
  t.after(() => {
    holder[name] = original;
    syncBuiltinESMExports();
  });
}

/** Makes renames fail with these codes in turn, and gives those that are left. */
function failRenames(t: TestContext, codes: string[]) {
  replace(t, fs.promises, 'rename', (rename) => async (from: string, to: string) => {
    if (codes.length) throw Object.assign(new Error('held'), { code: codes.shift() });
    return rename(from, to);
  });
  return codes;
}

function earlierFile() {
  const file = path.join(scratchFolder(), 'map');
  fs.writeFileSync(file, 'earlier');
  return { file, state: () => [fs.readFileSync(file, 'utf8'), fs.readdirSync(path.dirname(file))] };
}

test('a file that a virus scanner holds for a moment is still written', async (t) => {
  const { file, state } = earlierFile();
  failRenames(t, ['EPERM', 'EBUSY', 'EACCES']);
  await writeAtomically(file, 'later');
  assert.deepEqual(state(), ['later', ['map']]);
});

test('one that stays held is reported and unharmed', async (t) => {
  const { file, state } = earlierFile();
  failRenames(t, Array(1000).fill('EBUSY'));
  await assert.rejects(writeAtomically(file, 'later'), { code: 'EBUSY' });
  assert.deepEqual(state(), ['earlier', ['map']]);
});

test('another failure is not tried again', async (t) => {
  const left = failRenames(t, ['ENOSPC', 'ENOSPC']);
  await assert.rejects(writeAtomically(earlierFile().file, 'later'), { code: 'ENOSPC' });
  assert.equal(left.length, 1);
});

test('nothing renames a file without waiting for a scanner to let go', () => {
  const direct = /import \{[^}]*\b(rename|renameSync|rm|unlink)\b[^}]*\} from 'node:fs/;
  const sources = ['solver', 'electron'].flatMap((folder) =>
    fs.readdirSync(packagePath(folder), { recursive: true, encoding: 'utf8' }).map((name) => packagePath(folder, name)),
  );
  const hasty = sources.filter((file) => file.endsWith('.ts') && direct.test(fs.readFileSync(file, 'utf8')));
  assert.deepEqual(hasty, [], 'Import these from solver/formats/held-files.ts.');
});

test('a netCDF-4 file is read by a long path with backslashes', async (t) => {
  const folder = path.join(scratchFolder(), ...Array(3).fill('a long name '.repeat(8).trim()));
  fs.mkdirSync(folder, { recursive: true });
  const slashed = (name: unknown) => (typeof name === 'string' ? name.replaceAll('\\', '/') : name);
  const file = path.join(folder, 'model.nc');
  await h5.ready;
  const written = new h5.File(slashed(file) as string, 'w');
  written.create_dataset({ name: 'vs', data: Float64Array.of(2.5, 3.5) });
  written.close();

  const takingBackslashes =
    (call) =>
    (name: unknown, ...rest: unknown[]) =>
      call(slashed(name), ...rest);
  for (const name of ['openSync', 'statSync', 'lstatSync', 'readlinkSync']) replace(t, fs, name, takingBackslashes);
  for (const name of ['open', 'stat']) replace(t, fs.promises, name, takingBackslashes);
  const windowsPath = file.replaceAll('/', '\\').replace(/^\\/, '/');
  replace(t, path, 'sep', () => '\\');
  assert.deepEqual(await withNetcdf(windowsPath, ({ variables }) => [...variables[0].read()]), [2.5, 3.5]);
});
