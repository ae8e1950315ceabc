/** From a file's own properties and units to Vp, Vs and density in km/s and g/cm³, or to λ and μ in GPa. */
import { AmbiguousInput, InputError, type ReadOptions } from '../../base/input-error.ts';
import { rounded } from '../../base/number-text.ts';
import { unitScale, type Dimension } from '../../base/units.ts';
import { quote } from '../text/decode.ts';
import { MODULUS_PAIRS, pairAmong, type Role, type RowSource } from './fields.ts';
import type { MediumSamples } from './samples.ts';

export type PropertyKind = 'velocities' | 'moduli';

type Getter = (row: Float64Array) => number;

export interface Properties {
  kind: PropertyKind;
  getters: [Getter, Getter, Getter];
  /** Converts the samples from `first` on, in place. */
  convert(samples: MediumSamples, first: number): void;
}

const NO_DATA = new Set([-1, -9, -99, -999, -9999, -99999, -999999, -999.25, -999.9, -9999.9, -32767, -32768, 99999]);

/** Gives NaN for no data, and for a role that the source lacks. */
function getter({ fields }: RowSource, role: Role): Getter {
  const column = fields.findIndex((field) => field.role === role);
  if (column < 0) return () => NaN;
  const own = fields[column].noData ?? [];
  return (row) => {
    const value = row[column];
    if (own.length > 0 && own.includes(value)) return NaN;
    return (value < 0 || value >= 99999) && (Math.abs(value) > 1e20 || NO_DATA.has(value)) ? NaN : value;
  };
}

/** The unit in the option, or else that of the first of these roles that the source has. */
export function statedScale(
  { file, fields }: RowSource,
  roles: readonly Role[],
  quantity: Dimension,
  option: string,
  options: ReadOptions,
): number | undefined {
  const given = options[option];
  const stated = given ?? roles.map((role) => fields.find((field) => field.role === role)).find(Boolean)?.unit;
  // An early CVM Explorer titles its speeds "(m)".
  const scale = unitScale(stated, quantity) ?? (quantity === 'speed' ? unitScale(stated, 'length') : undefined);
  if (given !== undefined && scale === undefined)
    throw new InputError(`The option ${option} is ${quote(given)}, which is no unit of ${quantity}.`, { file });
  if (scale === undefined && /%|percent/i.test(stated ?? ''))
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
  return positives.sort((a, b) => a - b)[positives.length >> 1] ?? NaN;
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
  const choices = ['GPa', 'MPa', 'Pa', 'bar', 'dyn/cm2'].map((value) => ({ value, label: value }));
  const prompt = `What is the unit of the moduli, which are about ${rounded(size, 2)}?`;
  throw new AmbiguousInput([{ option: 'modulus-unit', prompt, choices }], { file });
}
