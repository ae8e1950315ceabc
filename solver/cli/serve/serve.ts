import { spawn } from 'node:child_process';
import { realpath, stat } from 'node:fs/promises';
import { homedir, hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../base/input-error.ts';
import type { OpenedPaths } from './file-routes.ts';
import { realFolder } from './folders.ts';
import { startBrowserHost } from './server.ts';

export interface ServeOptions {
  port?: string;
  open?: boolean;
}

async function placesOf(paths: string[]): Promise<OpenedPaths> {
  const folders: string[] = [];
  const files: string[] = [];
  for (const path of paths) {
    const facts = await stat(path).catch(() => undefined);
    if (!facts) throw new InputError('There is no such file or folder.', { file: path });
    if (facts.isDirectory()) folders.push(await realpath(path));
    else files.push(path);
  }
  const home = process.env.SLIPFIELD_HOME || join(homedir(), 'Slipfield');
  const real = await realFolder(home).catch((error: Error) => {
    throw new InputError(`Slipfield's folder cannot be made (${error.message}). Name another in SLIPFIELD_HOME.`);
  });
  return { folders, files, home: real };
}

const hasDisplay = (): boolean =>
  ['darwin', 'win32'].includes(process.platform) || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

function openInBrowser(url: string): void {
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [program, ...words] = openers[process.platform] ?? ['xdg-open'];
  // If this fails, the address has been printed.
  spawn(program, [...words, url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

export async function serve(paths: string[], options: ServeOptions): Promise<void> {
  const port = Number(options.port ?? 0);
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw new InputError(`--port takes a whole number up to 65535, not "${options.port}".`);
  }
  const host = await startBrowserHost(await placesOf(paths), port).catch((error: NodeJS.ErrnoException) => {
    if (error.syscall !== 'listen') throw error;
    throw new InputError(`Port ${port} is ${error.code === 'EADDRINUSE' ? 'in use' : 'not allowed'}. Choose another.`);
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.once(signal, () => void host.close().finally(() => process.exit()));
  }

  const remote = Boolean(process.env.SSH_CONNECTION);
  if (remote) console.error(`On your own computer, run: ssh -N -L ${host.port}:127.0.0.1:${host.port} ${hostname()}`);
  console.error(`Slipfield is at ${host.url}`);
  console.error('Open that address in a browser, and keep it to yourself. Ctrl+C stops Slipfield.');
  // For a script that started the host.
  if (!process.stdout.isTTY) console.log(host.url);
  if (options.open && !remote && hasDisplay()) openInBrowser(host.url);
}
