/** Many studies, each run into a folder of its own, and one table of them all. */
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../base/input-error.ts';
import { RunFailure } from '../base/run-failure.ts';
import { writeCsv, type CsvCell } from '../export/csv.ts';
import { runToFolder, type FolderOptions, type RunSummary } from '../export/run-to-folder.ts';
import { checksum, companionsChecksum } from '../files/checksums.ts';
import { readRecord } from '../files/records.ts';
import { explainWriteError, makeFolder, writeWholeFile } from '../files/write.ts';
import { rm } from '../formats/held-files.ts';
import { inputFiles, refuseToReplaceInput } from '../study/inputs.ts';
import { prepareStudy } from '../study/prepare.ts';
import { copyOf, withoutIdleParts, type Study } from '../study/study.ts';
import { fingerprint } from './fingerprint.ts';
import { TASKS_FOLDER, type Job, type Task, type TaskFailure } from './job.ts';

/** `name` is that of its folder. A run whose inputs could not be read has the failure in place of a study. */
export type BatchRun = { name: string } & (
  { study: Study; studyPath?: string; key: string } | { failure: TaskFailure }
);

type BatchOptions = Pick<FolderOptions, 'threads' | 'memoryBudgetBytes' | 'wording'>;

const TABLE = 'batch.csv';
const TITLES = ['name', 'status', 'message', 'mw', 'cells', 'finest_cell_m', 'error_estimate_m', 'seconds'];

/** Reads all of a study's inputs, and gives a fingerprint of their content and of the study's settings. */
export async function runKey(given: Study, memoryBudgetBytes?: number): Promise<string> {
  const study = copyOf({ ...withoutIdleParts(given), view: undefined });
  await prepareStudy(copyOf(study));
  for (const file of inputFiles(study)) {
    const [sha256, companionsSha256] = [await checksum(file.path), await companionsChecksum(file.path)];
    // Both go under one key, so that the order of keys does not depend on which checksums the study was saved with.
    Object.assign(file, { path: '', sha256: `${sha256} ${companionsSha256}`, companionsSha256: undefined });
  }
  return fingerprint([study, memoryBudgetBytes]);
}

/** Folder names that differ even where letter case does not count, and that every system allows. */
export function folderNames(wanted: string[]): string[] {
  const taken = new Set([TASKS_FOLDER, TABLE]);
  return wanted.map((text) => {
    const base = text
      .replace(/[\p{Cc}<>:"/\\|?*]/gu, '_')
      .slice(0, 80)
      .replace(/^\.|[. ]$|^$/g, '_');
    let name = base;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${base}-${n}`;
    taken.add(name.toLowerCase());
    return name;
  });
}

const markOf = (folder: string, name: string): string => join(folder, TASKS_FOLDER, `${name}.done`);
const summaryOf = (folder: string, name: string): Promise<RunSummary | undefined> =>
  readRecord(join(folder, name, 'summary.json'));

/** The runs that were finished earlier from other inputs. */
export async function changedRuns(folder: string, runs: BatchRun[]): Promise<string[]> {
  const keys = await Promise.all(runs.map(({ name }) => readRecord<{ key: string }>(markOf(folder, name))));
  return runs.filter((run, n) => keys[n] && 'key' in run && keys[n].key !== run.key).map(({ name }) => name);
}

function batchTask(run: BatchRun, folder: string, options: BatchOptions): Task {
  const { name } = run;
  const mark = markOf(folder, name);
  return {
    name,
    failureFile: join(folder, TASKS_FOLDER, `${name}.failed`),
    async isDone() {
      const [done, summary] = [await readRecord<{ key: string; seconds: number }>(mark), await summaryOf(folder, name)];
      // The seconds identify the summary, since `slipfield run` into the same folder would leave another.
      if (!('key' in run) || done?.key !== run.key || done.seconds !== summary?.seconds) return false;
      return Promise.all(summary.files.map((file) => stat(join(folder, name, file)))).then(
        () => true,
        () => false,
      );
    },
    async run(onProgress) {
      if ('failure' in run) throw new (run.failure.isInputError ? InputError : RunFailure)(run.failure.cause);
      if ((await runKey(run.study, options.memoryBudgetBytes)) !== run.key) {
        throw new InputError('Its inputs, or Slipfield itself, have changed since the batch was started.');
      }
      await rm(mark, { force: true });
      const { seconds } = await runToFolder(run.study, join(folder, name), {
        ...options,
        studyPath: run.studyPath,
        onProgress,
      });
      await writeWholeFile(mark, JSON.stringify({ key: run.key, seconds }));
    },
  };
}

function tableRow(name: string, summary: RunSummary, sets: number): CsvCell[] {
  const { mw, cells, finestCellM, errorEstimate, seconds, warnings, observations } = summary;
  const misfits = Array.from({ length: sets }, (_, n) => [
    observations[n]?.misfit.rmsM,
    observations[n]?.misfit.varianceReduction,
  ]);
  const numbers = [mw, cells, finestCellM, errorEstimate.maxM, seconds, ...misfits.flat()];
  return [name, 'done', warnings.join(' '), ...numbers.map((value) => value ?? undefined)];
}

export async function batchJob(runs: BatchRun[], folder: string, options: BatchOptions = {}): Promise<Job> {
  const table = join(folder, TABLE);
  for (const run of runs) if ('study' in run) await refuseToReplaceInput(run.study, table);
  await makeFolder(join(folder, TASKS_FOLDER), folder);
  return {
    tasks: runs.map((run) => batchTask(run, folder, options)),
    async merge(unfinished) {
      const sets = runs.reduce((most, run) => Math.max(most, 'study' in run ? run.study.observations.length : 0), 0);
      const misfitTitles = Array.from({ length: sets }, (_, n) => [`rms_m_${n + 1}`, `variance_reduction_${n + 1}`]);
      const titles = [...TITLES, ...misfitTitles.flat()];
      const rows: CsvCell[][] = [];
      const warnings: string[] = [];
      for (const { name } of runs) {
        const failure = unfinished.find((task) => task.name === name);
        const summary = failure ? undefined : await summaryOf(folder, name);
        const row = summary ? tableRow(name, summary, sets) : [name, 'failed', failure?.cause];
        rows.push(titles.map((_, n) => row[n]));
        warnings.push(...(summary?.warnings ?? []).map((warning) => `${name}: ${warning}`));
      }
      await writeCsv(table, titles, rows).catch(explainWriteError(table));
      return { files: [table], warnings };
    },
  };
}
