/** electron-builder packs the real app.asar around an empty stand-in for Electron's binary. */
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { before, test } from 'node:test';
import { extractAll, listPackage } from '@electron/asar';
import { packagePath } from '../../solver/package-root.ts';
import { scratchFolder } from '../support/cli.ts';
import { loadPage, startDesktop } from '../support/electron/desktop.ts';
import { record } from '../support/electron/stand-in.js';
import { needsShared } from '../support/shared.ts';
import { assertSmallResult, smallStudy } from '../support/small-study.ts';
import { assertMainJob, run } from './main-job.ts';

const folder = scratchFolder();
let archive: string;
let listed: string[];

before(() => {
  const electronDist = join(folder, 'electron');
  mkdirSync(join(electronDist, 'resources'), { recursive: true });
  writeFileSync(join(electronDist, 'electron'), '', { mode: 0o755 });
  const output = join(folder, 'release');
  const settings = {
    extends: packagePath('electron-builder.yml'),
    electronDist,
    electronFuses: null,
    directories: { output },
  };
  writeFileSync(join(folder, 'settings.json'), JSON.stringify(settings));
  const builder = packagePath('node_modules/electron-builder/cli.js');
  run(
    packagePath(),
    process.execPath,
    builder,
    '--linux',
    '--dir',
    '--publish',
    'never',
    '--config',
    join(folder, 'settings.json'),
  );

  // Electron reads the archive as if it were a folder of the same name.
  archive = join(
    output,
    readdirSync(output).find((name) => name.endsWith('unpacked'))!,
    'resources',
    'app.asar',
  );
  listed = listPackage(archive, { isPack: false }).map((name) => name.replaceAll(sep, '/'));
  extractAll(archive, join(folder, 'contents'));
  renameSync(archive, join(folder, 'app.asar'));
  renameSync(join(folder, 'contents'), archive);
});

test('the archive holds the built app and its notices, and no sources or tools', () => {
  const under = (path: string) =>
    listed.flatMap((name) => new RegExp(`^${path}/([^/]+)$`).exec(name)?.[1] ?? []).sort();
  assert.deepEqual(under(''), ['LICENSE', 'bin', 'dist', 'docs', 'node_modules', 'package.json', 'resources']);
  assert.deepEqual(under('/node_modules'), ['h5wasm']);
  assert.equal(under('/dist').includes('THIRD-PARTY-NOTICES.txt'), true);
});

test('the packed main process serves its page and solves, in a worker beside the archive', async (t) => {
  const window = await startDesktop(archive, scratchFolder());
  t.after(() => window.destroy());
  assert.equal((await record.protocols.slipfield({ url: `${window.url}main.js` })).status, 200);
  const host = loadPage(window);
  const { study } = await host.request('example', {});
  assert.equal((await host.request('prepare', { study })).mw! > 7, true);
  await host.request('solve', { study: smallStudy() });
  await assertSmallResult(host);
  assert.equal(
    record.children.every(({ path }) => path.startsWith(`${archive}.unpacked`)),
    true,
  );
});

test('the files beside the archive run the main job by themselves', needsShared, () =>
  assertMainJob(process.execPath, join(`${archive}.unpacked`, 'bin/slipfield.js')),
);
