/** Where the solver must be accurate, so that everything a study shows or writes is. */
import { pointsOf, type Target } from '../amr/index.ts';
import type { Place } from '../base/extent.ts';
import { isMediumField, needsStress } from '../base/fields.ts';
import { InputError } from '../base/input-error.ts';
import type { Vec3 } from '../base/vector.ts';
import { checkedExtent } from './extent.ts';
import { mapOutline } from './map-grid.ts';
import { coulombFields, fieldsOf, outputsOf } from './outputs.ts';
import { pointsToExport, type PreparedStudy } from './prepared.ts';
import type { ProfileLine, Subject } from './study.ts';

/** A circle on the surface, in the solver's x and y. */
export interface Circle {
  centre: readonly [number, number];
  radiusKm: number;
}

/** Room for the default map's edges to move out to whole pixels, in any projection. */
const MAP_MARGIN = 1.25;

/**
 * The part of a plane that a `plane` target stands for: the default map, with a margin. The solver sets its walls by
 * the faults and the targets' points, so whatever lies farther out must be given to it as a point.
 */
export function nearField({ overview }: PreparedStudy): Circle {
  const [[south, north], [west, east]] = [overview.box!.northKm, overview.box!.eastKm];
  return {
    centre: [(south + north) / 2, (west + east) / 2],
    radiusKm: (MAP_MARGIN * Math.hypot(north - south, east - west)) / 2,
  };
}

export const kmFromCentre = ({ centre }: Circle, [x, y]: readonly number[]): number =>
  Math.hypot(x - centre[0], y - centre[1]);

function atPoints(points: Vec3[], stress: boolean): Target[] {
  const xyz = new Float64Array(3 * points.length);
  points.forEach((point, n) => xyz.set(point, 3 * n));
  return points.length ? [{ kind: 'points', xyz, stress }] : [];
}

export const samePoints = (a: Float64Array, b: Float64Array): boolean =>
  a.length === b.length && a.every((value, n) => value === b[n]);

function samePlace(a: Target, b: Target): boolean {
  if (a.kind === 'points' || b.kind === 'points')
    return a.kind === 'points' && b.kind === 'points' && samePoints(a.xyz, b.xyz);
  return JSON.stringify({ ...a, stress: undefined }) === JSON.stringify({ ...b, stress: undefined });
}

/** A table of points has stress columns by default. At the surface they refine the mesh only if `stress` says so. */
function pointTargets(xyz: Float64Array, stress: boolean, stressBelow: boolean): Target[] {
  const points = pointsOf(xyz);
  const [atSurface, below] = [points.filter(([, , z]) => z <= 0), points.filter(([, , z]) => z > 0)];
  return [...atPoints(atSurface, stress), ...atPoints(below, stressBelow)];
}

/** The farthest of these points, if it lies outside the near field. */
function farthestBeyond(prepared: PreparedStudy, points: Vec3[]): Vec3[] {
  const near = nearField(prepared);
  const far = points.filter((point) => kmFromCentre(near, point) > near.radiusKm);
  return far.length ? [far.reduce((a, b) => (kmFromCentre(near, b) > kmFromCentre(near, a) ? b : a))] : [];
}

/** A horizontal plane, out to these places. */
function planeTargets(prepared: PreparedStudy, z: number, stress: boolean, edge: readonly Place[]): Target[] {
  const points = edge.map((place): Vec3 => [...prepared.frame.toLocal(...place), z]);
  return [{ kind: 'plane', z, stress }, ...atPoints(farthestBeyond(prepared, points), false)];
}

/** The map already resolves the surface, so observations only set how far out. This many are enough for that. */
const OBSERVED_POINTS = 2000;

function observedPoints(prepared: PreparedStudy, index: number): Vec3[] {
  const points = pointsOf(prepared.observations[index]?.sites.xyz ?? new Float64Array()).filter(
    ([x]) => !Number.isNaN(x),
  );
  const step = Math.ceil(points.length / OBSERVED_POINTS);
  return step > 1 ? [...points.filter((_, n) => n % step === 0), ...farthestBeyond(prepared, points)] : points;
}

/** The edge of the area that the user chose. Empty for one that cannot be mapped, since its export reports that. */
async function chosenEdge(prepared: PreparedStudy, subject: Subject): Promise<Place[]> {
  try {
    if (subject.kind === 'map') return await mapOutline(prepared, subject);
    if (subject.kind !== 'volume' || !subject.extent) return [];
    const [west, south, east, north] = checkedExtent(subject.extent, prepared.frame.origin !== undefined);
    return [west, east].flatMap((x) => [south, north].map((y): Place => [x, y]));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

export const sectionDepthKm = ({ overview }: PreparedStudy, line: ProfileLine): number =>
  line.maxDepthKm ?? overview.box!.depthKm[1];

/** What one export, or one view in the window, asks of the solver. */
export async function targetsOfSubject(prepared: PreparedStudy, subject: Subject): Promise<Target[]> {
  const { study, frame, overview } = prepared;
  const fields = fieldsOf(study, subject);
  const stress = needsStress(fields);
  // A profile has columns of displacement whatever its fields.
  if (fields.length && fields.every(({ name }) => isMediumField(name)) && subject.kind !== 'profile') return [];
  switch (subject.kind) {
    case 'map':
      return planeTargets(prepared, subject.depthKm ?? 0, stress, await chosenEdge(prepared, subject));
    case 'points': {
      const points = await pointsToExport(prepared, subject.file);
      const asked = subject.fields ? stress : coulombFields(study).length > 0;
      return points ? pointTargets(points.sites.xyz, asked, stress) : [];
    }
    case 'profile':
      return planeTargets(prepared, 0, stress, [subject.line.from, subject.line.to]);
    case 'section': {
      const [from, to] = [frame.toLocal(...subject.line.from), frame.toLocal(...subject.line.to)];
      return [{ kind: 'section', from, to, zMax: sectionDepthKm(prepared, subject.line), stress }];
    }
    case 'receivers':
      return prepared.receivers.flatMap(({ sites }) => pointTargets(sites.xyz, true, true));
    case 'observations':
      return atPoints(observedPoints(prepared, subject.index), false);
    case 'volume':
    case 'mesh': {
      // The solver takes no volume as a target. The surface and a plane at the faults' median depth stand in for one.
      const depths = prepared.loads.dislocations.map(({ vertices }) => vertices[0][2]).sort((a, b) => a - b);
      const middle = depths[depths.length >> 1] || overview.box!.depthKm[1] / 4;
      const surface = planeTargets(prepared, 0, false, await chosenEdge(prepared, subject));
      return [...surface, { kind: 'plane', z: middle, stress: false }];
    }
    case 'faults':
      return [];
  }
}

/**
 * All that a study asks of the solver. It follows from the study alone, so that the window and the command line
 * solve on the same mesh. Each place is there once, with stress if anything asks for it there.
 */
export async function targetsOf(prepared: PreparedStudy): Promise<Target[]> {
  const targets: Target[] = [];
  for (const spec of outputsOf(prepared)) {
    for (const target of await targetsOfSubject(prepared, spec)) {
      const known = targets.findIndex((other) => samePlace(other, target));
      if (known < 0) targets.push(target);
      else if (!targets[known].stress) targets[known] = target;
    }
  }
  // With nothing to write but the medium or the faults, there is still a solution to show.
  return targets.length ? targets : [{ kind: 'plane', z: 0, stress: false }];
}
