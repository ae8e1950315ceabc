/** One task a station or a patch. Its file holds the solver's numbers as float64, then its error and its warnings as JSON. */
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { fallsShort, openGreens, worstGreensError } from '../../amr/index.ts';
import type { Greens, GreensError, GreensPiece } from '../../amr/index.ts';
import type { Message } from '../../base/message.ts';
import { rounded } from '../../base/number-text.ts';
import { RunFailure } from '../../base/run-failure.ts';
import { makeFolder, writeWholeFile } from '../../files/write.ts';
import { bytesOf } from '../../formats/atomic-file.ts';
import type { Job, Task } from '../job.ts';
import { UNIT_RAKES_DEG, type MatrixProblem } from './problem.ts';

export interface Pieces extends Omit<Job, 'merge'> {
  /** `count` numbers of a finished task's result, from `first` on. */
  read(task: number, first: number, count: number): Promise<Float64Array>;
  /** Of all the tasks, once they are finished. */
  accuracy(): Promise<MatrixAccuracy>;
}

export interface MatrixAccuracy {
  error: GreensError;
  warnings: string[];
}

type PieceReport = Omit<GreensPiece, 'values'>;

async function readPart(path: string, first: number, bytes?: number): Promise<Buffer<ArrayBuffer>> {
  const file = await open(path);
  try {
    const part = Buffer.alloc(bytes ?? (await file.stat()).size - first);
    const { bytesRead } = await file.read(part, 0, part.length, first);
    if (bytesRead < part.length) throw new RunFailure(`${path} is cut short. Run the job again.`);
    return part;
  } finally {
    await file.close();
  }
}

function shortfallWarning(short: { name: string; error: GreensError }[], maxLevel?: number): Message[] {
  if (short.length === 0) return [];
  const { name, error } = short.reduce((a, b) => (b.error.share > a.error.share ? b : a));
  const others = short.length > 1 ? ` and ${short.length - 1} more` : '';
  const percent = rounded(100 * error.share, 2);
  const limit = maxLevel === undefined ? '' : ` The finest level was limited to ${maxLevel}.`;
  const size = `the error may be ${percent}% of the largest value there`;
  return [{ cause: `The matrix is short of the accuracy asked for at ${name}${others}: ${size}.${limit}` }];
}

/** Results lie in a folder named for the problem, so those of other inputs are neither used nor lost. */
export function greensPieces(problem: MatrixProblem, tasksFolder: string, threads?: number): Pieces {
  const { prepared, stations, patches, route, settings, key } = problem;
  const folder = join(tasksFolder, key);
  const direct = route === 'direct';
  const count = 3 * UNIT_RAKES_DEG.length * (direct ? stations : patches).length;
  const names = direct ? patches.map(({ index }) => `patch ${index + 1}`) : stations.map((_, n) => `station ${n + 1}`);
  const pathOf = (task: number, extension = 'bin'): string =>
    join(folder, `${names[task].replace(' ', '-')}.${extension}`);
  const reportOf = async (task: number): Promise<PieceReport> =>
    JSON.parse((await readPart(pathOf(task), 8 * count)).toString()) as PieceReport;
  let solver: Greens | undefined;

  const tasks = names.map((name, n): Task => ({
    name,
    failureFile: pathOf(n, 'failed'),
    isDone: () =>
      reportOf(n).then(
        ({ error }) => error !== undefined,
        () => false,
      ),
    async run() {
      const { values, ...report } = await (direct ? solver!.patch(n) : solver!.station(n));
      if (values.length !== count || !values.every(Number.isFinite))
        throw new RunFailure('The solver gave a value that is not finite.');
      const content = Buffer.concat([bytesOf(values), Buffer.from(JSON.stringify(report))]);
      await writeWholeFile(pathOf(n), content);
    },
  }));

  return {
    tasks,
    async start() {
      await makeFolder(folder);
      const xyz = Float64Array.from(stations.flatMap((station) => station.xyz));
      solver = openGreens({ moduli: prepared.moduli, stations: xyz, patches }, { ...settings, threads });
    },
    dispose() {
      solver = undefined;
    },
    read: async (task, first, length) =>
      new Float64Array((await readPart(pathOf(task), 8 * first, 8 * length)).buffer, 0, length),
    async accuracy() {
      const all: PieceReport[] = [];
      for (let n = 0; n < tasks.length; n++) all.push(await reportOf(n));
      const short = all.flatMap(({ error }, n) => (fallsShort(error, settings) ? [{ name: names[n], error }] : []));
      const warnings = [...all.flatMap((report) => report.warnings), ...shortfallWarning(short, settings.maxLevel)];
      return {
        error: worstGreensError(all.map(({ error }) => error)),
        warnings: [...new Set(warnings.map(problem.wording))],
      };
    },
  };
}
