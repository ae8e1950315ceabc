/** A large GeoTIFF from a solved study: the time it takes, and the memory on top of the solution's. */
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { writeExport } from '../../solver/export/export.ts';
import { prepareStudy } from '../../solver/study/prepare.ts';
import { disposeSolved, runStudy } from '../../solver/study/run.ts';
import { scratchFolder } from '../support/cli.ts';
import { sharedPath } from '../support/shared.ts';
import { studyOf } from '../support/studies.ts';

export async function run(): Promise<{ name: string; value: number; unit: string; target?: string }[]> {
  const study = studyOf({
    sources: [{ kind: 'file', file: { path: sharedPath('data/fsp/s1992LANDERwald.fsp') } }],
    medium: { kind: 'file', file: { path: sharedPath('data/velocity/cvmh/cvmh_mojave.csv') } },
  });
  const solved = await runStudy(await prepareStudy(study));
  const path = join(scratchFolder(), 'map.tif');
  const before = process.memoryUsage.rss();
  let peak = before;
  const watch = () => (peak = Math.max(peak, process.memoryUsage.rss()));
  const timer = setInterval(watch, 10);
  const started = performance.now();
  try {
    await writeExport(solved, { kind: 'map', path, size: [4000, 4000] }, watch);
  } finally {
    clearInterval(timer);
    disposeSolved(solved);
  }
  const name = 'GeoTIFF of 4000 × 4000 × 3, Landers on CVM-H';
  return [
    { name, value: (performance.now() - started) / 1e3, unit: 's', target: '< 20' },
    { name: `${name}: added memory`, value: (peak - before) / 2 ** 20, unit: 'MiB', target: '< 1024' },
    { name: `${name}: file`, value: statSync(path).size / 2 ** 20, unit: 'MiB' },
  ];
}
