/** Installs and builds what is out of date. Plain JavaScript with no dependencies, because it is what installs them. */
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** A digest of the names and contents of these files, and of all in these folders. */
export function digestOf(paths) {
  const hash = createHash('sha256');
  const add = (path) => {
    const facts = statSync(join(root, path), { throwIfNoEntry: false });
    if (facts?.isDirectory()) for (const name of readdirSync(join(root, path)).sort()) add(`${path}/${name}`);
    else if (facts) hash.update(`${path} ${facts.size} `).update(readFileSync(join(root, path)));
  };
  paths.forEach(add);
  return hash.digest('hex');
}

const SOURCES = ['electron', 'renderer', 'scripts', 'solver', 'package.json', 'package-lock.json', 'tsconfig.json'];
const PRODUCTS = ['node', 'kernels', 'renderer', 'electron'];
/** The digest of the sources of the last whole build. Any build removes it first. */
export const STAMP = join(root, 'dist', 'built-from');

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
  // Taken first, so that a file which changes during the build counts as changed.
  const digest = digestOf(SOURCES);
  npm('run', '--silent', 'build');
  writeFileSync(STAMP, digest);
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
  const isWhole = existsSync(STAMP) && PRODUCTS.every((name) => existsSync(join(root, 'dist', name)));
  if (!isWhole || readFileSync(STAMP, 'utf8') !== digestOf(SOURCES)) build();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) setUp();
