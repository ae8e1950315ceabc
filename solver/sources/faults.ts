/** What all sources that are slipping patches share: their loads, their outlines and their moment. */
import type { Dislocation, Moduli } from '../amr/index.ts';
import { M2_PER_KM2, PA_PER_GPA } from '../base/units.ts';
import { norm } from '../base/vector.ts';
import { pointsOfTriangle } from '../earth/coverage.ts';
import type { LonLat } from '../earth/crs.ts';
import type { Frame } from '../earth/frame.ts';
import { magnitudeOfMoment, momentOfMagnitude, sum } from '../earth/moment.ts';
import type { PlacedPatch } from '../earth/patch.ts';
import { outlineOf, placeModel, positionOf, withOrigin, type PlacedModel } from '../earth/place.ts';
import type { Patch, SlipModel } from '../earth/slip-model.ts';
import { sampleModuli } from '../fields/moduli.ts';
import type { PlacedSource, UnplacedSource } from './kind.ts';
import type { PatchOutline, SourceSize } from './overview.ts';

export function withSlipScaled(model: SlipModel, factor: number): SlipModel {
  const scaled = (patch: Patch): Patch => ({
    ...patch,
    slipM: factor * patch.slipM,
    openingM: factor * patch.openingM,
  });
  return { ...model, patches: model.patches.map(scaled) };
}

/** About this many points stand for the faults, so that one large patch feels every layer that it crosses. */
const RIGIDITY_POINTS = 2000;

function sizeFrom(potencyM3: number, momentNm: number): SourceSize {
  if (!(momentNm > 0)) return { potencyM3, momentNm };
  return { potencyM3, momentNm, mw: magnitudeOfMoment(momentNm), rigidityGPa: momentNm / potencyM3 / PA_PER_GPA };
}

/** The integral of rigidity times slip over the faults. */
export function sizeOf(dislocations: readonly Dislocation[], moduli: Moduli): SourceSize {
  const cuts = Math.ceil(Math.sqrt(RIGIDITY_POINTS / 2 / dislocations.length));
  let [potencyM3, momentNm] = [0, 0];
  for (const { vertices, jump } of dislocations) {
    for (let k = 2; k < vertices.length; k++) {
      const { points, areaKm2 } = pointsOfTriangle(vertices[0], vertices[k - 1], vertices[k], cuts);
      const pairs = sampleModuli(moduli, Float64Array.from(points.flat()));
      const muGPa = sum(points.map((_, i) => pairs[2 * i + 1])) / points.length;
      potencyM3 += norm(jump) * areaKm2 * M2_PER_KM2;
      momentNm += norm(jump) * areaKm2 * M2_PER_KM2 * muGPa * PA_PER_GPA;
    }
  }
  return sizeFrom(potencyM3, momentNm);
}

export const totalSize = (sizes: readonly SourceSize[]): SourceSize =>
  sizeFrom(sum(sizes.map(({ potencyM3 }) => potencyM3)), sum(sizes.map(({ momentNm }) => momentNm)));

export function patchOutline(placed: PlacedPatch, frame: Frame): PatchOutline {
  const corners = outlineOf(placed);
  const { rakeDeg, slipM, openingM } = placed.patch;
  return {
    corners: corners.map((corner) => positionOf(corner, frame)),
    cornersKm: corners.map(([north, east, depth]) => [east, north, depth]),
    strikeDeg: placed.strikeDeg,
    dipDeg: placed.dipDeg,
    rakeDeg,
    slipM,
    openingM,
  };
}

export const statedMagnitude = ({ statedMw, statedMomentNm }: SlipModel): number | undefined =>
  statedMw ?? (statedMomentNm ? magnitudeOfMoment(statedMomentNm) : undefined);

function overviewOf(placed: PlacedModel, frame: Frame, moduli: Moduli): PlacedSource['overview'] {
  const { name, format, medium, coulomb, patches, warnings } = placed.model;
  return {
    name,
    format,
    patches: placed.patches.map((patch) => patchOutline(patch, frame)),
    maxSlipM: patches.reduce((most, { slipM }) => Math.max(most, Math.abs(slipM)), 0),
    ...sizeOf(placed.dislocations, moduli),
    statedMw: statedMagnitude(placed.model),
    hasOwnMedium: medium !== undefined,
    regionalAxes: coulomb?.regionalAxes,
    warnings: [...warnings, ...placed.warnings],
  };
}

/** With `mw`, the slip is scaled to give that magnitude with the rigidity of the medium in which it is placed. */
export function faultSource(given: SlipModel, origin: LonLat | undefined, mw?: number): UnplacedSource {
  const slipModel = withOrigin(given, origin);
  return {
    slipModel,
    place(frame, moduli) {
      let faults = placeModel(slipModel, frame);
      if (mw !== undefined) {
        const factor = momentOfMagnitude(mw) / sizeOf(faults.dislocations, moduli).momentNm;
        faults = placeModel(withSlipScaled(slipModel, factor), frame);
      }
      return { faults, loads: { dislocations: faults.dislocations }, overview: overviewOf(faults, frame, moduli) };
    },
  };
}
