import { M2_PER_KM2 } from '../base/units.ts';
import type { PlacedPatch } from './patch.ts';

/** The rigidity where no medium gives one. */
export const DEFAULT_RIGIDITY_GPA = 30;

/** The IASPEI standard: Mw = (2/3) (log₁₀ M₀ − 9.1), with M₀ in N m. */
export const magnitudeOfMoment = (momentNm: number): number => (2 / 3) * (Math.log10(momentNm) - 9.1);
export const momentOfMagnitude = (mw: number): number => 10 ** (1.5 * mw + 9.1);

/** Slip times area, with any opening taken as a third component. */
export const potencyM3 = ({ patch }: PlacedPatch, areaKm2: number): number =>
  Math.hypot(patch.slipM, patch.openingM) * areaKm2 * M2_PER_KM2;

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
