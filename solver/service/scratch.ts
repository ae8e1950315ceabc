import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Whether a process exists. One that belongs to another user answers EPERM, and counts too. */
export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

export function removeScratch(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // A later run tries again.
  }
}

/** A private temporary folder. Those that a crashed run left behind, which can be large, are removed first. */
export function scratchFolder(): string {
  for (const name of readdirSync(tmpdir())) {
    const pid = /^slipfield-scratch-(\d+)-\w+$/.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) removeScratch(join(tmpdir(), name));
  }
  return mkdtempSync(join(tmpdir(), `slipfield-scratch-${process.pid}-`));
}
