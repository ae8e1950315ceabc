/** `npm start`. Plain JavaScript with no dependencies, because on a fresh clone it is what installs them. */
import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { electronBinary } from './electron-binary.js';
import { root, setUp } from './set-up.js';

const firstParent = process.ppid;
const DOWNLOAD_MS = 5 * 60_000;
/** An Electron that fails sooner than this never showed a window. */
const EARLY_MS = 10_000;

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
