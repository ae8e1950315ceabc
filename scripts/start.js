/** `npm start`. Plain JavaScript with no dependencies, because on a fresh clone it is what installs them. */
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { electronBinary } from './electron-binary.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const firstParent = process.ppid;
const DOWNLOAD_MS = 5 * 60_000;
/** An Electron that fails sooner than this never showed a window. */
const EARLY_MS = 10_000;

/** When a file, or the newest in a folder, last changed; 0 if there is none. */
function changedAt(...parts) {
  const path = join(...parts);
  const facts = statSync(path, { throwIfNoEntry: false });
  if (!facts?.isDirectory()) return facts?.mtimeMs ?? 0;
  return Math.max(0, ...readdirSync(path).map((name) => changedAt(path, name)));
}

function npm(...words) {
  const [program, ...first] = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ['npm'];
  const { status } = spawnSync(program, [...first, ...words], { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const packagesIn = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {});
  const present = packagesIn(join(root, 'node_modules', '.package-lock.json'));
  return Object.entries(packagesIn(join(root, 'package-lock.json'))).every(
    ([path, { version, optional }]) => !path || optional || present[path]?.version === version,
  );
}

function setUp() {
  if (!isInstalled()) {
    console.error('Installing Slipfield’s dependencies.');
    npm('ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error');
  }
  const sources = ['electron', 'renderer', 'resources', 'scripts', 'solver', 'package-lock.json'];
  const products = ['node', 'kernels', 'renderer', 'electron'];
  const builtAt = Math.min(...products.map((name) => changedAt(root, 'dist', name)));
  if (sources.some((name) => changedAt(root, name) > builtAt)) {
    console.error('Building Slipfield.');
    npm('run', '--silent', 'build');
  }
}

/** Fetches Electron's binary if need be. Gives the reason why it cannot be used, if there is one. */
function obstacle() {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY)
    return 'there is no display';
  if (process.env.SSH_CONNECTION) return 'this is an ssh session';
  if (electronBinary(root)) return undefined;
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 22 || (major === 22 && minor < 12))
    return `its download needs Node 22.12, and this is ${process.version}`;
  const installer = join(root, 'node_modules', 'electron', 'install.js');
  if (!existsSync(installer)) return 'it is not installed';
  console.error('Downloading Electron, once. `npm start -- --browser` does without it.');
  const { error, stderr } = spawnSync(process.execPath, [installer], { encoding: 'utf8', timeout: DOWNLOAD_MS });
  if (electronBinary(root)) return undefined;
  return `its download failed (${error ? 'too slow' : stderr.trim().split('\n')[0]})`;
}

/** Runs a program to its end, and gives how it ended. */
function run(program, words) {
  // Editors built on Electron leave this set in their terminals, and it turns Electron into plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  const child = spawn(program, words, { cwd: process.env.INIT_CWD, env, stdio: 'inherit' });
  let stopped = false;
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => (stopped = child.kill(signal)));
  // A signal sent to npm alone ends the shell between it and this script, and comes no further.
  setInterval(() => process.ppid !== firstParent && (stopped = child.kill()), 500).unref();
  return new Promise((done) => {
    child.on('error', (error) => done({ status: 1, cause: error.message }));
    child.on('exit', (status, signal) =>
      done(stopped ? { status: 0 } : { status: status ?? 1, cause: signal ?? `exit status ${status}` }),
    );
  });
}

const words = process.argv.slice(2).filter((word) => word !== '--browser');
setUp();

if (!process.argv.includes('--browser')) {
  let reason = obstacle();
  if (!reason) {
    const started = Date.now();
    const { status, cause } = await run(electronBinary(root), [resolve(root), ...words]);
    if (status === 0 || Date.now() - started > EARLY_MS) process.exit(status);
    reason = `it did not start (${cause})`;
  }
  console.error(`Using the browser instead of Electron: ${reason}.`);
}
process.exit((await run(process.execPath, [join(root, 'bin', 'slipfield.js'), 'serve', '--open', ...words])).status);
