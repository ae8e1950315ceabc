import { lookVector } from '../earth/look.ts';
import { InputError } from '../base/input-error.ts';
import { coulombStress, normalStress, orientationOf, planeOf, shearStress } from './coulomb.ts';
import type { FieldName, FieldSettings, FieldSpec } from '../base/fields.ts';
import { wrappedPhaseRad } from './line-of-sight.ts';
import { optimalPlaneFinder } from './optimal-planes.ts';
import { rootJ2 } from './tensor.ts';

/**
 * A field from its basis at one point, in east, north and up: a displacement; a stress tensor; a strain tensor and then
 * the two tilts; λ and μ; or a level.
 */
export type Formula = (basis: Float64Array) => number;

const settingNames: Record<keyof FieldSettings, string> = {
  look: "a satellite's look direction (--look)",
  wavelengthM: 'a wavelength (--wavelength)',
  receiver: 'the strike, dip and rake of a receiver (--receiver)',
  friction: 'a coefficient of friction (--friction)',
  regionalStress: 'a regional stress (--regional-stress)',
};

const indexed = (...bases: FieldName[][]): Map<FieldName, number> =>
  new Map(bases.flatMap((names) => names.map((name, index) => [name, index] as const)));

/** The fields that are one number of their basis, and which. */
const COMPONENTS = indexed(
  ['east', 'north', 'up'],
  ['e_ee', 'e_nn', 'e_uu', 'e_en', 'e_eu', 'e_nu', 'tilt_east', 'tilt_north'],
  ['s_ee', 's_nn', 's_uu', 's_en', 's_eu', 's_nu'],
  ['lambda', 'mu'],
  ['level'],
  ['optimal_coulomb', 'optimal_strike', 'optimal_dip', 'optimal_rake'],
);

export const componentOf = ({ name }: FieldSpec): number | undefined => COMPONENTS.get(name);

function need<Key extends keyof FieldSettings>(field: FieldSpec, key: Key): NonNullable<FieldSpec[Key]> {
  const value = field[key];
  if (value === undefined) throw new InputError(`The field "${field.name}" needs ${settingNames[key]}.`);
  return value;
}

export const isOptimal = ({ name }: FieldSpec): boolean => name.startsWith('optimal');

/** The basis of the four optimal fields, from the stress at each point: one search serves them all. */
export function onOptimalPlanes(field: FieldSpec, stress: Float64Array, xyz: Float64Array): Float64Array {
  const friction = need(field, 'friction');
  const find = optimalPlaneFinder(need(field, 'regionalStress'), friction);
  const values = new Float64Array((4 * stress.length) / 6).fill(NaN);
  const change = new Float64Array(6);
  for (let i = 0; i < stress.length / 6; i++) {
    for (let c = 0; c < 6; c++) change[c] = stress[6 * i + c];
    if (Number.isNaN(change[0])) continue;
    const plane = find(change, xyz[3 * i + 2]);
    const { strikeDeg, dipDeg, rakeDeg } = orientationOf(plane);
    values[4 * i] = coulombStress(change, plane, friction);
    values[4 * i + 1] = strikeDeg;
    values[4 * i + 2] = dipDeg;
    values[4 * i + 3] = rakeDeg;
  }
  return values;
}

/** Throws if the field lacks a setting that it needs. */
export function checkSettings(field: FieldSpec): void {
  if (isOptimal(field)) onOptimalPlanes(field, new Float64Array(), new Float64Array());
  else formulaOf(field);
}

export function formulaOf(field: FieldSpec): Formula {
  switch (field.name) {
    case 'horizontal':
      return (v) => Math.sqrt(v[0] ** 2 + v[1] ** 2);
    case 'magnitude':
      return (v) => Math.sqrt(v[0] ** 2 + v[1] ** 2 + v[2] ** 2);
    case 'dilatation':
      return (v) => v[0] + v[1] + v[2];
    case 'mean_stress':
      return (v) => (v[0] + v[1] + v[2]) / 3;
    case 'j2':
      return rootJ2;
    case 'poisson':
      return (v) => v[0] / (2 * (v[0] + v[1]));
    case 'los': {
      const [east, north, up] = lookVector(need(field, 'look'));
      return (v) => east * v[0] + north * v[1] + up * v[2];
    }
    case 'fringes': {
      const [los, wavelengthM] = [formulaOf({ name: 'los', look: need(field, 'look') }), need(field, 'wavelengthM')];
      return (v) => wrappedPhaseRad(los(v), wavelengthM);
    }
    case 'shear':
    case 'normal':
    case 'coulomb': {
      const [plane, friction] = [planeOf(need(field, 'receiver')), need(field, 'friction')];
      const resolve = { shear: shearStress, normal: normalStress, coulomb: coulombStress }[field.name];
      return (v) => resolve(v, plane, friction);
    }
    default: {
      const component = componentOf(field)!;
      return (v) => v[component];
    }
  }
}
