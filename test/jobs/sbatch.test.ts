/** What is handed to sbatch, seen by a script that takes its place. `npm run test:slurm` uses the real one. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { readMatrix, SMALL_FAULTS, smallProblem } from '../support/greens.ts';
import { notOnWindows } from '../support/systems.ts';

const posix = notOnWindows('has no Slurm, and no sh to play it');

function cluster({ queue = '', sbatch = 'printf "%s\\n" "$@" "" >> "${0%/*}/calls"; echo "41;site"' } = {}) {
  const bin = scratchFolder();
  const cwd = join(bin, `it's "a" $(touch made) \`b\` folder`);
  mkdirSync(cwd);
  writeFileSync(join(bin, 'sbatch'), `#!/bin/sh\n${sbatch}\n`, { mode: 0o755 });
  // As for a hidden partition, the queue shows only with --all.
  writeFileSync(join(bin, 'squeue'), `#!/bin/sh\ncase " $* " in *" --all "*) echo ${queue};; esac\n`, { mode: 0o755 });
  const inputs = smallProblem(cwd, SMALL_FAULTS.slice(0, 2));
  return {
    cwd,
    inputs,
    submit: (command, ...args) =>
      slipfield([command, ...args, '--slurm', '--out', 'out'], { cwd, env: { ...process.env, PATH: bin } }),
    calls: () =>
      readFileSync(join(bin, 'calls'), 'utf8')
        .trim()
        .split('\n\n')
        .map((call) => call.split('\n')),
    start: (script, index?) =>
      spawnSync('/bin/sh', [script], {
        cwd: bin,
        encoding: 'utf8',
        env: { ...process.env, SLURM_ARRAY_TASK_ID: index },
      }),
    intact: () => !existsSync(join(bin, 'made')),
  };
}

test('an array and a dependent merge are submitted, and odd paths stay text in their scripts', posix, () => {
  const { cwd, inputs, submit, calls, start, intact } = cluster();
  const run = submit(
    'greens',
    ...inputs,
    '--partition',
    'a b',
    '--account',
    "o'x",
    '--time',
    '1:00:00',
    '--memory',
    '1G',
    '--threads',
    '2',
  );
  assert.equal(run.status, 0, run.stderr);
  const [array, merge] = calls();
  for (const word of ['--partition=a b', "--account=o'x", '--time=1:00:00', '--mem=1536M']) {
    assert.ok(array.includes(word) && merge.includes(word), word);
  }
  assert.equal(
    array.includes('--array=0-1') && array.includes('--cpus-per-task=2') && merge.includes('--dependency=afterany:41'),
    true,
  );

  assert.equal(start(array.at(-1), '1').status, 0);
  assert.match(start(merge.at(-1)).stderr, /1 of 2 tasks did not finish:\n {2}patch 1: It was stopped/);
  assert.match(submit('greens', ...inputs, '--memory', '1G').stderr, /Submitted 1 tasks/);
  assert.deepEqual([start(array.at(-1), '0').status, start(merge.at(-1)).status], [0, 0]);
  assert.deepEqual([readMatrix(join(cwd, 'out/greens.npy')).length, intact()], [9, true]);
});

test('a batch is submitted too, and inputs that change in the queue are refused', posix, () => {
  for (const command of ['greens', 'batch']) {
    const { cwd, inputs, submit, calls, start } = cluster();
    assert.equal(submit(command, ...inputs, ...(command === 'batch' ? ['--each-medium', 'uniform'] : [])).status, 0);
    smallProblem(cwd);
    const { status, stderr } = start(calls()[0].at(-1), '0');
    assert.match(stderr, /have changed since/);
    assert.equal(status, 2);
  }
});

test('nothing is submitted twice while Slurm holds the job, even on a hidden partition', posix, () => {
  const { inputs, submit, calls } = cluster({ queue: '41' });
  submit('greens', ...inputs);
  assert.match(submit('greens', ...inputs).stderr, /Nothing new was submitted/);
  assert.equal(calls().length, 2);
});

test("sbatch's refusal, or its absence, is passed on", posix, () => {
  const { cwd, inputs, submit } = cluster({ sbatch: 'echo "invalid partition" >&2; exit 1' });
  const refused = submit('greens', ...inputs);
  assert.deepEqual([refused.status, /sbatch failed: invalid partition/.test(refused.stderr)], [1, true]);
  const absent = slipfield(['greens', ...inputs, '--slurm', '--out', 'out'], { cwd, env: { PATH: cwd } });
  assert.deepEqual([absent.status, /needs sbatch/.test(absent.stderr)], [2, true]);
});
