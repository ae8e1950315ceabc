import type { FieldInfo } from '../../solver/base/fields.ts';
import type { Palette } from './scales.ts';

/** Sizes start at zero; other unsigned fields, such as moduli, span only the values that they take. */
export function paletteOf({ name, scale }: FieldInfo): Palette {
  return scale === 'sequential' && /(horizontal|magnitude|j2)$/.test(name) ? 'magnitude' : scale;
}

/** The unit as a legend gives it: nothing for a pure number. */
export const unitOf = ({ unit }: FieldInfo): string => (unit === '1' ? '' : unit === 'degree' ? '°' : unit);
