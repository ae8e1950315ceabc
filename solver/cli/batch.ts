import { basename, dirname, resolve } from 'node:path';
import { InputError } from '../base/input-error.ts';
import { batchJob, changedRuns, folderNames, runKey, type BatchRun } from '../jobs/batch.ts';
import { taskFailure } from '../jobs/job.ts';
import { checkJobFlags, runJob, type JobFlags } from './jobs.ts';
import type { FileFlag } from './study-flags.ts';
import { studyFromFlags } from './study-from-flags.ts';
import { forCommandLine, say, sayStack } from './wording.ts';

export interface BatchFlags extends JobFlags {
  eachSlip?: string[];
  eachMedium?: string[];
}

/** One entry of a list to run over. A list that is not given has a single entry with nothing in it. */
interface ListEntry {
  path?: string;
  label?: string;
}

const stemOf = (path: string): string => basename(path).replace(/(?<=.)(\.slipfield)?\.[^.]*$/i, '');

/** Labels each file by its name less the extension, led by its folder's name if two would be the same. */
function entriesOf(paths: string[] = []): ListEntry[] {
  const stems = paths.map(stemOf);
  const labelled = paths.map((path, n) => {
    const shared = stems.indexOf(stems[n]) !== stems.lastIndexOf(stems[n]);
    return { path, label: shared ? `${basename(dirname(resolve(path)))}-${stems[n]}` : stems[n] };
  });
  return labelled.length > 0 ? labelled : [{}];
}

/** The flag for one file of a list, which takes the read options that were given with no file. */
function flagFor({ path }: ListEntry, given: FileFlag[] | undefined): FileFlag[] | undefined {
  if (path === undefined) return given;
  return [{ path, options: path.toLowerCase() === 'uniform' ? {} : { ...given?.[0].options } }];
}

async function planRun(name: string, file: string | undefined, flags: BatchFlags): Promise<BatchRun> {
  try {
    const study = await studyFromFlags(file, flags);
    const key = await runKey(study, flags.memory);
    return { name, study, studyPath: file && resolve(file), key };
  } catch (error) {
    const failure = taskFailure(name, error, forCommandLine);
    say(`${name} cannot be run: ${failure.cause}`);
    sayStack(failure.stack);
    return { name, failure };
  }
}

export async function batch(files: string[], flags: BatchFlags): Promise<void> {
  checkJobFlags(flags);
  const { eachSlip, eachMedium, out, threads, memory: memoryBudgetBytes } = flags;
  if (files.length === 0 && !eachSlip && !eachMedium)
    throw new InputError('Name some studies, or give --each-slip or --each-medium.');
  if (eachSlip && flags.slip?.[0].path !== undefined) throw new InputError('Give --slip or --each-slip, not both.');
  if (eachMedium && flags.medium?.[0].path !== undefined)
    throw new InputError('Give --medium or --each-medium, not both.');

  const cases = entriesOf(files).flatMap((file) =>
    entriesOf(eachSlip).flatMap((slip) => entriesOf(eachMedium).map((medium) => [file, slip, medium])),
  );
  const names = folderNames(cases.map((parts) => parts.flatMap(({ label }) => label ?? []).join('+')));
  const runs: BatchRun[] = [];
  for (const [n, [file, slip, medium]] of cases.entries()) {
    const own = { ...flags, slip: flagFor(slip, flags.slip), medium: flagFor(medium, flags.medium) };
    runs.push(await planRun(names[n], file.path, own));
  }
  const changed = await changedRuns(out, runs);
  if (changed.length > 0) say(`The inputs of these have changed, so they will be run again: ${changed.join(', ')}.`);
  const job = await batchJob(runs, out, { threads, memoryBudgetBytes, wording: forCommandLine });
  await runJob(job, { kind: 'batch', runs, memoryBudgetBytes }, flags);
}
