import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/cli.ts';
import { landersStations, readDescription } from '../support/greens.ts';
import { sharedPath } from '../support/shared.ts';
import { timeCommand } from './whole-run.ts';

/** Landers on CVM-H at `standard`. GREENS_STATIONS=N takes the first N stations, for a shorter run with no target. */
export async function run(): Promise<{ name: string; value: number; unit: string; target?: string }[]> {
  const all = landersStations();
  const stations = all.slice(0, Number(process.env.GREENS_STATIONS ?? all.length));
  const points = join(scratchFolder(), 'stations.csv');
  writeFileSync(points, `lon,lat\n${stations.join('\n')}\n`);
  const slip = ['--slip', sharedPath('data/flt/landers_km.flt'), '--origin', '-116.27,34.595'];
  const medium = ['--medium', sharedPath('data/velocity/cvmh/cvmh_mojave.csv')];
  const { out, seconds, peakMiB } = timeCommand(['greens', ...slip, ...medium, '--points', points, '--threads', '2']);
  const name = `Green's functions on CVM-H, ${readDescription(out).columns.patches.length} patches by ${stations.length} stations`;
  const whole = stations.length === all.length;
  return [
    { name, value: seconds / 60, unit: 'min', target: whole ? 'under 20' : undefined },
    {
      name: `${name}, peak memory`,
      value: peakMiB,
      unit: 'MiB',
      target: 'under 2048',
    },
  ];
}
