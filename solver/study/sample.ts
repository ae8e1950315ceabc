/** The answers to a window's requests. Fields of the medium need no solution. */
import type { Dislocation } from '../amr/index.ts';
import { describeField, DISPLACEMENT, STRESS, type FieldSpec } from '../base/fields.ts';
import { InputError } from '../base/input-error.ts';
import { along, difference, norm, type Vec3 } from '../base/vector.ts';
import { RADIANS, vectorToEnu, type Frame } from '../earth/frame.ts';
import { slipVector } from '../earth/patch.ts';
import { coulombStress, normalStress, shearStress } from '../fields/coulomb.ts';
import { evaluate, type Sampled } from '../fields/evaluate.ts';
import { evaluateRows, type SiteRows } from '../fields/rows.ts';
import { emptySites, setRow, type Station } from '../fields/sites.ts';
import { sitesAt, stationAt, stationAtKm } from '../fields/stations.ts';
import { completeField } from './outputs.ts';
import type { Place } from './overview.ts';
import type { SolvedStudy } from './run.ts';
import { patchOutline } from './sources.ts';
import type * as ask from './samples.ts';

export type Sampleable = Pick<SolvedStudy, 'prepared'> & Partial<SolvedStudy>;

export const sampledOf = ({ prepared, solution, uniform }: Sampleable): Sampled => ({
  moduli: prepared.moduli,
  solution,
  uniform,
});

const complete = ({ prepared }: Sampleable, fields: readonly FieldSpec[]): FieldSpec[] =>
  fields.map((field) => completeField(prepared.study, field));

function sampleRows(solved: Sampleable, fields: FieldSpec[], rows: SiteRows, count: number): ask.Samples {
  const values = evaluateRows(sampledOf(solved), complete(solved, fields), rows, 0, count);
  return { fields: fields.map(describeField), values };
}

export function samplePoints(solved: Sampleable, { fields, points }: ask.PointsRequest): ask.Samples<Float64Array> {
  const values = evaluate(sampledOf(solved), complete(solved, fields), sitesAt(solved.prepared.frame, points));
  return { fields: fields.map(describeField), values };
}

export function sampleRaster(solved: Sampleable, request: ask.RasterRequest): ask.Samples {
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

export function sampleBox(solved: Sampleable, { fields, eastKm, northKm, depthKm, size }: ask.BoxRequest): ask.Samples {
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

/** A straight line in the frame, which near the source is a great circle. */
export interface Line {
  start: Vec3;
  /** Of length 1. */
  direction: Vec3;
  lengthKm: number;
  stationAt: (distanceKm: number) => Station;
}

export function lineBetween(frame: Frame, from: Place, to: Place): Line {
  const [start, end] = [from, to].map(([lon, lat]): Vec3 => {
    const [x, y] = stationAt(frame, lon, lat);
    return [x, y, 0];
  });
  const lengthKm = norm(difference(end, start));
  if (!(lengthKm > 0))
    throw new InputError(`A profile needs two different places, not ${from.join()} and ${to.join()}.`);
  const direction = along([0, 0, 0], 1 / lengthKm, difference(end, start));
  return {
    start,
    direction,
    lengthKm,
    stationAt: (km) => stationAtKm(frame, start[0] + km * direction[0], start[1] + km * direction[1]),
  };
}

export function sampleProfile(
  solved: SolvedStudy,
  { fields, from, to, count }: ask.ProfileRequest,
): ask.ProfileSamples {
  const { frame } = solved.prepared;
  const { direction, lengthKm, stationAt: at } = lineBetween(frame, from, to);
  const stepKm = lengthKm / (count - 1);
  const sites = emptySites(count);
  setRow(sites, 0, count, 0, (i) => at(i * stepKm));
  const [east, north, , ...values] = evaluate(sampledOf(solved), complete(solved, [...DISPLACEMENT, ...fields]), sites);
  const toward = (x: number, y: number): Float32Array =>
    Float32Array.from(east, (_, i) => {
      const [c, s] = [sites.north[2 * i], sites.north[2 * i + 1]];
      return north[i] * (c * x + s * y) + east[i] * (c * y - s * x);
    });
  return {
    fields: fields.map(describeField),
    values: values.map((field) => Float32Array.from(field)),
    distanceKm: Float64Array.from(east, (_, i) => i * stepKm),
    places: Array.from(east, (_, i) => frame.toLonLat(sites.xyz[3 * i], sites.xyz[3 * i + 1])),
    alongM: toward(direction[0], direction[1]),
    acrossM: toward(direction[1], -direction[0]),
  };
}

function cutsOf(
  dislocations: readonly Dislocation[],
  { start, direction, lengthKm }: Line,
): ask.SectionSamples['cuts'] {
  const aside = ([x, y]: Vec3): number => (y - start[1]) * direction[0] - (x - start[0]) * direction[1];
  const onward = ([x, y]: Vec3): number => (x - start[0]) * direction[0] + (y - start[1]) * direction[1];
  return dislocations.flatMap(({ vertices, jump }) => {
    const ends = vertices.flatMap((a, i): [number, number][] => {
      const b = vertices[(i + 1) % vertices.length];
      if (aside(a) > 0 === aside(b) > 0) return [];
      const crossing = along(a, aside(a) / (aside(a) - aside(b)), difference(b, a));
      return [[onward(crossing), crossing[2]]];
    });
    const seen = ends.length === 2 && ends.some(([km]) => km >= 0) && ends.some(([km]) => km <= lengthKm);
    return seen ? [{ from: ends[0], to: ends[1], slipM: norm(jump) }] : [];
  });
}

export function sampleSection(solved: Sampleable, request: ask.SectionRequest): ask.SectionSamples {
  const { fields, from, to, maxDepthKm, size } = request;
  const [width, height] = size;
  const line = lineBetween(solved.prepared.frame, from, to);
  const setRowAt: SiteRows['setRowAt'] = (sites, first, row) =>
    setRow(sites, first, width, ((row + 0.5) / height) * maxDepthKm, (i) =>
      line.stationAt(((i + 0.5) / width) * line.lengthKm),
    );
  return {
    ...sampleRows(solved, fields, { width, setRowAt }, height),
    lengthKm: line.lengthKm,
    cuts: cutsOf(solved.prepared.dislocations, line),
  };
}

export function sampleReceivers(solved: SolvedStudy): ask.ReceiverSet[] {
  const { frame, receivers, study } = solved.prepared;
  return receivers.map(({ name, patches, numbers, rakeDeg: given, sites }) => {
    const components = evaluate(sampledOf(solved), STRESS, sites);
    const resolved = patches.map((placed, i) => {
      const rakeDeg = given ?? placed.patch.rakeDeg;
      const northDeg = Math.atan2(sites.north[2 * i + 1], sites.north[2 * i]) / RADIANS;
      const slip = slipVector(placed, { slipM: 1, rakeDeg, openingM: 0 });
      const plane = { normal: vectorToEnu(placed.normal, northDeg), slip: vectorToEnu(slip, northDeg) };
      const stress = components.map((values) => values[i]);
      return {
        ...patchOutline(placed, frame),
        number: numbers[i],
        rakeDeg,
        shearMPa: shearStress(stress, plane),
        normalMPa: normalStress(stress, plane),
        coulombMPa: coulombStress(stress, plane, study.coulomb.friction),
      };
    });
    return { name, patches: resolved };
  });
}

export function meshBoxes({ solution }: SolvedStudy): ask.MeshBoxKm[] {
  return solution.boxes().map(({ level, lower, upper, cells }) => ({
    level,
    eastKm: [lower[1], upper[1]],
    northKm: [lower[0], upper[0]],
    depthKm: [lower[2], upper[2]],
    cells: [cells[1], cells[0], cells[2]],
  }));
}
