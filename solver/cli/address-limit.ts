/**
 * V8 fences each WebAssembly memory with 10 GiB of addresses, which a login node's `ulimit -v` may not allow. It does
 * without them only if it is told so as it starts, so under such a limit the command starts itself again.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { addressLimitBytes } from '../machine.ts';

const UNFENCED = '--disable-wasm-trap-handler';

export const needsRestart = (): boolean =>
  addressLimitBytes() < Infinity && !process.env.NODE_OPTIONS?.includes(UNFENCED);

/** Ends this process as the new one ends. */
export async function restartUnfenced(): Promise<void> {
  // The C library would also set 64 MiB of addresses aside for each thread.
  const env = {
    MALLOC_ARENA_MAX: '2',
    ...process.env,
    SLIPFIELD_RESTARTED: '1',
    NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${UNFENCED}`,
  };
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env,
  });
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  // A terminal sends Ctrl+C to both.
  for (const signal of signals)
    process.on(signal, () => (signal === 'SIGINT' && process.stdin.isTTY) || child.kill(signal));
  const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals | null];
  for (const each of signals) process.removeAllListeners(each);
  if (signal) process.kill(process.pid, signal);
  process.exitCode = status ?? 1;
}

/** The new process must not outlive one that was killed outright. */
export function endWithParent(): void {
  if (!process.env.SLIPFIELD_RESTARTED || !process.channel) return;
  process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel.unref();
}
