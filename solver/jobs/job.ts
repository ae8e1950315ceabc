/** Work that is split into tasks, each of which keeps its result on the disk, so that any process can take it up. */
import { InputError } from '../base/input-error.ts';
import { placedCause, type Wording } from '../base/message.ts';
import type { OnProgress, Progress } from '../base/progress.ts';
import { RunFailure } from '../base/run-failure.ts';
import { failureOf, isBadInput, stackToShow } from '../failure.ts';
import { readRecord } from '../files/records.ts';
import { writeAtomically } from '../formats/atomic-file.ts';
import { rm } from '../formats/held-files.ts';

/** The folder, within a job's output, that holds what its tasks have finished. */
export const TASKS_FOLDER = 'tasks';

export interface Task {
  name: string;
  /** Where the cause of its last failure is kept. */
  failureFile: string;
  isDone(): Promise<boolean>;
  run(onProgress: OnProgress): Promise<void>;
}

export interface JobOutput {
  files: string[];
  warnings: string[];
}

export interface Job {
  tasks: Task[];
  /** Runs once before the first task that a process takes up. If it fails, no task is run. */
  start?(): Promise<void>;
  /** Writes what can be made of the finished tasks. */
  merge(unfinished: TaskFailure[]): Promise<JobOutput>;
  dispose?(): void;
}

export interface TaskFailure {
  name: string;
  cause: string;
  isInputError: boolean;
  stack?: string;
}

export interface JobProgress extends Progress {
  /** The task under way. */
  name: string;
  /** Tasks that have ended, in this run or an earlier one, and all of them. */
  ended: number;
  total: number;
  /** Known once this run has finished a task. */
  secondsLeft?: number;
}

interface TaskOptions {
  wording?: Wording;
  onProgress?: OnProgress<JobProgress>;
  onFailure?: (failure: TaskFailure) => void;
}

/** A full or read-only disk stops the job, since every later task would fail in the same way. */
const FATAL_CODES = ['ENOSPC', 'EDQUOT', 'EROFS'];
const FAILURES_NAMED = 20;

export function taskFailure(name: string, error: unknown, wording: Wording): TaskFailure {
  const failure = failureOf(error, wording);
  return { name, cause: failure.message, isInputError: isBadInput(failure), stack: stackToShow(error) };
}

export async function pendingTasks(tasks: readonly Task[]): Promise<Task[]> {
  const pending: Task[] = [];
  for (const task of tasks) if (!(await task.isDone())) pending.push(task);
  return pending;
}

/** Runs those of `tasks` that are not done. One that fails does not stop the rest. */
export async function runTasks(job: Job, options: TaskOptions = {}, tasks = job.tasks): Promise<TaskFailure[]> {
  const pending = await pendingTasks(tasks);
  const failures: TaskFailure[] = [];
  const total = tasks.length;
  let [finished, finishedSeconds] = [0, 0];
  try {
    if (pending.length > 0) await job.start?.();
    for (const [n, task] of pending.entries()) {
      const ended = total - pending.length + n;
      const report = ({ fraction: share }: Progress): void => {
        const secondsLeft = finished > 0 ? ((pending.length - n - share) * finishedSeconds) / finished : undefined;
        options.onProgress?.({ name: task.name, ended, total, fraction: (ended + share) / total, secondsLeft });
      };
      const started = performance.now();
      report({ fraction: 0 });
      await rm(task.failureFile, { force: true });
      try {
        await task.run(report);
        finished++;
        finishedSeconds += (performance.now() - started) / 1e3;
      } catch (error) {
        if (FATAL_CODES.includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
        const failure = taskFailure(task.name, error, options.wording ?? placedCause);
        failures.push(failure);
        options.onFailure?.(failure);
        await writeAtomically(task.failureFile, JSON.stringify(failure));
      }
    }
  } finally {
    job.dispose?.();
  }
  return failures;
}

/** The tasks that are not done, each with the cause of its failure if its process could record that. */
async function unfinishedTasks({ tasks }: Job): Promise<TaskFailure[]> {
  const failures: TaskFailure[] = [];
  for (const { name, failureFile } of await pendingTasks(tasks)) {
    const unknown = { name, cause: 'It was stopped, or never started.', isInputError: false };
    failures.push((await readRecord<TaskFailure>(failureFile)) ?? unknown);
  }
  return failures;
}

export function throwIfAny(failures: TaskFailure[], total: number): void {
  if (failures.length === 0) return;
  const more = failures.length - FAILURES_NAMED;
  const message = [
    `${failures.length} of ${total} tasks did not finish:`,
    ...failures.slice(0, FAILURES_NAMED).map(({ name, cause }) => `  ${name}: ${cause}`),
    ...(more > 0 ? [`  and ${more} more.`] : []),
    'Finished tasks are kept. Run the same job again to retry the others.',
  ].join('\n');
  throw failures.every(({ isInputError }) => isInputError) ? new InputError(message) : new RunFailure(message);
}

/** Merges the results, then throws if any task is unfinished. */
export async function finishJob(job: Job): Promise<JobOutput> {
  const unfinished = await unfinishedTasks(job);
  const merged = await job.merge(unfinished);
  throwIfAny(unfinished, job.tasks.length);
  return merged;
}
