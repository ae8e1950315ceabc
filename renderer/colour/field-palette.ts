import { rangeOf, type Interval } from '../../solver/base/extent.ts';
import { fieldNamed, isDerivative, isLength, type FieldInfo, type FieldSpec } from '../../solver/base/fields.ts';
import type { LegendSpec } from './legend.tsx';
import { autoRange } from './range.ts';
import type { Palette } from './scales.ts';

/** Sizes start at zero; other unsigned fields, such as moduli, span only the values that they take. */
export function paletteOf({ name, scale }: FieldInfo): Palette {
  return scale === 'sequential' && isLength(fieldNamed(name)!.name) ? 'magnitude' : scale;
}

/** The unit as a legend gives it: nothing for a pure number. */
export const unitOf = ({ unit }: FieldInfo): string => (unit === '1' ? '' : unit === 'degree' ? '°' : unit);

export function colourRangeOf(spec: FieldSpec, info: FieldInfo, values: Float32Array): Interval {
  if (info.scale === 'cyclic')
    return info.unit === 'rad' ? [-Math.PI, Math.PI] : spec.name === 'optimal_rake' ? [-180, 180] : [0, 360];
  if (spec.name === 'level') {
    const [least, most] = rangeOf(values);
    const finest = Math.max(1, most);
    return [Math.min(least, finest - 1), finest];
  }
  return autoRange(values, paletteOf(info), isDerivative(spec.name) ? 0.15 : 0.0005);
}

export function fieldLegendOf(info: FieldInfo, [min, max]: Interval, dark: boolean, extremes?: Interval): LegendSpec {
  return { title: info.label, unit: unitOf(info), scale: { palette: paletteOf(info), dark, min, max }, extremes };
}
