/** From slip models to the solver's dislocations. */
import type { Dislocation } from '../amr/index.ts';
import { InputError } from '../base/input-error.ts';
import type { Message } from '../base/message.ts';
import { rounded } from '../base/number-text.ts';
import { PA_PER_GPA } from '../base/units.ts';
import { along, meanPoint, type Vec3 } from '../base/vector.ts';
import { utmDefinition, type LonLat } from './crs.ts';
import { frameAround, geographicFrame, gridFrame, UNPLACED_FRAME, type Frame } from './frame.ts';
import { DEFAULT_RIGIDITY_GPA, potencyM3, sum } from './moment.ts';
import { overlapWarning } from './overlap.ts';
import { dislocationOf, placePatch, slips, type PlacedPatch, type Placement } from './patch.ts';
import type { Patch, Position, SlipModel } from './slip-model.ts';

export interface PlacedModel {
  model: SlipModel;
  /** One for each of the model's patches, in order, whether it slips or not. */
  patches: PlacedPatch[];
  /** Those that slip and lie in the ground. `patchIndex` says which patch each came from. */
  dislocations: (Dislocation & { patchIndex: number })[];
  /** About the placing. The model's own are not repeated. */
  warnings: Message[];
}

/** Beyond this from the centre of the frame, the projection's scale is wrong by more than 2.5%. */
export const FLAT_EARTH_KM = 2000;

/** Puts a local model's zero at `origin`, in place of any that its file gives. Other models are left as they are. */
export function withOrigin(model: SlipModel, origin: LonLat | undefined): SlipModel {
  return origin && model.coordinates === 'local' ? { ...model, origin } : model;
}

const isUnplaced = (model: SlipModel): boolean => model.coordinates === 'local' && !model.origin;

/** The frame in which a local model's own coordinates are north and east. */
function ownFrame({ origin, axesCrs }: SlipModel): Frame {
  if (!origin) return UNPLACED_FRAME;
  if (!axesCrs) return geographicFrame(origin);
  return gridFrame(origin, axesCrs === 'utm' ? utmDefinition(origin) : axesCrs);
}

const positionsOf = (patch: Patch): readonly Position[] =>
  patch.shape === 'rectangle' ? [patch.position] : patch.vertices;

/** The frame to solve these models in: the first local model's own axes, or else one centred on what slips. */
export function frameFor(models: readonly SlipModel[]): Frame {
  const unplaced = models.find(isUnplaced);
  if (unplaced && !models.every(isUnplaced)) throw needsOrigin(unplaced);
  const local = models.find(({ coordinates }) => coordinates === 'local');
  if (local) return ownFrame(local);
  const all = models.flatMap(({ patches }) => patches);
  const patches = all.some(slips) ? all.filter(slips) : all;
  return patches.length ? frameAround(patches.flatMap(positionsOf)) : UNPLACED_FRAME;
}

function needsOrigin({ name }: SlipModel): InputError {
  return new InputError(`${name} is in local kilometres and other inputs have a place on Earth. Give its origin.`, {
    setting: 'origin',
  });
}

function placementOf(model: SlipModel, frame: Frame): Placement {
  if (model.coordinates === 'geographic') {
    if (!frame.origin)
      throw new InputError(`${model.name} has a place on Earth, but the source has none. Give its origin.`, {
        setting: 'origin',
      });
    return {
      point: ([lon, lat, depthKm]) => [...frame.toLocal(lon, lat), depthKm],
      turnDeg: ([lon, lat]) => frame.trueNorthDeg(lon, lat),
    };
  }
  const own = ownFrame(model);
  if (own.description === frame.description || !frame.origin)
    return { point: ([eastKm, northKm, depthKm]) => [northKm, eastKm, depthKm], turnDeg: () => 0 };
  if (!own.origin) throw needsOrigin(model);
  return {
    point: ([eastKm, northKm, depthKm]) => [...frame.toLocal(...own.toLonLat(northKm, eastKm)), depthKm],
    turnDeg: ([eastKm, northKm]) => {
      const place = own.toLonLat(northKm, eastKm);
      return frame.trueNorthDeg(...place) - own.trueNorthDeg(...place);
    },
  };
}

const NORTH_ASSUMED =
  'The north axis is taken as true north at the origin. If the file holds UTM offsets, as many do, give the option crs=utm.';

export function placeModel(model: SlipModel, frame: Frame): PlacedModel {
  const placement = placementOf(model, frame);
  const patches = model.patches.map((patch) => placePatch(patch, placement));
  if (patches.some(({ centre }) => !centre.every(Number.isFinite)))
    throw new InputError(`${model.name} reaches round the Earth, and cannot be laid on a flat one.`);
  const dislocations = patches.flatMap((placed, patchIndex) => {
    const dislocation = slips(placed.patch) && dislocationOf(placed);
    return dislocation ? [{ vertices: dislocation.vertices, jump: dislocation.jump, patchIndex }] : [];
  });
  const far =
    model.coordinates === 'geographic' &&
    dislocations.some(({ vertices: [[x, y]] }) => Math.hypot(x, y) > FLAT_EARTH_KM);
  const warnings = [...degenerateWarning(patches), ...surfaceWarning(patches), ...overlapWarning(patches)];
  if (far)
    warnings.push({
      cause: `Some patches are over ${FLAT_EARTH_KM} km from the centre, too far for a flat Earth to be accurate.`,
    });
  if (model.format === 'flt' && model.origin && !model.axesCrs) warnings.push({ cause: NORTH_ASSUMED });
  return { model, patches, dislocations, warnings };
}

const patchesAre = (count: number): string => (count === 1 ? '1 patch is' : `${count} patches are`);

function degenerateWarning(patches: PlacedPatch[]): Message[] {
  const count = patches.filter(({ areaKm2 }) => areaKm2 === 0).length;
  const first = patches.findIndex(({ areaKm2 }) => areaKm2 === 0) + 1;
  return count ? [{ cause: `${patchesAre(count)} skipped for having no area (the first is number ${first}).` }] : [];
}

function surfaceWarning(patches: PlacedPatch[]): Message[] {
  // A patch that was only slid onto the surface keeps 99.5% of its area.
  const cut = patches.filter(({ patch, areaKm2, buriedAreaKm2 }) => slips(patch) && buriedAreaKm2 < 0.995 * areaKm2);
  if (!cut.length) return [];
  const lostM3 = sum(cut.map((placed) => potencyM3(placed, placed.areaKm2 - placed.buriedAreaKm2)));
  const percent = (100 * lostM3) / sum(patches.map((placed) => potencyM3(placed, placed.areaKm2)));
  const heightKm = cut.reduce((most, { corners }) => Math.max(most, ...corners.map((corner) => -corner[2])), 0);
  const cause =
    `${patchesAre(cut.length)} cut at the surface, reaching up to ${rounded(heightKm, 2)} km above it. ` +
    `The moment lost is ${rounded(percent, 2)}% ` +
    `(${(lostM3 * DEFAULT_RIGIDITY_GPA * PA_PER_GPA).toPrecision(2)} N m at ${DEFAULT_RIGIDITY_GPA} GPa).`;
  return [{ cause }];
}

/** All that there is to solve for. With nothing, the user gets a message and not an empty map. */
export function requireDislocations(models: readonly PlacedModel[]): Dislocation[] {
  const dislocations = models.flatMap((placed) => placed.dislocations);
  if (dislocations.length) return dislocations;
  const patches = models.flatMap(({ model }) => model.patches);
  const names = models.map(({ model }) => model.name).join(', ');
  if (!patches.length) throw new InputError('There is nothing to solve: there are no fault patches.');
  if (patches.some(slips))
    throw new InputError(`There is nothing to solve: all that slips in ${names} is above the ground or has no area.`);
  const advice =
    patches[0].shape === 'triangle' ? ' Give a mesh its slip with the options slip=METRES and rake=DEGREES.' : '';
  throw new InputError(`There is nothing to solve: the slip is zero on every patch of ${names}.${advice}`);
}

/** A point of the solver's frame as longitude, latitude and depth; or east, north and depth in an unplaced frame. */
export const positionOf = ([x, y, z]: Vec3, frame: Frame): Position => [...frame.toLonLat(x, y), z];

/** For drawing: the part of a patch that is in the ground, or all of one that is not. */
export const outlineOf = ({ buried, corners }: PlacedPatch): Vec3[] => (buried.length ? buried : corners);

/** Patch centres weighted by slip times area, as the file places them. Unweighted if nothing slips. */
export function centroidOf(patches: readonly PlacedPatch[], centres = patches.map(({ centre }) => centre)): Vec3 {
  const weights = patches.map((placed) => potencyM3(placed, placed.areaKm2));
  const total = sum(weights);
  if (total === 0) return meanPoint(centres);
  return centres.reduce<Vec3>((mean, centre, i) => along(mean, weights[i] / total, centre), [0, 0, 0]);
}
