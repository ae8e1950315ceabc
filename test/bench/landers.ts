/** The main job, Landers on CVM-H with its GeoTIFF: each preset, time by phase, threads and patches. */
import { sharedPath } from '../support/shared.ts';
import { describeRun, timeRun, type Figure } from './whole-run.ts';

function job(model: string, quality: string): string[] {
  const slip = sharedPath(`data/fsp/s1992LANDER${model}.fsp`);
  return ['--slip', slip, '--medium', sharedPath('data/velocity/cvmh/cvmh_mojave.csv'), '--quality', quality];
}

export async function run(): Promise<Figure[]> {
  const preview = timeRun(job('wald', 'preview'), { times: 3 });
  const standard = timeRun(job('wald', 'standard'), { times: 3 });
  const alone = timeRun(job('wald', 'standard'), { threads: 1 });
  const phases: Record<string, number> = standard.summary.solver.secondsByPhase;
  const solving = (one): number => Object.values<number>(one.summary.solver.secondsByPhase).reduce((a, b) => a + b);
  return [
    ...describeRun('Landers on CVM-H, preview', preview, 3),
    ...describeRun('Landers on CVM-H, standard', standard, 15, 1024),
    ...Object.entries(phases).map(([phase, value]) => ({ name: `  ${phase}`, value, unit: 's' })),
    { name: '  start-up, reading and writing', value: standard.seconds - solving(standard), unit: 's' },
    { name: '  serial share of the solve', value: (100 * phases.serial) / solving(standard), unit: '%', target: '< 5' },
    {
      name: 'Two threads against one, whole process',
      value: alone.seconds / standard.seconds,
      unit: 'times',
      target: '> 1.8',
    },
    { name: 'Two threads against one, the solve', value: solving(alone) / solving(standard), unit: 'times' },
    {
      name: 'Time for 4,620 patches over that for 186',
      value: timeRun(job('zeng', 'standard')).seconds / standard.seconds,
      unit: 'times',
      target: '< 2',
    },
    ...describeRun('Landers on CVM-H, precise', timeRun(job('wald', 'precise')), 90),
  ];
}
