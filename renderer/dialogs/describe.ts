/** Sources and media in a few words. */
import { RADIANS } from '../../solver/base/angles.ts';
import type { Place } from '../../solver/base/extent.ts';
import { formatNumber } from '../../solver/base/number-text.ts';
import type { SourceSize } from '../../solver/sources/overview.ts';
import type { MediumOverview } from '../../solver/study/overview.ts';
import { offsetKm } from '../map/places.ts';

/** Mw depends on the rigidity, so that is given with it. */
export function describeSize({ mw, rigidityGPa }: SourceSize): string {
  if (mw === undefined) return 'No slip';
  return `${mw.toFixed(2)}${rigidityGPa ? `, with μ = ${formatNumber(rigidityGPa)} GPa` : ''}`;
}

export const describeShare = ({ coverage = 0 }: { coverage?: number }): string =>
  `${Math.round(100 * coverage)}% of the slip`;

export function describeCoverage({ coverage, parts }: MediumOverview): string | undefined {
  if (parts && coverage !== undefined)
    return parts.map((part) => `${describeShare(part)} is in ${part.name}`).join('; ');
  // Rounded down, so that 100% means all.
  return coverage === undefined ? undefined : `${Math.floor(100 * coverage + 1e-6)}% of the slip is inside the table`;
}

const COMPASS = ['north', 'north-east', 'east', 'south-east', 'south', 'south-west', 'west', 'north-west'];

/** The compass direction to one side of a line, seen along it from its first point. */
export function sideOf(line: readonly Place[], side: 'right' | 'left', local: boolean): string {
  const [east, north] = offsetKm(line[0], line[line.length - 1], local);
  const azimuthDeg = Math.atan2(east, north) / RADIANS + (side === 'right' ? 90 : -90);
  return COMPASS[(Math.round(azimuthDeg / 45) + 16) % 8];
}

const SENSES = [
  'Left-lateral',
  'Left-lateral and reverse',
  'Reverse',
  'Right-lateral and reverse',
  'Right-lateral',
  'Right-lateral and normal',
  'Normal',
  'Left-lateral and normal',
];

export const senseOf = (rakeDeg: number): string => SENSES[((Math.round(rakeDeg / 45) % 8) + 8) % 8];
