import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { readMatrix, smallProblem, taskFiles } from '../support/greens.ts';
import { until } from '../support/until.ts';
import { startCluster } from './cluster.ts';

const { env, call, queue, stop } = await startCluster();
after(stop);

const cwd = join(scratchFolder(), `it's "100%a" $HOME`);
mkdirSync(cwd);
const inputs = smallProblem(cwd);
const slurm = ['--slurm', '--partition', 'test', '--account', 'quakes', '--time', '10', '--mem', '1G'];

/** Holds up the second member of an array, which could otherwise finish before it is killed. */
const stall = join(scratchFolder(), 'stall.mjs');
writeFileSync(stall, "if (process.env.SLURM_ARRAY_TASK_ID === '1') await new Promise((go) => setTimeout(go, 60_000));");

function run(...args) {
  const { status, stderr } = slipfield(args, {
    cwd,
    env: { ...env, NODE_OPTIONS: `--import=${pathToFileURL(stall)}` },
  });
  assert.equal(status, 0, stderr);
  return stderr;
}

test('a matrix made by Slurm, with one task killed and resumed, is the local one', async () => {
  const out = join(cwd, 'cluster');
  const submit = () => run('greens', ...inputs, ...slurm, '--out', out);
  const [, id] = /Submitted 3 tasks as Slurm job (\d+)/.exec(submit());
  assert.match(
    call('scontrol', 'show', 'job', id).stdout,
    /Account=quakes[^]*TimeLimit=00:10:00[^]*Partition=test[^]*MinMemoryNode=1G/,
  );
  assert.match(submit(), /Nothing new was submitted/);
  await until(() => existsSync(join(out, `tasks/slurm-${id}_1.log`)));
  assert.equal(call('scancel', '--batch', '--signal=KILL', `${id}_1`).status, 0);
  await until(() => !queue());

  const mergeLog = readdirSync(join(out, 'tasks')).find((name) => name.endsWith('merge.log'));
  assert.match(
    readFileSync(join(out, 'tasks', mergeLog), 'utf8'),
    /1 of 3 tasks did not finish:\n {2}patch 2: It was stopped/,
  );
  assert.equal(existsSync(join(out, 'greens.npy')), false);
  const finished = taskFiles(out);
  const stamps = () => finished.map((path) => statSync(path).mtimeMs);
  const earlier = stamps();

  assert.match(submit(), /2 of 3 tasks are done already.\nSubmitted 1 tasks/);
  await until(() => !queue());
  run('greens', ...inputs, '--out', 'local');
  assert.deepEqual(stamps(), earlier);
  assert.deepEqual(readMatrix(join(out, 'greens.npy')), readMatrix(join(cwd, 'local/greens.npy')));
});

test('a batch run by Slurm gives the local result', async () => {
  run('batch', ...inputs, '--each-medium', 'uniform', ...slurm, '--out', 'batch');
  run('run', ...inputs, '--out', 'alone');
  await until(() => !queue());
  const read = (name) => readFileSync(join(cwd, name), 'utf8');
  assert.match(read('batch/batch.csv'), /\nuniform,done,/);
  assert.equal(read('batch/uniform/points.csv'), read('alone/points.csv'));
});
