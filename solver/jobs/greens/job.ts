import { join } from 'node:path';
import { InputError } from '../../base/input-error.ts';
import { readRecord } from '../../files/records.ts';
import { rename } from '../../formats/held-files.ts';
import { refuseToReplaceInput } from '../../study/inputs.ts';
import { TASKS_FOLDER, type Job } from '../job.ts';
import { descriptionPath, writeMatrix, type MatrixFile } from './matrix.ts';
import { greensPieces } from './pieces.ts';
import type { MatrixProblem } from './problem.ts';

const hasLook = ({ stations }: MatrixProblem): boolean => stations.some(({ look }) => look);

/** The job that fills these matrices. Nothing is written to them until every task is done. */
export async function greensJob(
  problem: MatrixProblem,
  matrices: MatrixFile[],
  tasksFolder: string,
  threads?: number,
): Promise<Job> {
  for (const { path, lineOfSight } of matrices) {
    if (lineOfSight && !hasLook(problem)) {
      throw new InputError('The line of sight needs a look direction, or observations that carry their own.');
    }
    for (const file of [path, descriptionPath(path)]) await refuseToReplaceInput(problem.prepared.study, file);
  }
  const pieces = greensPieces(problem, tasksFolder, threads);
  return {
    ...pieces,
    async merge(unfinished) {
      if (unfinished.length > 0) return { files: [], warnings: [] };
      const { error, warnings: found } = await pieces.accuracy();
      const warnings = [...problem.warnings.map(problem.wording), ...found];
      const files: string[] = [];
      for (const matrix of matrices) files.push(...(await writeMatrix(problem, pieces, matrix, { error, warnings })));
      return { files, warnings };
    },
  };
}

const matricesIn = (folder: string): MatrixFile[] => [
  { path: join(folder, 'greens.npy'), lineOfSight: false },
  { path: join(folder, 'greens_los.npy'), lineOfSight: true },
];

/** The job of `slipfield greens`. It adds the line of sight if any station has a look direction. */
export function greensJobIn(folder: string, problem: MatrixProblem, threads?: number): Promise<Job> {
  const matrices = matricesIn(folder).filter(({ lineOfSight }) => !lineOfSight || hasLook(problem));
  return greensJob(problem, matrices, join(folder, TASKS_FOLDER), threads);
}

/** Renames the matrices that other inputs made, so that they are not taken for this problem's. Gives the new names. */
export async function setAsideStale(folder: string, problem: MatrixProblem): Promise<string[]> {
  const moved: string[] = [];
  for (const { path } of matricesIn(folder)) {
    const earlier = await readRecord<{ format?: string; fingerprint?: string }>(descriptionPath(path));
    if (earlier?.format !== 'slipfield-greens' || earlier.fingerprint === problem.key) continue;
    const aside = path.replace(/npy$/, 'previous.npy');
    await rename(path, aside).then(
      () => moved.push(aside),
      () => {},
    );
    await rename(descriptionPath(path), descriptionPath(aside));
  }
  return moved;
}
