/** Hands a job's tasks to Slurm as an array, with one more job that merges their results. */
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '../base/input-error.ts';
import { RunFailure } from '../base/run-failure.ts';
import { readRecord } from '../files/records.ts';
import { writeAtomically } from '../formats/atomic-file.ts';

/** Each is passed to sbatch under its own name. */
export type SlurmOptions = Partial<Record<'partition' | 'account' | 'time' | 'mem', string>>;

export interface ArrayRequest {
  name: string;
  /** Absolute. It takes the scripts and the logs. */
  folder: string;
  /** The program and its first arguments. A member of the array adds its index, and the last job adds `merge`. */
  command: string[];
  members: number;
  cpus: number;
  options: SlurmOptions;
}

export interface Submission {
  arrayId: string;
  mergeId?: string;
  submittedMs: number;
  /** The tasks that were left at that time. */
  pending: number;
}

const RECORD = 'slurm.json';

/** Within single quotes, the shell gives no character a meaning but the closing quote. */
const shellWord = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

async function slurm(program: string, args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(program, args)).stdout;
  } catch (error) {
    const { code, stderr } = error as { code?: string | number; stderr?: string };
    if (code === 'ENOENT')
      throw new InputError(`Submitting to Slurm needs ${program}, which is not on the PATH. Run this on the cluster.`);
    throw new RunFailure(`${program} failed: ${stderr?.trim() || (error as Error).message}`);
  }
}

export async function submitArray(request: ArrayRequest, pending: number): Promise<Submission> {
  const { name, folder, command, members, cpus, options } = request;
  // Slurm reads a log's whole path as a pattern, in which % can be escaped and a backslash cannot.
  if (folder.includes('\\'))
    throw new InputError('Slurm cannot write its logs to a path with a backslash.', { file: folder });
  const log = (pattern: string): string => `--output=${folder.replaceAll('%', '%%')}/slurm-${pattern}.log`;
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const common = [
    '--parsable',
    `--chdir=${folder}`,
    '--nodes=1',
    '--ntasks=1',
    ...given.map(([key, value]) => `--${key}=${value}`),
  ];

  async function submit(part: string, lastWord: string, args: string[]): Promise<string> {
    const script = join(folder, `${part}.sh`);
    await writeAtomically(script, `#!/bin/sh\nexec ${command.map(shellWord).join(' ')} ${lastWord}\n`);
    const answer = await slurm('sbatch', [...common, `--job-name=${name}-${part}`, ...args, script]);
    // A site's wrapper may print lines of its own, and a federation adds ";cluster".
    const id = /^(\d+)(?:;.*)?$/m.exec(answer)?.[1];
    if (!id) throw new RunFailure(`sbatch gave no job number: ${answer.trim()}`);
    return id;
  }

  const array = [`--array=0-${members - 1}`, `--cpus-per-task=${cpus}`, log('%A_%a')];
  const submission: Submission = {
    arrayId: await submit('tasks', '"$SLURM_ARRAY_TASK_ID"', array),
    submittedMs: Date.now(),
    pending,
  };
  const record = (): Promise<void> => writeAtomically(join(folder, RECORD), JSON.stringify(submission));
  await record();
  // The merge runs however the tasks end, so that it can name those that failed.
  const merge = [`--dependency=afterany:${submission.arrayId}`, log('%j-merge')];
  submission.mergeId = await submit('merge', 'merge', merge).catch((error: Error) => {
    throw new RunFailure(
      `${error.message}\nThe tasks are queued as job ${submission.arrayId}. When they end, run the same command again to merge them.`,
    );
  });
  await record();
  return submission;
}

/** The last submission from this folder, if Slurm still holds any of it. */
export async function activeSubmission(folder: string): Promise<Submission | undefined> {
  const last = await readRecord<Submission>(join(folder, RECORD));
  if (!last) return undefined;
  // Asking for a job by number is an error once Slurm has forgotten it. --all takes in hidden partitions.
  const queued = (await slurm('squeue', ['--me', '--all', '--noheader', '--format=%F'])).split(/\s+/);
  return queued.some((id) => id === last.arrayId || id === last.mergeId) ? last : undefined;
}
