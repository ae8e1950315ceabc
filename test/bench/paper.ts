/** The paper's own Landers input, at the level that the original program was timed on and at the paper's full depth. */
import { sharedPath } from '../support/shared.ts';
import { describeRun, timeRun, type Figure } from './whole-run.ts';

const input = sharedPath('data/gamra/geology/Landers_3d.input');
const toLevel = (level: number) => [input, '--refine-threshold', '0.01', '--max-level', String(level)];

export async function run(): Promise<Figure[]> {
  const [small, full] = [timeRun(toLevel(7), { times: 3 }), timeRun(toLevel(11))];
  const exponent =
    Math.log(full.summary.seconds / small.summary.seconds) / Math.log(full.summary.cells / small.summary.cells);
  return [
    ...describeRun("The paper's Landers input to level 7", small, 8, 1024),
    ...describeRun("The paper's Landers input to level 11", full, 300, 4096),
    { name: 'Time for ten times the cells, from these two', value: 10 ** exponent, unit: 'times', target: '< 12' },
  ];
}
