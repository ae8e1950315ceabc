/** What `greens` and `batch` share: running a job here, or submitting it to Slurm and working on a share of it. */
import { join, resolve } from 'node:path';
import { InputError } from '../base/input-error.ts';
import { MIB } from '../base/units.ts';
import { makeFolder } from '../files/write.ts';
import { finishJob, pendingTasks, runTasks, TASKS_FOLDER, throwIfAny } from '../jobs/job.ts';
import type { Job, JobProgress, Task, TaskFailure } from '../jobs/job.ts';
import { openPlan, savePlan, type JobInputs } from '../jobs/plan.ts';
import { activeSubmission, submitArray, type SlurmOptions } from '../jobs/slurm.ts';
import { packagePath } from '../package-root.ts';
import { progressBar } from './progress-bar.ts';
import type { RunFlags } from './run.ts';
import { forCommandLine, say, sayStack, sayWarnings } from './wording.ts';

export interface JobFlags extends RunFlags, SlurmOptions {
  slurm?: boolean;
  jobs?: number;
}

const DEFAULT_JOBS = 50;
/** What a process needs beyond the solver's own memory. */
const HEADROOM_MIB = 512;

function timeLeft(seconds: number): string {
  if (seconds < 100) return `about ${Math.ceil(seconds)} s left`;
  return seconds < 6000 ? `about ${Math.round(seconds / 60)} min left` : `about ${(seconds / 3600).toFixed(1)} h left`;
}

export function checkJobFlags(flags: JobFlags): void {
  const stray = (['jobs', 'partition', 'account', 'time', 'mem'] as const).find((name) => flags[name] !== undefined);
  if (stray && !flags.slurm) throw new InputError(`--${stray} needs --slurm.`);
}

function runHere(job: Job, tasks?: Task[]): Promise<TaskFailure[]> {
  const bar = progressBar();
  function onProgress({ name, ended, total, fraction, secondsLeft }: JobProgress): void {
    const left = secondsLeft === undefined ? '' : `${timeLeft(secondsLeft)}, `;
    bar.update(fraction, `${ended} of ${total} tasks, ${left}${name}`, name);
  }
  function onFailure({ name, stack }: TaskFailure): void {
    bar.clear();
    say(`Failed: ${name}.`);
    sayStack(stack);
  }
  return runTasks(job, { wording: forCommandLine, onProgress, onFailure }, tasks).finally(bar.clear);
}

async function finish(job: Job, alreadySaid?: string[]): Promise<void> {
  const { files, warnings } = await finishJob(job);
  sayWarnings(warnings, alreadySaid);
  say(`Wrote ${files.join(', ')}.`);
}

/** False if there is nothing left for Slurm to do. */
async function submit(job: Job, work: JobInputs, pending: Task[], flags: JobFlags): Promise<boolean> {
  const folder = resolve(flags.out, TASKS_FOLDER);
  if (pending.length === 0) return false;
  const active = await activeSubmission(folder);
  if (active) {
    const finished = active.pending - pending.length;
    const left =
      finished > 0 ? `, ${timeLeft(((Date.now() - active.submittedMs) / 1e3 / finished) * pending.length)}` : '';
    const ids = [active.arrayId, active.mergeId].filter(Boolean).join(' ');
    say(`Slurm is still at work here${left}. Nothing new was submitted. To stop it: scancel ${ids}`);
    return true;
  }
  const { partition, account, time, memory, threads = 1 } = flags;
  const mem = flags.mem ?? (memory === undefined ? undefined : `${Math.ceil(memory / MIB) + HEADROOM_MIB}M`);
  const members = Math.min(flags.jobs ?? DEFAULT_JOBS, pending.length);
  const waiting = new Set(pending);
  const indices = job.tasks.flatMap((task, n) => (waiting.has(task) ? [n] : []));
  const shares = Array.from({ length: members }, (_, member) => indices.filter((_, n) => n % members === member));
  const plan = await savePlan(resolve(flags.out), { work, threads, shares });
  const command = [process.execPath, packagePath('bin/slipfield.js'), 'work', plan];
  const options = { partition, account, time, mem };
  const request = { name: `slipfield-${work.kind}`, folder, command, members, cpus: threads, options };
  const { arrayId, mergeId } = await submitArray(request, pending.length);
  say(
    `Submitted ${pending.length} tasks as Slurm job ${arrayId} (an array of ${members}), and their merge as job ${mergeId}.`,
  );
  say(`Logs go to ${folder}. Run the same command again to see the progress, or to retry what failed.`);
  return true;
}

export async function runJob(job: Job, work: JobInputs, flags: JobFlags, alreadySaid?: string[]): Promise<void> {
  await makeFolder(join(flags.out, TASKS_FOLDER), flags.out);
  const pending = await pendingTasks(job.tasks);
  const done = job.tasks.length - pending.length;
  if (done > 0) say(`${done} of ${job.tasks.length} tasks are done already.`);
  if (flags.slurm && (await submit(job, work, pending, flags))) return;
  await runHere(job);
  await finish(job, alreadySaid);
}

/** `share` is the index of a member of the job array, or `merge`. */
export async function work(planPath: string, share: string): Promise<void> {
  const { job, shares } = await openPlan(planPath, forCommandLine);
  if (share === 'merge') return finish(job);
  const tasks = /^\d+$/.test(share) && shares[Number(share)]?.map((index) => job.tasks[index]);
  if (!tasks) throw new InputError(`The plan has no share "${share}".`, { file: planPath });
  throwIfAny(await runHere(job, tasks), tasks.length);
}
