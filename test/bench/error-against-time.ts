/** Landers in five layers against its independent answer, for each preset and both jump schemes. Redraws the plot. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../solver/package-root.ts';
import { sharedPath } from '../support/shared.ts';
import { logPlot } from './log-plot.ts';
import { timeRun, type Figure } from './whole-run.ts';

const folder = sharedPath('reference/landers-layered');

function readRows(path: string): Record<string, number>[] {
  const [titles, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((cells) => Object.fromEntries(titles.map((title, n) => [title, Number(cells[n])])));
}

function measure(jumps: string, quality: string): [number, number] {
  const inputs = [
    '--slip',
    join(folder, 'slip.flt'),
    '--medium',
    join(folder, 'medium.nd'),
    '--points',
    join(folder, 'points.csv'),
  ];
  const { out, seconds } = timeRun([...inputs, '--jumps', jumps, '--quality', quality]);
  const actual = readRows(join(out, 'points.csv'));
  const errors = readRows(join(folder, 'expected.csv')).map((row, n) =>
    row.distance_km >= 1 ? Math.hypot(...['east_m', 'north_m', 'up_m'].map((name) => row[name] - actual[n][name])) : 0,
  );
  return [seconds, 1e3 * Math.max(...errors)];
}

export async function run(): Promise<Figure[]> {
  // The first-order scheme never meets the tolerance of `precise`, and would only fill the memory.
  const presets = { averaged: ['preview', 'standard', 'precise'], crossing: ['preview', 'standard'] };
  const series = Object.entries(presets).map(([name, labels]) => ({
    name,
    labels,
    points: labels.map((quality) => measure(name, quality)),
  }));
  const plot = logPlot(series, 'Whole run on two threads (s)', 'Largest error from 1 km off the fault (mm)');
  writeFileSync(packagePath('docs/images/error-against-time.svg'), plot);
  return series.flatMap(({ name, labels, points }) =>
    points.flatMap(([seconds, error], n) => [
      { name: `Layered Landers, ${name} jumps, ${labels[n]}`, value: seconds, unit: 's' },
      { name: '  largest error from 1 km off the fault', value: error, unit: 'mm' },
    ]),
  );
}
