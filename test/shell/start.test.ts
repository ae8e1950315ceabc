/** The choices of `npm start`, in a mock checkout whose Electron, installer and npm only say that they ran. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, renameSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { test } from 'node:test';
import { packagePath } from '../../solver/package-root.ts';
import { scratchFolder } from '../support/cli.ts';
import { onlyOnLinux } from '../support/systems.ts';

const lock = JSON.stringify({
  packages: { '': {}, 'node_modules/a': { version: '1' }, 'node_modules/b': { optional: true } },
});
const saying = (name: string) => `console.error('${name}', ...process.argv.slice(2));`;
/** Node itself plays Electron, which is also started on the checkout's folder. */
const electron = (status: number) => ({
  'node_modules/electron/path.txt': basename(process.execPath),
  'main.js': `console.error('electron', ...process.argv.slice(1)); process.exit(${status});`,
});

function start(
  files: Record<string, string>,
  { node = '22.12.0', words = [] as string[], env = {}, afterBuild = (_root: string) => {} } = {},
) {
  const root = scratchFolder();
  for (const name of ['start.js', 'set-up.js', 'electron-binary.js'])
    cpSync(packagePath('scripts', name), join(root, 'scripts', name));
  const built = Object.fromEntries(['node', 'kernels', 'renderer', 'electron'].map((name) => [`dist/${name}/a`, '']));
  const all = {
    'package.json': '{ "type": "module", "main": "main.js" }',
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
    writeFileSync(join(root, name), text);
  }
  spawnSync(process.execPath, ['scripts/set-up.js'], { cwd: root, env: { npm_execpath: join(root, 'npm.js') } });
  afterBuild(root);
  const { stderr, status } = spawnSync(process.execPath, ['-r', './version.cjs', 'scripts/start.js', ...words], {
    cwd: root,
    encoding: 'utf8',
    env: {
      DISPLAY: 'mock',
      ELECTRON_OVERRIDE_DIST_PATH: dirname(process.execPath),
      npm_execpath: join(root, 'npm.js'),
      ...env,
    },
  });
  assert.equal(status, 0, stderr);
  return stderr.replaceAll(root, 'ROOT').trim().split('\n');
}

const browser = (reason: string) => [`Using the browser instead of Electron: ${reason}.`, 'slipfield serve --open'];

test('Electron starts when its binary is there, with the files named', () => {
  assert.deepEqual(start(electron(0), { node: '20.19.0', words: ['a b.fsp'] }), ['electron ROOT a b.fsp']);
});

/** The lines after those that announce the download. */
function download(env = {}) {
  const installer = `const { ELECTRON_GET_USE_PROXY, HTTPS_PROXY } = process.env;
    console.error('progress', ELECTRON_GET_USE_PROXY, HTTPS_PROXY);
    require('fs').writeFileSync(__dirname + '/path.txt', ${JSON.stringify(basename(process.execPath))});`;
  return start({ 'main.js': electron(0)['main.js'], 'node_modules/electron/install.js': installer }, { env }).slice(2);
}

test('a missing binary is downloaded first, in sight of the user', () => {
  assert.deepEqual(download(), ['progress undefined undefined', 'electron ROOT']);
});

test('the download is told to use the proxy of the environment, or of npm', () => {
  for (const name of ['HTTPS_PROXY', 'http_proxy', 'npm_config_https_proxy']) {
    assert.equal(download({ [name]: 'mock-proxy' })[0], 'progress true mock-proxy', name);
  }
});

test('a sandbox helper that is not set up comes with its remedy', onlyOnLinux('only Linux has this helper'), () => {
  const dist = scratchFolder();
  symlinkSync(process.execPath, join(dist, basename(process.execPath)));
  const helper = join(dist, 'chrome-sandbox');
  writeFileSync(helper, '');
  const lines = (status: number) => start(electron(status), { env: { ELECTRON_OVERRIDE_DIST_PATH: dist } });
  assert.equal(lines(3)[2], `  sudo chown root '${helper}' && sudo chmod 4755 '${helper}'`);
  assert.deepEqual(lines(0), ['electron ROOT']);
});

test('--browser counts when npm has taken it for itself', () => {
  assert.deepEqual(start(electron(0), { env: { npm_config_browser: 'true' } }), ['slipfield serve --open']);
});

test('the browser takes its place, with one line that says why', () => {
  const offline = { 'node_modules/electron/install.js': "console.error('fetch failed'); process.exit(1)" };
  assert.deepEqual(start(offline).slice(2), ['fetch failed', ...browser('its download failed')]);
  assert.match(start(offline, { node: '20.19.0' })[0], /download needs Node 22\.12/);
  assert.deepEqual(start(electron(3)).slice(1), browser('it did not start (exit status 3)'));
  assert.deepEqual(start(electron(0), { env: { SSH_CONNECTION: 'mock' } }), browser('this is an ssh session'));
  assert.deepEqual(start(electron(0), { words: ['--browser'] }), ['slipfield serve --open']);
});

test('dependencies are installed and the app is built only when they are out of date', () => {
  const npmRuns = (files, afterBuild?) =>
    start({ ...electron(0), 'solver/a.ts': 'old', ...files }, { afterBuild }).filter((line) => line.startsWith('npm '));
  assert.match(npmRuns({ 'node_modules/.package-lock.json': '{ "packages": {} }' }).join(), /^npm ci [^,]*$/);
  assert.deepEqual(npmRuns({}), []);
  const changes = {
    added: (root) => writeFileSync(join(root, 'solver/edited.ts'), ''),
    removed: (root) => rmSync(join(root, 'solver/a.ts')),
    renamed: (root) => renameSync(join(root, 'solver/a.ts'), join(root, 'solver/b.ts')),
    'put back from an old copy': (root) => {
      writeFileSync(join(root, 'solver/a.ts'), 'new');
      utimesSync(join(root, 'solver/a.ts'), 1, 1);
    },
    'built in part': (root) => rmSync(join(root, 'dist/built-from')),
    'not built': (root) => rmSync(join(root, 'dist/node'), { recursive: true }),
  };
  for (const [name, change] of Object.entries(changes))
    assert.deepEqual(npmRuns({}, change), ['npm run --silent build'], name);
});
