import type { Interval } from '../../solver/base/extent.ts';
import { rounded } from '../../solver/base/number-text.ts';
import type { Palette } from './scales.ts';

const tidy = (value: number): number => rounded(value, 12);

/** The smallest of `mantissas` times a power of ten that is not below `value`. */
export function roundUp(value: number, mantissas: readonly number[] = [1, 2, 5]): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return tidy(power * (mantissas.find((mantissa) => mantissa * power >= value * (1 - 1e-6)) ?? 10));
}

/** The largest of 1, 2 or 5 times a power of ten that is not above `value`. */
export const roundDown = (value: number): number => tidy(1 / roundUp(1 / value));

/** The multiples of `step` from `min` to `max`. */
export function multiples([min, max]: Interval, step: number): number[] {
  const first = Math.ceil(min / step - 1e-9);
  const count = Math.floor(max / step + 1e-9) - first + 1;
  return Array.from({ length: Number.isFinite(count) ? count : 0 }, (_, i) => tidy((first + i) * step));
}

/** Round values within a range, which they cut into no more than `parts`. */
export const ticks = (range: Interval, parts = 6): number[] => multiples(range, roundUp((range[1] - range[0]) / parts));

/**
 * A round range for a field: about zero if diverging, from zero if a magnitude. The share `clipped` of the values may
 * lie beyond it, so that the peaks at a fault's edge do not wash out the rest.
 */
export function autoRange(values: ArrayLike<number>, palette: Palette, clipped = 0.001): Interval {
  const fromZero = palette === 'diverging' || palette === 'magnitude';
  // Odd, so that the sample does not fall in a few columns of a raster.
  const stride = 1 + 2 * Math.floor(values.length / 100_000);
  const finite: number[] = [];
  for (let i = 0; i < values.length; i += stride) {
    if (Number.isFinite(values[i])) finite.push(fromZero ? Math.abs(values[i]) : values[i]);
  }
  const sorted = Float64Array.from(finite).sort();
  const skipped = Math.floor(clipped * sorted.length);
  const [low = 0, high = 0] = [sorted[skipped], sorted[sorted.length - 1 - skipped]];
  if (fromZero) {
    const max = roundUp(high || sorted[sorted.length - 1] || 1, [1, 1.5, 2, 3, 4, 5, 6, 8]);
    return [palette === 'diverging' ? -max : 0, max];
  }
  const flat = high - low <= 1e-6 * Math.abs(high);
  const step = roundUp((flat ? Math.abs(high) || 1 : high - low) / 10);
  const margin = flat ? step : 0;
  return [tidy(Math.floor((low - margin) / step + 1e-6) * step), tidy(Math.ceil((high + margin) / step - 1e-6) * step)];
}
