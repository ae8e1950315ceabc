/** Runs the quick tests, or with `--slow` those in `*.slow.test.ts`, or both kinds in the folders and files named. */
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const named = process.argv.slice(2).filter((word) => word !== '--slow');
const isWanted = (path: string): boolean =>
  named.length > 0 || path.endsWith('.slow.test.ts') === process.argv.includes('--slow');
const files = (named.length ? named : ['test'])
  .flatMap((root) =>
    statSync(root).isDirectory()
      ? readdirSync(root, { recursive: true, encoding: 'utf8' }).map((name) => join(root, name))
      : [root],
  )
  .filter((path) => path.endsWith('.test.ts') && isWanted(path))
  .sort();
const options = ['--import', 'tsx', '--test', '--test-reporter=spec', '--test-concurrency=2', '--test-timeout=600000'];
process.exit(spawnSync(process.execPath, [...options, ...files], { stdio: 'inherit' }).status ?? 1);
