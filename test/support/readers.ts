/** Other people's programs, as independent readers of what Slipfield writes. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';

/** Debian installs its python3-* packages for its own interpreter only. */
const PYTHON = { linux: '/usr/bin/python3', win32: 'python' }[process.platform as string] ?? 'python3';

/** The output of a program that must succeed without complaint. */
export function output(program: string, args: string[], input?: string) {
  const run = spawnSync(program, args, { encoding: 'utf8', input, cwd: tmpdir(), maxBuffer: 1 << 28 });
  assert.deepEqual([run.status, run.stderr], [0, ''], `${program} ${args.join(' ')}\n${run.stderr}`);
  return run.stdout.replaceAll('\r\n', '\n');
}

/** Runs Python with `path` defined, and gives the value that the code leaves in `result`. */
export const python = (code: string, path: string) =>
  JSON.parse(output(PYTHON, ['-c', `import json, sys\npath = sys.argv[1]\n${code}\nprint(json.dumps(result))`, path]));

function needs(debianPackage: string, program: string, args: string[]) {
  const present = spawnSync(program, args).status === 0;
  if (!present && process.env.CI) throw new Error(`CI may not skip the tests that need ${debianPackage}.`);
  return { skip: present ? false : `skipped: ${debianPackage} is not installed` };
}

const needsModule = (debianPackage: string, name: string) => needs(debianPackage, PYTHON, ['-c', `import ${name}`]);

/** Options for tests: `test(name, needsGdal(), body)`. */
export const needsGdal = () => needs('gdal-bin', 'gdalinfo', ['--version']);
export const needsGmt = () => needs('gmt', 'gmt', ['--version']);
export const needsNumpy = () => needsModule('python3-numpy', 'numpy');
export const needsVtk = () => needsModule('python3-vtk9', 'vtkmodules');
