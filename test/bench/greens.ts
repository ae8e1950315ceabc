import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scratchFolder, slipfield } from '../support/cli.ts';
import { landersStations, readDescription } from '../support/greens.ts';
import { sharedPath } from '../support/shared.ts';

/** Landers on CVM-H at `standard`. GREENS_STATIONS=N takes the first N stations, for a shorter run with no target. */
export async function run(): Promise<{ name: string; value: number; unit: string; target?: string }[]> {
  const out = scratchFolder();
  const all = landersStations();
  const stations = all.slice(0, Number(process.env.GREENS_STATIONS ?? all.length));
  const [points, probe, peak] = ['stations.csv', 'probe.mjs', 'peak'].map((name) => join(out, name));
  writeFileSync(points, `lon,lat\n${stations.join('\n')}\n`);
  writeFileSync(
    probe,
    `import { writeFileSync } from 'node:fs';
process.on('exit', () => writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS)));`,
  );
  const slip = ['--slip', sharedPath('data/flt/landers_km.flt'), '--origin', '-116.27,34.595'];
  const medium = ['--medium', sharedPath('data/velocity/cvmh/cvmh_mojave.csv')];
  const env = { ...process.env, NODE_OPTIONS: `--import=${pathToFileURL(probe)}` };
  const started = performance.now();
  const { status, stderr } = slipfield(
    ['greens', ...slip, ...medium, '--points', points, '--threads', '2', '--out', out],
    { env },
  );
  if (status !== 0) throw new Error(stderr);
  const minutes = (performance.now() - started) / 60e3;
  const name = `Green's functions on CVM-H, ${readDescription(out).columns.patches.length} patches by ${stations.length} stations`;
  const whole = stations.length === all.length;
  return [
    { name, value: minutes, unit: 'min', target: whole ? 'under 20' : undefined },
    {
      name: `${name}, peak memory`,
      value: Number(readFileSync(peak, 'utf8')) / 1024,
      unit: 'MiB',
      target: 'under 2048',
    },
  ];
}
