/** A copy of the built program, altered as a rebuild or a bug would alter it. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { InputError } from '../../solver/base/input-error.ts';
import { packagePath } from '../../solver/package-root.ts';
import { failureForWindow } from '../../solver/service/wording.ts';
import { scratchFolder } from '../support/cli.ts';
import { smallProblem } from '../support/greens.ts';

function copyOfProgram() {
  const cwd = scratchFolder();
  for (const part of ['package.json', 'bin', 'dist/node', 'dist/kernels']) {
    cpSync(packagePath(part), join(cwd, part), { recursive: true });
  }
  const run = (...args: string[]) =>
    spawnSync(process.execPath, [join(cwd, 'bin/slipfield.js'), ...args, '--out', 'out'], {
      cwd,
      encoding: 'utf8',
      timeout: 60_000,
    });
  return { cwd, run, inputs: smallProblem(cwd) };
}

test('a job resumes under the same build, and starts again under another of the same version', () => {
  const { cwd, run, inputs } = copyOfProgram();
  const batch = () => run('batch', ...inputs, '--each-medium', 'uniform').stderr;
  batch();
  assert.match(batch(), /1 of 1 tasks are done already/);
  for (const program of ['dist/node/cli.js', 'dist/kernels/worker.cjs']) {
    appendFileSync(join(cwd, program), '\n// rebuilt\n');
    assert.match(batch(), /will be run again: uniform/, program);
  }
});

const STACK = /\n\s+at .*dist[\\/]node/;

test('an unexpected error is printed with its stack, and one that explains itself is not', () => {
  const { cwd, run, inputs } = copyOfProgram();
  const refused = run('run', '--slip', 'absent.fsp');
  assert.equal(refused.status, 2);
  assert.doesNotMatch(refused.stderr, STACK);
  rmSync(join(cwd, 'dist/kernels/kernels.wasm'));
  for (const command of [['run'], ['batch', '--each-medium', 'uniform']]) {
    const { status, stderr } = run(command[0], ...inputs, ...command.slice(1));
    assert.equal(status, 1, stderr);
    assert.match(stderr, STACK);
  }
});

test('the service logs the stack of an unexpected error', ({ mock }) => {
  const log = mock.method(console, 'error', () => {});
  const error = new TypeError('x is not a function');
  failureForWindow(new InputError('The file is empty.'));
  assert.deepEqual(failureForWindow(error), { kind: 'failed', message: error.message });
  assert.deepEqual(
    log.mock.calls.map((call) => call.arguments),
    [[error.stack]],
  );
});

test('threads that cannot start are reported, and the solve goes on without them', () => {
  const { cwd, run, inputs } = copyOfProgram();
  writeFileSync(join(cwd, 'dist/kernels/worker.cjs'), 'throw new Error("no threads here");');
  const { status, stderr } = run('run', ...inputs, '--threads', '2');
  assert.equal(status, 0, stderr);
  assert.match(stderr, /Only one thread was used, because the others could not start: no threads here/);
  assert.equal(JSON.parse(readFileSync(join(cwd, 'out/summary.json'), 'utf8')).solver.threads, 1);
});

test('a thread that dies at its work fails the solve, and does not hang it', () => {
  const { cwd, run, inputs } = copyOfProgram();
  const worker = join(cwd, 'dist/kernels/worker.cjs');
  writeFileSync(worker, `WebAssembly.Instance = function () { process.exit(1); };\n${readFileSync(worker, 'utf8')}`);
  const { status, stderr } = run('run', ...inputs, '--quality', 'standard', '--threads', '2');
  assert.deepEqual([status, /threads died/.test(stderr)], [1, true], stderr);
});
