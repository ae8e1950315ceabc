/** Fields along a line on the map, and on the vertical section below it. */
import type { Dislocation } from '../amr/index.ts';
import type { Place } from '../base/extent.ts';
import { describeField, DISPLACEMENT } from '../base/fields.ts';
import { InputError } from '../base/input-error.ts';
import { along, difference, norm, type Vec3 } from '../base/vector.ts';
import type { Frame } from '../earth/frame.ts';
import { evaluate } from '../fields/evaluate.ts';
import type { SiteRows } from '../fields/rows.ts';
import { emptySites, setRow, type Station } from '../fields/sites.ts';
import { stationAt, stationAtKm } from '../fields/stations.ts';
import type { SolvedStudy } from '../study/resolution.ts';
import type { SampleRequest } from './requests.ts';
import { completeFields, sampledOf, sampleRows, type Sampleable, type Samples } from './sample-fields.ts';

export interface ProfileSamples extends Samples {
  distanceKm: Float64Array;
  places: Place[];
  /** Horizontal displacement toward the end of the line, and toward its left. */
  alongM: Float32Array;
  acrossM: Float32Array;
}

export interface SectionSamples extends Samples {
  lengthKm: number;
  /** Where slipping patches cut the section. Each end is a distance and a depth in km. */
  cuts: { from: [number, number]; to: [number, number]; slipM: number }[];
}

/** A straight line in the frame, which near the source is a great circle. */
export interface FrameLine {
  start: Vec3;
  /** Of length 1. */
  direction: Vec3;
  lengthKm: number;
  stationAt: (distanceKm: number) => Station;
}

export function lineBetween(frame: Frame, from: Place, to: Place): FrameLine {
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
  { fields, from, to, count }: SampleRequest<'profile'>,
): ProfileSamples {
  const { frame } = solved.prepared;
  const { direction, lengthKm, stationAt: at } = lineBetween(frame, from, to);
  const stepKm = lengthKm / (count - 1);
  const sites = emptySites(count);
  setRow(sites, 0, count, 0, (i) => at(i * stepKm));
  const [east, north, , ...values] = evaluate(
    sampledOf(solved),
    completeFields(solved, [...DISPLACEMENT, ...fields]),
    sites,
  );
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
  { start, direction, lengthKm }: FrameLine,
): SectionSamples['cuts'] {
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

export function sampleSection(solved: Sampleable, request: SampleRequest<'section'>): SectionSamples {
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
    cuts: cutsOf(solved.prepared.loads.dislocations, line),
  };
}
