import { basename, join } from 'node:path';
import type { InputRecord } from '../files/checksums.ts';
import { readRecord } from '../files/records.ts';
import { makeFolder, writeWholeFile } from '../files/write.ts';
import { greensJobIn, setAsideStale } from '../jobs/greens/job.ts';
import { describeInputs } from '../jobs/greens/matrix.ts';
import { poseGreens, UNIT_RAKES_DEG, type MatrixProblem, type Route } from '../jobs/greens/problem.ts';
import { TASKS_FOLDER } from '../jobs/job.ts';
import { checkJobFlags, runJob, type JobFlags } from './jobs.ts';
import { mediumLine } from './run.ts';
import { studyFromFlags } from './study-from-flags.ts';
import { forCommandLine, say, sayWarnings } from './wording.ts';

export interface GreensFlags extends JobFlags {
  route?: Route;
}

/** Says what differs from the last run into this folder, and records this one. */
async function noticeChanges(folder: string, problem: MatrixProblem): Promise<void> {
  const path = join(folder, TASKS_FOLDER, 'inputs.json');
  const now = { key: problem.key, inputs: await describeInputs(problem.prepared.study) };
  const before = await readRecord<{ key: string; inputs?: InputRecord[] }>(path);
  const changed = now.inputs.filter(({ sha256 }) => !before?.inputs?.some((input) => input.sha256 === sha256));
  const what = changed.map(({ file }) => file).join(', ') || 'the settings, or Slipfield itself';
  if (before && before.key !== now.key)
    say(`Changed since the last run here: ${what}. Its tasks are kept, but not used.`);
  else if (before && changed.length > 0)
    say(`Changed since the last run here: ${what}, but not in a way that needs new solves.`);
  await makeFolder(join(folder, TASKS_FOLDER), folder);
  await writeWholeFile(path, JSON.stringify(now));
  for (const aside of await setAsideStale(folder, problem)) say(`The earlier matrix is now ${basename(aside)}.`);
}

export async function greens(file: string | undefined, flags: GreensFlags): Promise<void> {
  checkJobFlags(flags);
  const study = await studyFromFlags(file, flags);
  // Stations that a flag names take the place of all the study's own.
  const [points, observations] = [flags.points, flags.observations].map((files) => files?.[0].path !== undefined);
  if (points && !observations) study.observations = [];
  if (observations && !points) study.points = undefined;
  const problem = await poseGreens(study, {
    route: flags.route,
    memoryBudgetBytes: flags.memory,
    wording: forCommandLine,
  });
  const { prepared, stations, patches, route, key } = problem;
  const warnings = problem.warnings.map(forCommandLine);
  const job = await greensJobIn(flags.out, problem, flags.threads);
  const solves = route === 'direct' ? UNIT_RAKES_DEG.length * patches.length : 3 * stations.length;
  say(`Stations: ${stations.length}. Patches: ${prepared.patches.length}. The ${route} route takes ${solves} solves.`);
  say(mediumLine(prepared));
  sayWarnings(warnings);
  await noticeChanges(flags.out, problem);
  await runJob(job, { kind: 'greens', study, route, key, memoryBudgetBytes: flags.memory }, flags, warnings);
}
