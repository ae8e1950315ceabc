import { lookVector, type FieldSettings } from '../base/field-settings.ts';
import { needOf, type FieldName, type FieldSpec } from '../base/fields.ts';
import { InputError } from '../base/input-error.ts';
import type { Setting } from '../base/message.ts';
import { coulombStress, normalStress, orientationOf, planeOf, shearStress } from './coulomb.ts';
import { wrappedPhaseRad } from './line-of-sight.ts';
import { optimalPlaneFinder } from './optimal-planes.ts';
import { rootJ2 } from './tensor.ts';

/**
 * A field from its basis at one point, in east, north and up: a displacement; a stress tensor; a strain tensor and then
 * the two tilts; λ and μ; or a level.
 */
export type Formula = (basis: Float64Array) => number;

const SETTINGS: Record<keyof FieldSettings, [what: string, setting: Setting]> = {
  look: ["a satellite's look direction", 'look'],
  wavelengthM: ['a wavelength', 'wavelength'],
  receiver: ['the strike, dip and rake of a receiver', 'receiver'],
  friction: ['a coefficient of friction', 'friction'],
  regionalStress: ['a regional stress', 'regionalStress'],
};

function need<Key extends keyof FieldSettings>(field: FieldSpec, key: Key): NonNullable<FieldSpec[Key]> {
  const value = field[key];
  const [what, setting] = SETTINGS[key];
  if (value === undefined) throw new InputError(`The field "${field.name}" needs ${what}.`, { setting });
  return value;
}

function lineOfSight(field: FieldSpec): Formula {
  const [east, north, up] = lookVector(need(field, 'look'));
  return (v) => east * v[0] + north * v[1] + up * v[2];
}

function fringes(field: FieldSpec): Formula {
  const [los, wavelengthM] = [lineOfSight(field), need(field, 'wavelengthM')];
  return (v) => wrappedPhaseRad(los(v), wavelengthM);
}

const onReceiver =
  (resolve: typeof coulombStress) =>
  (field: FieldSpec): Formula => {
    const [plane, friction] = [planeOf(need(field, 'receiver')), need(field, 'friction')];
    return (v) => resolve(v, plane, friction);
  };

/** Each field is one number of its basis, given by its index, or has a formula that is made from its settings. */
// prettier-ignore
const FORMULAS: Record<FieldName, number | ((field: FieldSpec) => Formula)> = {
  east: 0, north: 1, up: 2,
  horizontal: () => (v) => Math.sqrt(v[0] ** 2 + v[1] ** 2),
  magnitude: () => (v) => Math.sqrt(v[0] ** 2 + v[1] ** 2 + v[2] ** 2),
  los: lineOfSight,
  fringes,
  e_ee: 0, e_nn: 1, e_uu: 2, e_en: 3, e_eu: 4, e_nu: 5, tilt_east: 6, tilt_north: 7,
  dilatation: () => (v) => v[0] + v[1] + v[2],
  s_ee: 0, s_nn: 1, s_uu: 2, s_en: 3, s_eu: 4, s_nu: 5,
  mean_stress: () => (v) => (v[0] + v[1] + v[2]) / 3,
  j2: () => rootJ2,
  coulomb: onReceiver(coulombStress),
  shear: onReceiver(shearStress),
  normal: onReceiver(normalStress),
  optimal_coulomb: 0, optimal_strike: 1, optimal_dip: 2, optimal_rake: 3,
  lambda: 0, mu: 1,
  poisson: () => (v) => v[0] / (2 * (v[0] + v[1])),
  level: 0,
};

export function componentOf({ name }: FieldSpec): number | undefined {
  const formula = FORMULAS[name];
  return typeof formula === 'number' ? formula : undefined;
}

export function formulaOf(field: FieldSpec): Formula {
  const formula = FORMULAS[field.name];
  return typeof formula === 'number' ? (v) => v[formula] : formula(field);
}

export const isOptimal = ({ name }: FieldSpec): boolean => needOf(name) === 'regionalStress';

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
