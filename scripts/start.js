/** `npm start`. Plain JavaScript with no dependencies, because on a fresh clone it is what installs them. */
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { electronBinary } from './electron-binary.js';
import { root, setUp } from './set-up.js';

const firstParent = process.ppid;
/** An Electron that fails sooner than this never showed a window. */
const EARLY_MS = 10_000;

/** The download takes a proxy only when told to, and only from the environment, so npm's own is passed on too. */
function proxySettings({ HTTPS_PROXY, https_proxy, HTTP_PROXY, http_proxy, npm_config_https_proxy, npm_config_proxy }) {
  const proxy = https_proxy || HTTPS_PROXY || http_proxy || HTTP_PROXY || npm_config_https_proxy || npm_config_proxy;
  return proxy ? { ELECTRON_GET_USE_PROXY: 'true', HTTPS_PROXY: proxy } : {};
}

/** Ubuntu 24.04 forbids Chromium's usual sandbox. The other one needs a helper program that belongs to root. */
function sandboxAdvice() {
  const helper = join(dirname(electronBinary(root)), 'chrome-sandbox');
  const facts = process.platform === 'linux' && statSync(helper, { throwIfNoEntry: false });
  if (!facts || (facts.uid === 0 && facts.mode & 0o4000)) return undefined;
  const quoted = `'${helper.replaceAll("'", `'\\''`)}'`;
  return `If Electron spoke of its SUID sandbox helper, run this once:\n  sudo chown root ${quoted} && sudo chmod 4755 ${quoted}`;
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
  console.error('Downloading Electron, once. A slow download shows its progress after 30 s.');
  console.error('To do without it, press Ctrl+C and run `npm start -- --browser`.');
  // The installer draws its progress bar only on a terminal, and gives up by itself on a line that has gone dead.
  spawnSync(process.execPath, [installer], {
    env: { ...process.env, ...proxySettings(process.env) },
    stdio: ['ignore', 2, 2],
  });
  return electronBinary(root) ? undefined : 'its download failed';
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

// PowerShell drops the `--`, and npm then takes the flag for a setting of its own.
if (!process.argv.includes('--browser') && process.env.npm_config_browser !== 'true') {
  let reason = obstacle();
  if (!reason) {
    const started = Date.now();
    const { status, cause } = await run(electronBinary(root), [resolve(root), ...words]);
    if (status === 0 || Date.now() - started > EARLY_MS) process.exit(status);
    reason = `it did not start (${cause})`;
    const advice = sandboxAdvice();
    if (advice) console.error(advice);
  }
  console.error(`Using the browser instead of Electron: ${reason}.`);
}
process.exit((await run(process.execPath, [join(root, 'bin', 'slipfield.js'), 'serve', '--open', ...words])).status);
