import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { packagePath } from '../../solver/package-root.ts';

/** Starts a program that hosts the app, with its own `home` folder, and waits for the address. */
export async function startHost(command: string[], home: string, options: { cwd?: string; env?: object } = {}) {
  const env = { ...process.env, SLIPFIELD_HOME: home, ...options.env };
  const child = spawn(command[0], command.slice(1), { cwd: options.cwd, env, stdio: ['ignore', 'pipe', 'pipe'] });
  let messages = '';
  child.stderr.on('data', (text) => (messages += text));
  const ended = once(child, 'exit');
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => line.startsWith('http://') && resolve(line));
    void ended.then(() => reject(new Error(`The host ended before it served: ${messages}`)));
  });
  return {
    url,
    pid: child.pid!,
    messages: () => messages,
    async stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      await ended;
    },
  };
}

export const serve = (home: string, words: string[] = []) =>
  startHost([process.execPath, packagePath('bin/slipfield.js'), 'serve', ...words], home);

const LIST_ON_WINDOWS =
  'Get-CimInstance Win32_Process | ForEach-Object { ($_.ProcessId, $_.ParentProcessId, $_.CommandLine) -join [char]32 }';

/** A line for each process: its id, its parent's, and its command. */
const listProcesses = () =>
  process.platform === 'win32'
    ? execFileSync('powershell', ['-NoProfile', '-Command', LIST_ON_WINDOWS], { encoding: 'utf8' })
    : execFileSync('ps', ['-A', '-ww', '-o', 'pid=', '-o', 'ppid=', '-o', 'args='], { encoding: 'utf8' });

/** The running workers of one role that a host has started. */
export function workerPids(hostPid: number, role: string) {
  return listProcesses()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter((words) => Number(words[1]) === hostPid && words.at(-1) === `slipfield-${role}`)
    .map(([pid]) => Number(pid));
}
