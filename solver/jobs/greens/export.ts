import { rmdir, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { OnProgress } from '../../base/progress.ts';
import { explainWriteError } from '../../files/write.ts';
import { rm } from '../../formats/held-files.ts';
import type { Study } from '../../study/study.ts';
import { finishJob, runTasks, type JobOutput, type JobProgress } from '../job.ts';
import { greensJob } from './job.ts';
import { poseGreens, type GreensChoices } from './problem.ts';

export interface GreensExport extends GreensChoices {
  threads?: number;
  lineOfSight?: boolean;
  onProgress?: OnProgress<JobProgress>;
}

/**
 * Writes NAME.npy and NAME.json for the study's points and observations, in this process.
 * An export that is stopped leaves its finished tasks in NAME.tasks, for the next one to the same path.
 */
export async function exportGreens(study: Study, path: string, options: GreensExport = {}): Promise<JobOutput> {
  const { threads, lineOfSight = false, onProgress } = options;
  await stat(dirname(path)).catch(explainWriteError(path));
  const problem = await poseGreens(study, options);
  const tasksFolder = `${path.replace(/\.npy$/i, '')}.tasks`;
  const job = await greensJob(problem, [{ path, lineOfSight }], tasksFolder, threads);
  await runTasks(job, { onProgress, wording: problem.wording });
  const merged = await finishJob(job);
  await rm(join(tasksFolder, problem.key), { recursive: true });
  // This fails, as it should, if the folder still holds the tasks of other inputs.
  await rmdir(tasksFolder).catch(() => {});
  return merged;
}
