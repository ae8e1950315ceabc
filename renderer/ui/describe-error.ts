/** Error estimates in words, for labels and for the captions of pictures. */
import { formatKm, formatLength, formatNumber } from '../../solver/base/number-text.ts';
import type { ExpectedError, StressEstimate } from '../../solver/results/expected-error.ts';

const offFaults = (beyondKm: number): string => `beyond ${formatKm(beyondKm, 2)} from faults`;

export function describeError({ maxM, beyondKm }: { maxM: number; beyondKm: number }): string {
  return Number.isFinite(maxM) ? `${formatLength(maxM, 2)} ${offFaults(beyondKm)}` : 'not known';
}

export function describeStressError({ maxMPa, share }: StressEstimate): string {
  const most = `${formatNumber(maxMPa, 2)} MPa at most`;
  return share === undefined ? most : `${most}, under ${formatNumber(100 * share, 2)}% at 95% of places`;
}

export const isRough = ({ displacement, stress }: ExpectedError): boolean =>
  displacement === 'rough' || stress === 'rough';

/** `what` completes "the mesh was not refined for". Empty for fields that are not solved for. */
export function describeExpected(expected: ExpectedError, what: string): string {
  const { displacement, stress, beyondKm } = expected;
  if (isRough(expected)) return `Rough: the mesh was not refined for ${what}.`;
  const sentences = [
    displacement === 'unknown' && 'The error in displacement is not known.',
    typeof displacement === 'object' &&
      `Estimated error in displacement: ${describeError({ ...displacement, beyondKm })}.`,
    stress === 'unknown' && 'The error in stress and strain is not known.',
    typeof stress === 'object' && `Estimated error in stress: ${describeStressError(stress)}, ${offFaults(beyondKm)}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}
