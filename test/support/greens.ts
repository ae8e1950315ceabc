import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sharedPath } from './shared.ts';

/** The rows of a two-dimensional float64 .npy file. */
export function readMatrix(path: string) {
  const bytes = readFileSync(path);
  const start = 10 + bytes.readUInt16LE(8);
  const [rows, columns] = /'shape': \((\d+), (\d+)\)/
    .exec(bytes.toString('latin1', 10, start))!
    .slice(1)
    .map(Number);
  assert.equal(bytes.length, start + 8 * rows * columns);
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: columns }, (_, j) => bytes.readDoubleLE(start + 8 * (i * columns + j))),
  );
}

export const readDescription = (folder: string, name = 'greens') =>
  JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'));

/** The displacement at each station that the matrix in a folder gives for the model's own slip. */
export function predicted(folder: string) {
  const slip = readDescription(folder).columns.patches.flatMap(({ slipM }) => slipM);
  const values = readMatrix(join(folder, 'greens.npy')).map((row) =>
    row.reduce((sum, value, n) => sum + value * slip[n], 0),
  );
  return Array.from({ length: values.length / 3 }, (_, n) => values.slice(3 * n, 3 * n + 3));
}

/** slip, north, east, depth, length, width, strike, dip, rake */
export const SMALL_FAULTS = [
  [2, -8, -5, 3, 10, 8, 36, 53, 55],
  [1, 0, 1, 2, 10, 8, 20, 70, -160],
  [0, 9, 4, 4, 8, 6, 10, 90, 0],
];
/** north, east, depth */
export const SMALL_STATIONS = [
  [12, -14, 0],
  [-15, 16, 0],
  [20, 19, 5],
];

export const faultText = (rows: number[][]) =>
  `# n slip north east depth length width strike dip rake\n${rows.map((row, n) => `${n + 1} ${row.join(' ')}\n`).join('')}`;

/** Writes three patches and three stations, and gives the flags that name them. */
export function smallProblem(folder: string, faults = SMALL_FAULTS) {
  writeFileSync(join(folder, 'slip.flt'), faultText(faults));
  writeFileSync(join(folder, 'points.csv'), `north_km,east_km,depth_km\n${SMALL_STATIONS.join('\n')}\n`);
  return ['--slip', join(folder, 'slip.flt'), '--points', join(folder, 'points.csv'), '--quality', 'preview'];
}

/** The results of the finished tasks of `slipfield greens`. */
export function taskFiles(out: string) {
  try {
    const names = readdirSync(join(out, 'tasks'), { recursive: true, encoding: 'utf8' });
    return names
      .filter((name) => name.endsWith('.bin'))
      .sort()
      .map((name) => join(out, 'tasks', name));
  } catch {
    return [];
  }
}

/** The 91 consistent GNSS stations of the Landers earthquake, as lon, lat. */
export const landersStations = () =>
  readFileSync(sharedPath('data/geodesy/landers1992_gps.dat'), 'utf8')
    .split('\n')
    .filter((line) => line.includes('EtAl,1994'))
    .map((line) => line.trim().split(/\s+/).slice(1, 3).map(Number));
