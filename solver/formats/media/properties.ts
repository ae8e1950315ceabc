/** From a file's own properties and units to Vp, Vs and density in km/s and g/cm³, or to λ and μ in GPa. */
import { median } from '../../base/extent.ts';
import { AmbiguousInput, InputError, type ReadOptions } from '../../base/input-error.ts';
import { rounded } from '../../base/number-text.ts';
import { unitScale, type Dimension } from '../../base/units.ts';
import { plainChoices } from '../questions.ts';
import { pairAmong } from '../text/column-roles.ts';
import { unitOption } from '../text/columns.ts';
import { quote } from '../text/decode.ts';
import { isFillValue } from '../text/no-data.ts';
import { isMeantAsUnit } from '../text/titles.ts';
import { MODULUS_PAIRS, type Role, type RowSource } from './fields.ts';
import type { MediumSamples } from './samples.ts';

export type PropertyKind = 'velocities' | 'moduli';

type Getter = (row: Float64Array) => number;

export interface Properties {
  kind: PropertyKind;
  getters: [Getter, Getter, Getter];
  /** Converts the samples from `first` on, in place. */
  convert(samples: MediumSamples, first: number): void;
}

/** No speed, density or modulus is negative, so here small numbers serve as marks too. 9999 may be a speed in m/s. */
const isNoData = (value: number): boolean =>
  (value < 0 || value >= 99999) && (isFillValue(value) || value === -1 || value === -9 || value === -99);

/** Gives NaN for no data, and for a role that the source lacks. */
function getter({ fields }: RowSource, role: Role): Getter {
  const column = fields.findIndex((field) => field.role === role);
  if (column < 0) return () => NaN;
  const own = fields[column].noData ?? [];
  return (row) => {
    const value = row[column];
    if (own.length > 0 && own.includes(value)) return NaN;
    return isNoData(value) ? NaN : value;
  };
}

const USUAL_UNITS: Record<Dimension, string[]> = {
  length: ['km', 'm'],
  speed: ['km/s', 'm/s'],
  density: ['g/cm3', 'kg/m3'],
  modulus: ['GPa', 'MPa', 'Pa', 'bar', 'dyn/cm2'],
  angle: ['deg', 'rad'],
};

/** The unit in the option, or else that of the first of these roles that the source has. */
export function statedScale(
  { file, fields, warnings }: RowSource,
  roles: readonly Role[],
  quantity: Dimension,
  option: string,
  options: ReadOptions,
): number | undefined {
  const field = roles.map((role) => fields.find((each) => each.role === role)).find(Boolean);
  if (!field) return undefined;
  const { unit = '' } = field;
  // An early CVM Explorer titles its speeds "(m)".
  const scaleOf = (text: string): number | undefined =>
    unitScale(text, quantity) ?? (quantity === 'speed' ? unitScale(text, 'length') : undefined);
  const stated = scaleOf(unit);
  const given = scaleOf(options[option] ?? '') ?? unitOption(options, option, quantity, file);
  if (given && stated && given !== stated)
    warnings.push({ cause: `The option ${option} overrules the unit that the file gives, ${quote(unit)}.` });
  const scale = given ?? stated;
  if (scale === undefined && isMeantAsUnit(unit)) {
    const choices = plainChoices(USUAL_UNITS[quantity]);
    const prompt = `The unit ${quote(unit)} is not known. What is the unit of the ${quantity}?`;
    throw new AmbiguousInput([{ option, prompt, choices }], { file });
  }
  if (scale === undefined && /%|percent/i.test(unit))
    throw new InputError(`The ${quantity} is given in per cent of a reference model. Absolute values are needed.`, {
      file,
    });
  return scale;
}

/** The median of the positive values, from a few thousand of them. */
function typical(values: Float32Array): number {
  const positives: number[] = [];
  for (let n = 0, stride = 1; n < values.length; n += values[n] > 0 ? stride : 1) {
    if (values[n] > 0) positives.push(values[n]);
    if (positives.length > 1000) stride = Math.ceil(values.length / 2003);
  }
  return median(positives) ?? NaN;
}

function scale(values: Float32Array, factor: number): void {
  if (factor !== 1) for (let n = 0; n < values.length; n++) values[n] *= factor;
}

const slotsOf = (samples: MediumSamples, first: number): Float32Array[] =>
  samples.values.map((values) => values.subarray(first, samples.count));

export function propertiesOf(source: RowSource, options: ReadOptions): Properties {
  const roles = source.fields.map(({ role }) => role);
  const pair = pairAmong(MODULUS_PAIRS, roles);
  return pair ? moduli(source, pair, options) : velocities(source, options);
}

function velocities(source: RowSource, options: ReadOptions): Properties {
  const has = (role: Role): boolean => source.fields.some((field) => field.role === role);
  /** The isotropic speed, or the Voigt average in which the vertical speed has this weight. */
  const speed = ([isotropic, vertical, horizontal]: readonly Role[], weight: number): Getter => {
    if (has(isotropic) || !(has(vertical) && has(horizontal)))
      return getter(source, [isotropic, vertical].find(has) ?? horizontal);
    source.warnings.push({
      cause: `The model is anisotropic. The Voigt average of ${vertical} and ${horizontal} is used.`,
    });
    const [v, h] = [getter(source, vertical), getter(source, horizontal)];
    return (row) => Math.sqrt(weight * v(row) ** 2 + (1 - weight) * h(row) ** 2);
  };
  const [pRoles, sRoles] = [['vp', 'vpv', 'vph'] as const, ['vs', 'vsv', 'vsh'] as const];
  const [vp, vs] = [speed(pRoles, 1 / 5), speed(sRoles, 2 / 3)];
  const [ratio, poisson] = [getter(source, 'vpvs'), getter(source, 'poisson')];
  const vpOverVs: Getter = has('vpvs') ? ratio : (row) => Math.sqrt((2 - 2 * poisson(row)) / (1 - 2 * poisson(row)));
  const scales = [
    statedScale(source, [...pRoles, ...sRoles], 'speed', 'velocity-unit', options),
    statedScale(source, [...sRoles, ...pRoles], 'speed', 'velocity-unit', options),
    statedScale(source, ['density'], 'density', 'density-unit', options),
  ];
  return {
    kind: 'velocities',
    getters: [
      pRoles.some(has) ? vp : (row) => vs(row) * vpOverVs(row),
      sRoles.some(has) ? vs : (row) => vp(row) / vpOverVs(row),
      getter(source, 'density'),
    ],
    // No rock is faster than 20 km/s or slower than 20 m/s, and the same goes for densities, so the size tells the unit.
    convert: (samples, first) =>
      slotsOf(samples, first).forEach((values, slot) =>
        scale(values, scales[slot] ?? (typical(values) > 20 ? 1e-3 : 1)),
      ),
  };
}

function moduli(source: RowSource, [one, other]: (typeof MODULUS_PAIRS)[number], options: ReadOptions): Properties {
  const stated = (...roles: Role[]): number | undefined =>
    statedScale(source, roles, 'modulus', 'modulus-unit', options);
  return {
    kind: 'moduli',
    getters: [getter(source, other), getter(source, one), () => NaN],
    convert(samples, first) {
      const [lambda, mu] = slotsOf(samples, first);
      const factor = stated(one) ?? stated(other) ?? modulusScale(typical(mu), source.file);
      scale(mu, factor);
      if (other !== 'poisson') scale(lambda, stated(other) ?? factor);
      for (let n = 0; n < mu.length && other !== 'lambda'; n++) {
        if (one === 'young') mu[n] /= 2 * (1 + lambda[n]);
        lambda[n] = other === 'bulk' ? lambda[n] - (2 / 3) * mu[n] : (2 * mu[n] * lambda[n]) / (1 - 2 * lambda[n]);
      }
    },
  };
}

/** Only sizes that no other unit in use would give are taken without asking. */
function modulusScale(size: number, file: string): number {
  if (size >= 1e9 && size <= 1.5e11) return 1e-9;
  if ((size >= 15 && size <= 150) || Number.isNaN(size)) return 1;
  const choices = plainChoices(USUAL_UNITS.modulus);
  const prompt = `What is the unit of the moduli, which are about ${rounded(size, 2)}?`;
  throw new AmbiguousInput([{ option: 'modulus-unit', prompt, choices }], { file });
}
