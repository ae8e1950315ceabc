/** From the sources of a study to slip models, and from placed models to what a user is told of them. */
import type { Dislocation, Moduli } from '../amr/index.ts';
import type { Warning } from '../base/message.ts';
import { norm } from '../base/vector.ts';
import { pointsOfTriangle } from '../earth/coverage.ts';
import type { Frame } from '../earth/frame.ts';
import { magnitudeOfMoment, sum } from '../earth/moment.ts';
import type { PlacedPatch } from '../earth/patch.ts';
import { outlineOf, positionOf, type PlacedModel } from '../earth/place.ts';
import type { SlipModel } from '../earth/slip-model.ts';
import { traceToSlipModel } from '../earth/trace-source.ts';
import { sampleModuli } from '../fields/moduli.ts';
import { readSlipModel } from '../formats/slip/read-slip-model.ts';
import type { PatchOutline, Size, SourceOverview } from './overview.ts';
import { cachedRead } from './read-cache.ts';
import type { InputFile, Source } from './study.ts';

export const readFaultFile = (file: InputFile): Promise<SlipModel> =>
  cachedRead('slip', [file], () => readSlipModel(file.path, file.options ?? {}));

export function withSlipScaled(model: SlipModel, factor: number): SlipModel {
  const patches = model.patches.map((patch) => ({
    ...patch,
    slipM: factor * patch.slipM,
    openingM: factor * patch.openingM,
  }));
  return { ...model, patches };
}

/** A trace's magnitude is met with a nominal rigidity here, because the medium is not placed yet. */
export async function slipModelOf(source: Source): Promise<SlipModel> {
  if (source.kind === 'trace') return traceToSlipModel(source);
  if (source.kind === 'file') {
    const model = await readFaultFile(source.file);
    return { ...(source.slipScale ? withSlipScaled(model, source.slipScale) : model), name: source.name ?? model.name };
  }
  const { name = 'Rectangle', coordinates = 'geographic', position, anchor, lengthKm, widthKm } = source;
  const { strikeDeg, dipDeg, rakeDeg, slipM, openingM = 0 } = source;
  const patch = { position, anchor, lengthKm, widthKm, strikeDeg, dipDeg, rakeDeg, slipM, openingM };
  return { format: 'rectangle', name, coordinates, patches: [{ shape: 'rectangle', ...patch }], warnings: [] };
}

/** About this many points stand for the faults, so that one large patch feels every layer that it crosses. */
const RIGIDITY_POINTS = 2000;

function sizeFrom(potencyM3: number, momentNm: number): Size {
  if (!(momentNm > 0)) return { potencyM3, momentNm };
  return { potencyM3, momentNm, mw: magnitudeOfMoment(momentNm), rigidityGPa: momentNm / potencyM3 / 1e9 };
}

/** The integral of rigidity times slip over the faults. */
export function sizeOf(dislocations: readonly Dislocation[], moduli: Moduli): Size {
  const cuts = Math.ceil(Math.sqrt(RIGIDITY_POINTS / 2 / dislocations.length));
  let [potencyM3, momentNm] = [0, 0];
  for (const { vertices, jump } of dislocations) {
    for (let k = 2; k < vertices.length; k++) {
      const { points, areaKm2 } = pointsOfTriangle(vertices[0], vertices[k - 1], vertices[k], cuts);
      const pairs = sampleModuli(moduli, Float64Array.from(points.flat()));
      const muGPa = sum(points.map((_, i) => pairs[2 * i + 1])) / points.length;
      potencyM3 += norm(jump) * areaKm2 * 1e6;
      momentNm += norm(jump) * areaKm2 * 1e6 * muGPa * 1e9;
    }
  }
  return sizeFrom(potencyM3, momentNm);
}

export const totalSize = (sizes: readonly Size[]): Size =>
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

export function sourceOverview(
  placed: PlacedModel,
  index: number,
  frame: Frame,
  moduli: Moduli,
): SourceOverview<Warning> {
  const { name, format, statedMw, statedMomentNm, medium, coulomb, patches, warnings } = placed.model;
  return {
    index,
    name,
    format,
    patches: placed.patches.map((patch) => patchOutline(patch, frame)),
    maxSlipM: patches.reduce((most, { slipM }) => Math.max(most, Math.abs(slipM)), 0),
    ...sizeOf(placed.dislocations, moduli),
    statedMw: statedMw ?? (statedMomentNm ? magnitudeOfMoment(statedMomentNm) : undefined),
    hasOwnMedium: medium !== undefined,
    regionalAxes: coulomb?.regionalAxes,
    warnings: [...warnings, ...placed.warnings],
  };
}
