/** Slipfield as users get it from npm or from git. Both are tested from the last commit, not the work tree. */
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../solver/package-root.ts';
import { scratchFolder } from '../support/cli.ts';
import { connectPage } from '../support/page-client.ts';
import { startHost } from '../support/serve.ts';
import { needsShared } from '../support/shared.ts';
import { assertSmallResult, smallStudy } from '../support/small-study.ts';
import { notOnWindows } from '../support/systems.ts';
import { until } from '../support/until.ts';
import { assertMainJob, run } from './main-job.ts';

process.env.npm_config_prefer_offline = 'true';
process.env.npm_config_audit = 'false';
// Each scratch folder listens for the exit.
process.setMaxListeners(30);

const posix = notOnWindows('runs npm and installed commands only through a shell');
const posixWithData = { skip: posix.skip || needsShared.skip };

async function assertServes(url: string) {
  const html = await (await fetch(url)).text();
  for (const [, name] of html.matchAll(/(?:src|href)="([\w.-]+)"/g)) assert((await fetch(url + name)).ok, name);
  assert.match(html, /main\.js/);
  const page = await connectPage(url);
  const { study } = await page.request('example', {});
  assert.equal((await page.request('prepare', { study })).mw! > 7, true);
  await page.request('solve', { study: smallStudy() });
  await assertSmallResult(page);
  await page.close();
}

async function assertInstalls(context, source: string) {
  const project = scratchFolder();
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  run(project, 'npm', 'install', source);
  const installed = join(project, 'node_modules');
  assert.deepEqual(
    readdirSync(installed).filter((name) => !name.startsWith('.')),
    ['h5wasm', 'slipfield'],
  );
  assert.match(readFileSync(join(installed, 'slipfield/dist/THIRD-PARTY-NOTICES.txt'), 'utf8'), /^maplibre-gl /m);
  const command = join(installed, '.bin', 'slipfield');
  await assertMainJob(command);
  const host = await startHost([command, 'serve'], scratchFolder(), { cwd: scratchFolder() });
  context.after(() => host.stop());
  await assertServes(host.url);
}

const clone = join(scratchFolder(), 'a clone');
run(packagePath(), 'git', 'clone', '--quiet', '.', clone);

test('npm start sets up a fresh clone, and says why it uses the browser', posix, async (t) => {
  assert.equal(existsSync(join(clone, 'node_modules')), false);
  // In an ssh session nothing is downloaded and no window opens.
  const env = { SSH_CONNECTION: 'test' };
  const host = await startHost(['npm', 'start'], scratchFolder(), { cwd: clone, env });
  t.after(() => host.stop());
  await assertServes(host.url);
  assert.match(host.messages(), /^Using the browser instead of Electron: .+\.$/m);
  await host.stop();
  await until(() =>
    fetch(host.url).then(
      () => false,
      () => true,
    ),
  );
});

test('the package from npm pack runs the main job and serves the app', posixWithData, async (t) => {
  const folder = scratchFolder();
  run(clone, 'npm', 'pack', '--pack-destination', folder);
  await assertInstalls(t, join(folder, readdirSync(folder)[0]));
});

test('an install from a git URL runs the main job and serves the app', posixWithData, (t) =>
  assertInstalls(t, `git+${pathToFileURL(packagePath()).href}`),
);

test('npm install --global . works in a fresh clone', posixWithData, async () => {
  const [fresh, prefix] = [scratchFolder(), scratchFolder()];
  run(packagePath(), 'git', 'clone', '--quiet', '.', fresh);
  run(fresh, 'npm', 'install', '--global', '--prefix', prefix, '.');
  assert.deepEqual(readdirSync(join(prefix, 'lib', 'node_modules')), ['slipfield']);
  await assertMainJob(join(prefix, 'bin', 'slipfield'));
});
