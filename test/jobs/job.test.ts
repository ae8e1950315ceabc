import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { InputError } from '../../solver/base/input-error.ts';
import { folderNames } from '../../solver/jobs/batch.ts';
import { fingerprint } from '../../solver/jobs/fingerprint.ts';
import { finishJob, runTasks } from '../../solver/jobs/job.ts';
import { scratchFolder } from '../support/cli.ts';

function jobOf(names, failures) {
  const [folder, done, started] = [scratchFolder(), new Set(), []];
  const tasks = names.map((name) => ({
    name,
    failureFile: join(folder, name),
    isDone: async () => done.has(name),
    async run() {
      started.push(name);
      if (failures[name]) throw failures[name];
      done.add(name);
    },
  }));
  return { started, tasks, merge: async () => ({ files: [...done], warnings: [] }) };
}

test('a failed task is named with its cause, the rest go on, and only it is retried', async () => {
  const failures = { b: new Error('It did not converge.') };
  const job = jobOf(['a', 'b', 'c'], failures);
  await runTasks(job);
  await assert.rejects(finishJob(job), {
    name: 'RunFailure',
    message: /1 of 3 tasks did not finish:\n {2}b: It did not converge/,
  });
  delete failures.b;
  await runTasks(job);
  assert.deepEqual(
    [job.started, (await finishJob(job)).files],
    [
      ['a', 'b', 'c', 'b'],
      ['a', 'c', 'b'],
    ],
  );
});

test('a job counts as bad input only if every failure does', async () => {
  const job = jobOf(['a', 'b'], { a: new InputError('No such file.') });
  await runTasks(job, {}, job.tasks.slice(0, 1));
  await assert.rejects(finishJob(job), { name: 'RunFailure', message: /b: It was stopped, or never started/ });
  await runTasks(job);
  await assert.rejects(finishJob(job), InputError);
});

test('a full disk stops the job at once', async () => {
  const job = jobOf(['a', 'b'], { a: Object.assign(new Error('The disk is full.'), { code: 'ENOSPC' }) });
  await assert.rejects(runTasks(job), /disk is full/);
  assert.deepEqual(job.started, ['a']);
});

test('the time left comes from the tasks of this run alone', async (context) => {
  const job = jobOf(['a', 'b', 'c', 'd'], {});
  await runTasks(job, {}, job.tasks.slice(0, 1));
  context.mock.method(performance, 'now', () => 10_000 * job.started.length);
  const seen = [];
  await runTasks(job, { onProgress: ({ fraction, secondsLeft }) => seen.push([fraction, secondsLeft]) });
  assert.deepEqual(seen, [
    [0.25, undefined],
    [0.5, 20],
    [0.75, 10],
  ]);
});

test('a fingerprint sees one changed number in a table', () => {
  const [a, same, other] = [3, 3, 3.001].map((last) => fingerprint({ mu: Float32Array.of(1, 2, last) }));
  assert.deepEqual([a === same, a === other], [true, false]);
});

test("a batch's folders are distinct, and stay inside it", () => {
  assert.deepEqual(folderNames(['a', 'A', 'tasks', '..', 'x/y:z', '', "it's"]), [
    'a',
    'A-2',
    'tasks-2',
    '__',
    'x_y_z',
    '_',
    "it's",
  ]);
});
