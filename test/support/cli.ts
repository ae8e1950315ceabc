import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../../solver/package-root.ts';

/** Runs the built command line. */
export function slipfield(args: string[], options = {}) {
  const settings = { encoding: 'utf8', maxBuffer: 1 << 28, ...options } as const;
  return spawnSync(process.execPath, [packagePath('bin/slipfield.js'), ...args], settings);
}

/**
 * An empty folder that is removed when the process ends. This is its real path: the temporary folder is behind a link
 * on macOS, and may go by a short name on Windows.
 */
export function scratchFolder() {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'slipfield-test-')));
  process.setMaxListeners(process.getMaxListeners() + 1);
  process.once('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}
