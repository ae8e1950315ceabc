import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { forCommandLine } from '../../solver/cli/wording.ts';
import { failureOf, isBadInput } from '../../solver/failure.ts';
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

/** For `assert.rejects`: bad input, which the command line reports in words that match. */
export const refusedWith = (pattern: RegExp) => (error: unknown) => {
  const failure = failureOf(error, forCommandLine);
  assert.match(failure.message, pattern);
  return isBadInput(failure);
};
