/** All that another process needs in order to do a share of a job. */
import { dirname, join } from 'node:path';
import { InputError } from '../base/input-error.ts';
import type { Wording } from '../base/message.ts';
import { readRecord } from '../files/records.ts';
import { writeWholeFile } from '../files/write.ts';
import type { Study } from '../study/study.ts';
import type { BatchRun } from './batch.ts';
import { fingerprint } from './fingerprint.ts';
import type { Route } from './greens/problem.ts';
import { TASKS_FOLDER, type Job } from './job.ts';

const PLAN_VERSION = 1;

export type JobInputs = { memoryBudgetBytes?: number } & (
  { kind: 'greens'; study: Study; route: Route; key: string } | { kind: 'batch'; runs: BatchRun[] }
);

export interface JobPlan {
  work: JobInputs;
  threads: number;
  /** For each member of a job array, the indices of its tasks. */
  shares: number[][];
}

/** A plan is named for its content, so that a later submission cannot change what a queued one does. */
export async function savePlan(folder: string, plan: JobPlan): Promise<string> {
  const path = join(folder, TASKS_FOLDER, `plan-${fingerprint(plan)}.json`);
  const text = JSON.stringify({ format: 'slipfield-plan', version: PLAN_VERSION, ...plan });
  await writeWholeFile(path, text);
  return path;
}

export async function openPlan(path: string, wording: Wording): Promise<JobPlan & { job: Job }> {
  const plan = await readRecord<JobPlan & { format?: string; version: number }>(path);
  if (plan?.format !== 'slipfield-plan') throw new InputError('This is not the plan of a job.', { file: path });
  if (plan.version > PLAN_VERSION)
    throw new InputError('A newer Slipfield made this plan. Submit the job again.', { file: path });
  const { work, threads } = plan;
  const folder = dirname(dirname(path));
  if (work.kind === 'batch') {
    const { batchJob } = await import('./batch.ts');
    return {
      ...plan,
      job: await batchJob(work.runs, folder, { threads, memoryBudgetBytes: work.memoryBudgetBytes, wording }),
    };
  }
  const problem = await (await import('./greens/problem.ts')).poseGreens(work.study, { ...work, wording });
  if (problem.key !== work.key) {
    throw new InputError(
      'The inputs, or Slipfield itself, have changed since this job was submitted. Submit it again.',
    );
  }
  return { ...plan, job: await (await import('./greens/job.ts')).greensJobIn(folder, problem, threads) };
}
