/** The choices of `npm start`, in a mock checkout whose Electron, installer and npm only say that they ran. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, realpathSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { packagePath } from '../../solver/package-root.ts';
import { scratchFolder } from '../support/cli.ts';

const lock = JSON.stringify({
  packages: { '': {}, 'node_modules/a': { version: '1' }, 'node_modules/b': { optional: true } },
});
const saying = (name: string) => `console.error('${name}', ...process.argv.slice(2));`;
const electron = (status: number) => ({
  'node_modules/electron/path.txt': 'electron',
  'node_modules/electron/dist/electron': `#!/bin/sh\necho electron "$@" >&2\nexit ${status}\n`,
});

function start(files: Record<string, string>, { node = '22.12.0', words = [] as string[], env = {} } = {}) {
  const root = realpathSync(scratchFolder());
  for (const name of ['start.js', 'set-up.js', 'electron-binary.js'])
    cpSync(packagePath('scripts', name), join(root, 'scripts', name));
  const built = Object.fromEntries(['node', 'kernels', 'renderer', 'electron'].map((name) => [`dist/${name}/a`, '']));
  const all = {
    'package.json': '{ "type": "module" }',
    'package-lock.json': lock,
    'node_modules/.package-lock.json': lock,
    'bin/slipfield.js': saying('slipfield'),
    'npm.js': saying('npm'),
    'version.cjs': `Object.defineProperty(process.versions, 'node', { value: '${node}' });`,
    ...built,
    ...files,
  };
  for (const [name, text] of Object.entries(all)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text, { mode: 0o755 });
    if (name.startsWith('solver/')) utimesSync(join(root, name), new Date(), new Date(Date.now() + 5000));
  }
  const { stderr, status } = spawnSync(process.execPath, ['-r', './version.cjs', 'scripts/start.js', ...words], {
    cwd: root,
    encoding: 'utf8',
    env: { DISPLAY: 'mock', npm_execpath: join(root, 'npm.js'), ...env },
  });
  assert.equal(status, 0, stderr);
  return stderr.replaceAll(root, 'ROOT').trim().split('\n');
}

const browser = (reason: string) => [`Using the browser instead of Electron: ${reason}.`, 'slipfield serve --open'];

test('Electron starts when its binary is there, with the files named', () => {
  assert.deepEqual(start(electron(0), { node: '20.19.0', words: ['a b.fsp'] }), ['electron ROOT a b.fsp']);
});

test('a missing binary is downloaded first', () => {
  const { 'node_modules/electron/dist/electron': binary } = electron(0);
  const installer = "require('fs').writeFileSync(__dirname + '/path.txt', 'electron')";
  const lines = start({ 'node_modules/electron/dist/electron': binary, 'node_modules/electron/install.js': installer });
  assert.deepEqual(lines.slice(1), ['electron ROOT']);
});

test('the browser takes its place, with one line that says why', () => {
  const offline = { 'node_modules/electron/install.js': "console.error('fetch failed\\n  at x'); process.exit(1)" };
  assert.deepEqual(start(offline).slice(1), browser('its download failed (fetch failed)'));
  assert.match(start(offline, { node: '20.19.0' })[0], /download needs Node 22\.12/);
  assert.deepEqual(start(electron(3)).slice(1), browser('it did not start (exit status 3)'));
  assert.deepEqual(start(electron(0), { env: { SSH_CONNECTION: 'mock' } }), browser('this is an ssh session'));
  assert.deepEqual(start(electron(0), { words: ['--browser'] }), ['slipfield serve --open']);
});

test('dependencies are installed and the app is built only when they are out of date', () => {
  const npmRuns = (files) => start({ ...electron(0), ...files }).filter((line) => line.startsWith('npm '));
  assert.match(npmRuns({ 'node_modules/.package-lock.json': '{ "packages": {} }' }).join(), /^npm ci [^,]*$/);
  assert.deepEqual(npmRuns({ 'solver/edited.ts': '' }), ['npm run --silent build']);
});
