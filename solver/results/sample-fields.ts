/** Fields at points, on a raster and in a box. The answers are plain data that can cross processes. */
import { RADIANS } from '../base/angles.ts';
import type { Box } from '../base/extent.ts';
import { describeField, type FieldInfo, type FieldSpec } from '../base/fields.ts';
import type { Vec3 } from '../base/vector.ts';
import { evaluate, type Sampled } from '../fields/evaluate.ts';
import { evaluateRows, type SiteRows } from '../fields/rows.ts';
import { emptySites, setRow } from '../fields/sites.ts';
import { sitesAt, stationAt, stationAtKm } from '../fields/stations.ts';
import { completeField } from '../study/outputs.ts';
import type { SolvedStudy } from '../study/resolution.ts';
import type { SampleRequest } from './requests.ts';

/** One array and one description for each field asked for. NaN lies outside the solved box. */
export interface Samples<Values = Float32Array> {
  fields: FieldInfo[];
  values: Values[];
}

export interface MeshBoxKm extends Box {
  level: number;
  /** East, north, down. */
  cells: Vec3;
}

/** Fields of the medium need no solution. */
export type Sampleable = Pick<SolvedStudy, 'prepared'> & Partial<SolvedStudy>;

export const sampledOf = ({ prepared, solution, uniform }: Sampleable): Sampled => ({
  moduli: prepared.moduli,
  solution,
  uniform,
});

export const completeFields = ({ prepared }: Sampleable, fields: readonly FieldSpec[]): FieldSpec[] =>
  fields.map((field) => completeField(prepared.study, field));

export function sampleRows(solved: Sampleable, fields: FieldSpec[], rows: SiteRows, count: number): Samples {
  const values = evaluateRows(sampledOf(solved), completeFields(solved, fields), rows, 0, count);
  return { fields: fields.map(describeField), values };
}

export function samplePoints(solved: Sampleable, { fields, points }: SampleRequest<'points'>): Samples<Float64Array> {
  const values = evaluate(sampledOf(solved), completeFields(solved, fields), sitesAt(solved.prepared.frame, points));
  return { fields: fields.map(describeField), values };
}

export function sampleRaster(solved: Sampleable, request: SampleRequest<'raster'>): Samples {
  const { frame } = solved.prepared;
  const { fields, depthKm = 0, extent, mercator, width, height } = request;
  const [west, south, east, north] = extent;
  const yOf = (lat: number): number => (mercator ? Math.asinh(Math.tan(lat * RADIANS)) : lat);
  const latOf = (y: number): number => (mercator ? Math.atan(Math.sinh(y)) / RADIANS : y);
  const setRowAt: SiteRows['setRowAt'] = (sites, first, row) => {
    const lat = latOf(yOf(north) + ((row + 0.5) / height) * (yOf(south) - yOf(north)));
    setRow(sites, first, width, depthKm, (i) => stationAt(frame, west + ((i + 0.5) / width) * (east - west), lat));
  };
  return sampleRows(solved, fields, { width, setRowAt }, height);
}

export function sampleBox(
  solved: Sampleable,
  { fields, eastKm, northKm, depthKm, size }: SampleRequest<'box'>,
): Samples {
  const { frame } = solved.prepared;
  const [width, rows, layers] = size;
  const node = ([from, to]: readonly number[], index: number, count: number): number =>
    count === 1 ? (from + to) / 2 : from + (index / (count - 1)) * (to - from);
  const layer = emptySites(width * rows);
  for (let row = 0; row < rows; row++) {
    const north = node(northKm, row, rows);
    setRow(layer, row * width, width, 0, (i) => stationAtKm(frame, north, node(eastKm, i, width)));
  }
  const setRowAt: SiteRows['setRowAt'] = (sites, first, row) => {
    const start = (row % rows) * width;
    sites.xyz.set(layer.xyz.subarray(3 * start, 3 * (start + width)), 3 * first);
    sites.north.set(layer.north.subarray(2 * start, 2 * (start + width)), 2 * first);
    const z = node(depthKm, Math.floor(row / rows), layers);
    for (let i = first; i < first + width; i++) sites.xyz[3 * i + 2] = z;
  };
  return sampleRows(solved, fields, { width, setRowAt }, rows * layers);
}

export function meshBoxes({ solution }: SolvedStudy): MeshBoxKm[] {
  return solution.boxes().map(({ level, lower, upper, cells }) => ({
    level,
    eastKm: [lower[1], upper[1]],
    northKm: [lower[0], upper[0]],
    depthKm: [lower[2], upper[2]],
    cells: [cells[1], cells[0], cells[2]],
  }));
}
