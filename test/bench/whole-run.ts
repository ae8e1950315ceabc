/** Times the built command line as a user would: the whole process, from start to exit. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { scratchFolder, slipfield } from '../support/cli.ts';

export interface Figure {
  name: string;
  value: number;
  unit: string;
  target?: string;
}

export function timeCommand(args: string[]) {
  const out = scratchFolder();
  const [probe, peak] = ['probe.mjs', 'peak'].map((name) => join(out, name));
  writeFileSync(
    probe,
    `import { writeFileSync } from 'node:fs';
process.on('exit', () => writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS)));`,
  );
  const env = { ...process.env, NODE_OPTIONS: `--import=${pathToFileURL(probe)}` };
  const started = performance.now();
  const { status, stderr } = slipfield([...args, '--out', out], { env });
  const seconds = (performance.now() - started) / 1e3;
  if (status !== 0) throw new Error(stderr);
  return { out, seconds, peakMiB: Number(readFileSync(peak, 'utf8')) / 1024 };
}

/** The run of median length. */
export function timeRun(args: string[], { threads = 2, times = 1 } = {}) {
  const runs = Array.from({ length: times }, () => timeCommand(['run', ...args, '--threads', String(threads)]));
  const run = runs.toSorted((a, b) => a.seconds - b.seconds)[times >> 1];
  return { ...run, summary: JSON.parse(readFileSync(join(run.out, 'summary.json'), 'utf8')) };
}

export function describeRun(name: string, run, seconds?: number, mebibytes?: number): Figure[] {
  const { cells, errorEstimate, warnings } = run.summary;
  const cutShort = warnings.some((warning: string) => warning.includes('memory budget')) ? ', CUT SHORT by memory' : '';
  return [
    { name: name + cutShort, value: run.seconds, unit: 's', target: seconds && `< ${seconds}` },
    { name: '  peak memory', value: run.peakMiB, unit: 'MiB', target: mebibytes && `< ${mebibytes}` },
    { name: '  cells', value: cells / 1e6, unit: 'million' },
    {
      name: `  error estimate beyond ${errorEstimate.beyondKm.toPrecision(2)} km`,
      value: errorEstimate.maxM * 1e3,
      unit: 'mm',
    },
  ];
}
