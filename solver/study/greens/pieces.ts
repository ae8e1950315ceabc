/** One task a station or a patch. Its file holds the solver's numbers as float64, then its warnings as JSON. */
import { mkdir, open } from 'node:fs/promises';
import { join } from 'node:path';
import type { openGreens } from '../../amr/greens.ts';
import { bytesOf, writeAtomically } from '../../formats/atomic-file.ts';
import type { Job, Task } from '../jobs/job.ts';
import { explainWriteError } from '../write-errors.ts';
import { UNIT_RAKES_DEG, type GreensProblem } from './problem.ts';

export interface Pieces extends Omit<Job, 'merge'> {
  /** `count` numbers of a finished task's result, from `first` on. */
  read(task: number, first: number, count: number): Promise<Float64Array>;
  warnings(): Promise<string[]>;
}

async function readPart(path: string, first: number, bytes?: number): Promise<Buffer<ArrayBuffer>> {
  const file = await open(path);
  try {
    const part = Buffer.alloc(bytes ?? (await file.stat()).size - first);
    const { bytesRead } = await file.read(part, 0, part.length, first);
    if (bytesRead < part.length) throw new Error(`${path} is cut short. Run the job again.`);
    return part;
  } finally {
    await file.close();
  }
}

/** Results lie in a folder named for the problem, so those of other inputs are neither used nor lost. */
export function greensPieces(problem: GreensProblem, tasksFolder: string, threads?: number): Pieces {
  const { prepared, stations, patches, route, settings, key } = problem;
  const folder = join(tasksFolder, key);
  const direct = route === 'direct';
  const count = 3 * UNIT_RAKES_DEG.length * (direct ? stations : patches).length;
  const names = direct ? patches.map(({ index }) => `patch ${index + 1}`) : stations.map((_, n) => `station ${n + 1}`);
  const pathOf = (task: number, extension = 'bin'): string =>
    join(folder, `${names[task].replace(' ', '-')}.${extension}`);
  const warningsOf = async (task: number): Promise<string[]> =>
    JSON.parse((await readPart(pathOf(task), 8 * count)).toString()) as string[];
  let solver: Awaited<ReturnType<typeof openGreens>> | undefined;

  const tasks = names.map((name, n): Task => ({
    name,
    failureFile: pathOf(n, 'failed'),
    isDone: () => warningsOf(n).then(Array.isArray, () => false),
    async run() {
      const values = await (direct ? solver!.patch(n) : solver!.station(n));
      if (values.length !== count || !values.every(Number.isFinite))
        throw new Error('The solver gave a value that is not finite.');
      const content = Buffer.concat([bytesOf(values), Buffer.from(JSON.stringify([...new Set(solver!.warnings)]))]);
      await writeAtomically(pathOf(n), content).catch(explainWriteError(pathOf(n)));
    },
  }));

  return {
    tasks,
    async start() {
      await mkdir(folder, { recursive: true }).catch(explainWriteError(folder));
      const xyz = Float64Array.from(stations.flatMap((station) => station.xyz));
      const { openGreens } = await import('../../amr/greens.ts');
      solver = await openGreens({ moduli: prepared.moduli, stations: xyz, patches }, { ...settings, threads });
    },
    dispose() {
      solver?.dispose();
      solver = undefined;
    },
    read: async (task, first, length) =>
      new Float64Array((await readPart(pathOf(task), 8 * first, 8 * length)).buffer, 0, length),
    async warnings() {
      const all = new Set<string>();
      for (let n = 0; n < tasks.length; n++) for (const warning of await warningsOf(n)) all.add(warning);
      return [...all];
    },
  };
}
