/** Numbers that stand for no data. */
import type { ReadOptions } from '../../base/input-error.ts';
import { numberOption } from './numbers.ts';

const FILL_VALUES = new Set([
  -999, -999.25, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999, -999999, -32767, -32768, 9999, 9999.9, 9999.99,
  32767, 99999, 999999,
]);

/** Whether this is one of the values that files use for no data. A measurement could still equal it by chance. */
export const isFillValue = (value: number): boolean => FILL_VALUES.has(value) || Math.abs(value) > 1e20;

export const noDataOption = (options: ReadOptions, file: string): number | undefined =>
  numberOption(options, 'no-data', { file });

export const fillValueAdvice = (value: number): string =>
  `${value} looks like a mark for no data. If it is, give the option no-data=${value}`;
