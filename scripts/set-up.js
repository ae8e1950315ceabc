/** Installs and builds what is out of date. Plain JavaScript with no dependencies, because it is what installs them. */
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** When a file, or the newest in a folder, last changed; 0 if there is none. */
function changedAt(...parts) {
  const path = join(...parts);
  const facts = statSync(path, { throwIfNoEntry: false });
  if (!facts?.isDirectory()) return facts?.mtimeMs ?? 0;
  return Math.max(0, ...readdirSync(path).map((name) => changedAt(path, name)));
}

function npm(...words) {
  const { npm_execpath: script } = process.env;
  const options = { cwd: root, stdio: ['ignore', 2, 2] };
  // On Windows, `npm` is a batch file, which only a shell can run.
  const { status } = script
    ? spawnSync(process.execPath, [script, ...words], options)
    : spawnSync(`npm ${words.join(' ')}`, { ...options, shell: true });
  if (status !== 0) process.exit(status ?? 1);
}

/** The npm that runs this script hands its own settings down, and they may be for a global install or a dry run. */
const IN_THE_CHECKOUT = ['--global=false', '--location=project', '--prefix=.', '--dry-run=false'];

export function install() {
  console.error('Installing Slipfield’s dependencies.');
  npm('ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error', ...IN_THE_CHECKOUT);
}

export function build() {
  console.error('Building Slipfield.');
  npm('run', '--silent', 'build');
}

function isInstalled() {
  const packagesIn = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {});
  const present = packagesIn(join(root, 'node_modules', '.package-lock.json'));
  return Object.entries(packagesIn(join(root, 'package-lock.json'))).every(
    ([path, { version, optional }]) => !path || optional || present[path]?.version === version,
  );
}

export function setUp() {
  if (!isInstalled()) install();
  const sources = ['electron', 'renderer', 'resources', 'scripts', 'solver', 'package-lock.json'];
  const products = ['node', 'kernels', 'renderer', 'electron'];
  const builtAt = Math.min(...products.map((name) => changedAt(root, 'dist', name)));
  if (sources.some((name) => changedAt(root, name) > builtAt)) build();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) setUp();
