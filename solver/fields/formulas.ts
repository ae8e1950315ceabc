import { lookVector } from '../earth/look.ts';
import { InputError } from '../input-error.ts';
import { coulombStress, normalStress, orientationOf, planeOf, shearStress } from './coulomb.ts';
import type { FieldName, FieldSettings, FieldSpec } from './field.ts';
import { wrappedPhaseRad } from './line-of-sight.ts';
import { optimalPlaneFinder } from './optimal-planes.ts';
import { rootJ2 } from './tensor.ts';

/**
 * A field from its basis at one point, in east, north and up: a displacement; a stress tensor; a strain tensor and then
 * the two tilts; λ and μ; or a level.
 */
export type Formula = (basis: Float64Array, depthKm: number) => number;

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
);

export const componentOf = ({ name }: FieldSpec): number | undefined => COMPONENTS.get(name);

/** Throws if the field lacks a setting that it needs. */
export function formulaOf(field: FieldSpec): Formula {
  const need = <Key extends keyof FieldSettings>(key: Key): NonNullable<FieldSpec[Key]> => {
    const value = field[key];
    if (value === undefined) throw new InputError(`The field "${field.name}" needs ${settingNames[key]}.`);
    return value;
  };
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
      const [east, north, up] = lookVector(need('look'));
      return (v) => east * v[0] + north * v[1] + up * v[2];
    }
    case 'fringes': {
      const [los, wavelengthM] = [formulaOf({ name: 'los', look: need('look') }), need('wavelengthM')];
      return (v, depthKm) => wrappedPhaseRad(los(v, depthKm), wavelengthM);
    }
    case 'shear':
    case 'normal':
    case 'coulomb': {
      const [plane, friction] = [planeOf(need('receiver')), need('friction')];
      const resolve = { shear: shearStress, normal: normalStress, coulomb: coulombStress }[field.name];
      return (v) => resolve(v, plane, friction);
    }
    case 'optimal_coulomb': {
      const friction = need('friction');
      const find = optimalPlaneFinder(need('regionalStress'), friction);
      return (v, depthKm) => coulombStress(v, find(v, depthKm), friction);
    }
    case 'optimal_strike':
    case 'optimal_dip':
    case 'optimal_rake': {
      const find = optimalPlaneFinder(need('regionalStress'), need('friction'));
      const angle = ({ optimal_strike: 'strikeDeg', optimal_dip: 'dipDeg', optimal_rake: 'rakeDeg' } as const)[
        field.name
      ];
      return (v, depthKm) => orientationOf(find(v, depthKm))[angle];
    }
    default: {
      const component = componentOf(field)!;
      return (v) => v[component];
    }
  }
}
