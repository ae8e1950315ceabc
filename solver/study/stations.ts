/** The places at which a study asks for values: its points, its observations and its receiver faults. */
import { wrapLongitude } from '../base/angles.ts';
import { InputError } from '../base/input-error.ts';
import { about, type Message } from '../base/message.ts';
import { meanPoint } from '../base/vector.ts';
import type { Frame } from '../earth/frame.ts';
import type { Observations } from '../earth/observations.ts';
import { slips, type PlacedPatch } from '../earth/patch.ts';
import { placeModel, withOrigin, type PlacedModel } from '../earth/place.ts';
import { emptySites, setSite, type Sites } from '../fields/sites.ts';
import { sitesAt, stationAt, stationAtKm } from '../fields/stations.ts';
import type { InputFile } from '../files/input-file.ts';
import { cachedRead } from '../files/read-cache.ts';
import { readPoints, type PointTable } from '../formats/point-table.ts';
import { readFaults } from '../formats/slip/read-slip-model.ts';
import { originOf, type Study } from './study.ts';

export interface PlacedPoints extends PointTable {
  sites: Sites;
}

export const readPointFile = (file: InputFile): Promise<PointTable> =>
  cachedRead('points', [file], () => readPoints(file.path, file.options));

/** A flat Earth has no place for a point this far from its centre. It would only make the mesh coarse. */
const REACH_KM = 6000;

function sitesInReach(frame: Frame, places: readonly (readonly [number, number, number?])[]): Sites {
  const sites = sitesAt(frame, places);
  places.forEach((_, i) => {
    if (!(Math.hypot(sites.xyz[3 * i], sites.xyz[3 * i + 1]) <= REACH_KM))
      setSite(sites, i, stationAt(frame, NaN, NaN), 0);
  });
  return sites;
}

export function placePoints(table: PointTable, frame: Frame): PlacedPoints {
  const { file, coordinates, positions } = table;
  if (coordinates === 'geographic') {
    if (frame.origin) return { ...table, sites: sitesInReach(frame, positions) };
    const reason = 'The points are in longitude and latitude, so the model needs an origin.';
    throw new InputError(reason, { file, setting: 'origin' });
  }
  const sites = emptySites(positions.length);
  positions.forEach(([east, north, depth], i) => setSite(sites, i, stationAtKm(frame, north, east), depth));
  return { ...table, sites };
}

export interface PlacedObservations {
  name: string;
  /** With longitudes within 180 degrees of the origin. */
  data: Observations;
  sites: Sites;
}

export async function prepareObservations(study: Study, frame: Frame): Promise<PlacedObservations[]> {
  const sets: PlacedObservations[] = [];
  for (const { name, file } of study.observations) {
    const { origin } = frame;
    if (!origin)
      throw new InputError('Observations need a model with an origin.', { file: file.path, setting: 'origin' });
    const { readObservations } = await import('../formats/observations/read-observations.ts');
    const read = await cachedRead('observations', [file], () => readObservations(file.path, file.options ?? {}));
    const rows = read.rows.map((row) => ({ ...row, lon: wrapLongitude(row.lon, origin[0]) }));
    const places = rows.map(({ lon, lat }) => [lon, lat] as const);
    sets.push({ name: name ?? read.name, data: { ...read, rows } as Observations, sites: sitesInReach(frame, places) });
  }
  return sets;
}

/** Faults on which the stress change is resolved. */
export interface Receivers {
  name: string;
  patches: PlacedPatch[];
  /** Each patch's place in its file, from 1. */
  numbers: number[];
  /** In place of each patch's own. */
  rakeDeg?: number;
  /** The middle of each patch's buried part. */
  sites: Sites;
  warnings: Message[];
}

function receiversOn(
  { model: { name }, patches: inFile }: PlacedModel,
  chosen: (patch: PlacedPatch) => boolean,
  rakeDeg: number | undefined,
  frame: Frame,
): Receivers {
  const all = inFile.filter(chosen);
  const numbers = inFile.flatMap((patch, i) => (chosen(patch) && patch.buried.length ? [i + 1] : []));
  const patches = numbers.map((number) => inFile[number - 1]);
  const sites = emptySites(patches.length);
  patches.forEach(({ buried }, i) => {
    const [x, y, z] = meanPoint(buried);
    setSite(sites, i, stationAtKm(frame, x, y), z);
  });
  const warnings: Message[] = [];
  if (patches.length < all.length) {
    warnings.push({
      cause: `${name}: ${all.length - patches.length} receivers have no area below the ground and are left out.`,
    });
  }
  if (rakeDeg === undefined && patches.length && patches.every(({ patch }) => !slips(patch) && patch.rakeDeg === 0)) {
    warnings.push({
      cause: `${name}: every receiver has rake 0, left-lateral. If the file gives none, set one.`,
      setting: 'receiverRake',
    });
  }
  return { name, patches, numbers, rakeDeg, sites, warnings };
}

/** The rows without slip of each Coulomb file among the sources, then each receiver file. */
export async function prepareReceivers(study: Study, sources: PlacedModel[], frame: Frame): Promise<Receivers[]> {
  const idle = ({ patch }: PlacedPatch): boolean => !slips(patch);
  const sets = sources
    .filter(({ model, patches }) => model.coulomb && patches.some(idle))
    .map((source) => receiversOn(source, idle, study.coulomb.receiverRakeDeg, frame));
  for (const { name, file, rakeDeg = study.coulomb.receiverRakeDeg } of study.coulomb.receiverFaults) {
    const read = await cachedRead('faults', [file], () => readFaults(file.path, file.options));
    const model = withOrigin(read, originOf(study));
    const set = receiversOn(placeModel({ ...model, name: name ?? model.name }, frame), () => true, rakeDeg, frame);
    sets.push({ ...set, warnings: [...read.warnings.map((warning) => about(set.name, warning)), ...set.warnings] });
  }
  return sets;
}
