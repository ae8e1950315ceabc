/** What every slip reader holds its patches to. */
import { RADIANS, wrapLongitude } from '../../base/angles.ts';
import { median } from '../../base/extent.ts';
import { InputError, type InputPlace } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { EARTH_RADIUS_KM } from '../../earth/frame.ts';
import type { Patch, Position, RectanglePatch, SlipModel } from '../../earth/slip-model.ts';
import { checkCount, LIMITS } from '../limits.ts';
import type { TextFile } from '../text/decode.ts';
import type { Table } from '../text/table.ts';

/** What a reader finds. The name defaults to the file's. */
export type SlipContent = Omit<SlipModel, 'format' | 'name'> & { name?: string };

type SlipCoordinates = SlipModel['coordinates'];

function checkRange(value: number, low: number, high: number, what: string, unit: string, place: InputPlace): void {
  if (value >= low && value <= high) return;
  const reason = `The ${what} is ${value} ${unit}, outside ${low} to ${high}. Check the units and the order of the columns.`;
  throw new InputError(reason, place);
}

export function checkPosition([x, y, depthKm]: Position, coordinates: SlipCoordinates, place: InputPlace): void {
  if (coordinates === 'geographic') {
    checkRange(x, -360, 360, 'longitude', 'degrees', place);
    checkRange(y, -90, 90, 'latitude', 'degrees', place);
  } else {
    checkRange(x, -40000, 40000, 'east position', 'km', place);
    checkRange(y, -40000, 40000, 'north position', 'km', place);
  }
  checkRange(depthKm, -1000, 1000, 'depth', 'km', place);
}

export function checked<P extends Patch>(patch: P, coordinates: SlipCoordinates, place: InputPlace): P {
  checkRange(patch.slipM, -1e4, 1e4, 'slip', 'm', place);
  checkRange(patch.openingM, -1e4, 1e4, 'opening', 'm', place);
  checkRange(patch.rakeDeg, -720, 720, 'rake', 'degrees', place);
  if (patch.shape === 'triangle') {
    for (const vertex of patch.vertices) checkPosition(vertex, coordinates, place);
  } else {
    checkPosition(patch.position, coordinates, place);
    checkRange(patch.lengthKm, 0, 10000, 'length', 'km', place);
    checkRange(patch.widthKm, 0, 10000, 'width', 'km', place);
    checkRange(patch.strikeDeg, -720, 720, 'strike', 'degrees', place);
    checkRange(patch.dipDeg, 0, 180, 'dip', 'degrees', place);
  }
  return patch;
}

export const checkPatchCount = (count: number, place: InputPlace): void =>
  checkCount(count, LIMITS.patches, 'patches', place);

/** Too few rows means a file cut short. Too many is the file contradicting itself, for which this gives a warning. */
export function checkStatedCount(
  found: number,
  stated: number | undefined,
  what: string,
  place: InputPlace,
): Message[] {
  if (stated === undefined || found === stated) return [];
  if (found < stated)
    throw new InputError(`Found ${found} of the ${stated} ${what} that the file states. It may be cut short.`, place);
  return [{ cause: `The file states ${stated} ${what} but holds ${found}. All are read.` }];
}

/** A last row with fewer cells than the one before was cut off, even if it holds all that is needed. */
export function checkLastRow({ file, rows }: Table): void {
  const [before, last] = [rows.at(-2), rows.at(-1)];
  if (before && last && last.cells.length < before.cells.length)
    throw new InputError(
      `The last row has ${last.cells.length} of ${before.cells.length} values. The file may be cut short.`,
      { file, line: last.line },
    );
}

/** A file that a program wrote to a fixed number of decimals, and that stops with fewer, was cut within its last number. */
export function checkLastNumber({ file, lines, unended }: TextFile): void {
  const decimals = lines
    .slice(-6)
    .map(({ text }) => /[.,](\d*)$|[\s-]\d+$/.exec(text.trimEnd().slice(-40)))
    .map((match) => match && (match[1]?.length ?? 0));
  const [last, usual] = [decimals.pop(), decimals[0]];
  const fixed =
    decimals.length === 5 &&
    decimals.every((count) => count === usual) &&
    lines.slice(-6).every(({ text }) => /\s\s/.test(text));
  if (unended && fixed && typeof last === 'number' && usual && last < usual)
    throw new InputError(
      'The last number has fewer digits than those above it, and no line end. The file may be cut short.',
      { file, line: lines.length },
    );
}

/** Whether each patch of a regular grid has a neighbour one length away along strike, as it must to form a plane. */
export function tilesPlane(patches: readonly RectanglePatch[]): boolean {
  const stride = Math.ceil(patches.length / 20);
  const sample = patches.filter((_, i) => i % stride === 0);
  const misfits = sample.flatMap((patch) => {
    const { position, strikeDeg, lengthKm } = patch;
    const [c, s] = [Math.cos(strikeDeg * RADIANS), Math.sin(strikeDeg * RADIANS)];
    const level = patches.filter((other) => other !== patch && other.position[2] === position[2]);
    const apartKm = level.reduce((least, { position: [lon, lat] }) => {
      const north = (lat - position[1]) * RADIANS * EARTH_RADIUS_KM;
      const east = wrapLongitude(lon - position[0]) * RADIANS * EARTH_RADIUS_KM * Math.cos(lat * RADIANS);
      return Math.min(least, Math.hypot(Math.abs(north * c + east * s) - lengthKm, east * c - north * s));
    }, Infinity);
    // Positions may be rounded to 0.001 degrees.
    return level.length ? [(apartKm - 0.15) / lengthKm] : [];
  });
  return misfits.length < Math.max(3, sample.length / 2) || median(misfits) < 0.25;
}
