/** The catalogue of fields. `fields/formulas.ts` says how each is worked out. */
import type { FieldSettings } from './field-settings.ts';

export interface FieldInfo {
  name: string;
  /** The title of a CSV column or a netCDF variable. */
  column: string;
  label: string;
  unit: string;
  scale: 'diverging' | 'sequential' | 'cyclic';
}

/** What a field is worked out from. Those of the medium can be sampled before a solve. */
export type Basis = 'displacement' | 'gradient' | 'stress' | 'medium' | 'mesh';

/** The setting without which a field means nothing. */
type Need = 'look' | 'receiver' | 'regionalStress';

type FieldEntry = readonly [
  basis: Basis,
  column: string,
  label: string,
  unit: string,
  scale: FieldInfo['scale'],
  need?: Need,
];

/** Vectors and tensors are in true east, north and up. Extension and tension are positive. */
const catalogue = {
  east: ['displacement', 'east_m', 'East', 'm', 'diverging'],
  north: ['displacement', 'north_m', 'North', 'm', 'diverging'],
  up: ['displacement', 'up_m', 'Up', 'm', 'diverging'],
  horizontal: ['displacement', 'horizontal_m', 'Horizontal displacement', 'm', 'sequential'],
  magnitude: ['displacement', 'magnitude_m', 'Total displacement', 'm', 'sequential'],
  los: ['displacement', 'los_m', 'Line of sight, toward the satellite', 'm', 'diverging', 'look'],
  fringes: ['displacement', 'fringes_rad', 'Wrapped phase', 'rad', 'cyclic', 'look'],
  e_ee: ['gradient', 'e_ee', 'Strain, east-east', '1', 'diverging'],
  e_nn: ['gradient', 'e_nn', 'Strain, north-north', '1', 'diverging'],
  e_uu: ['gradient', 'e_uu', 'Strain, up-up', '1', 'diverging'],
  e_en: ['gradient', 'e_en', 'Strain, east-north', '1', 'diverging'],
  e_eu: ['gradient', 'e_eu', 'Strain, east-up', '1', 'diverging'],
  e_nu: ['gradient', 'e_nu', 'Strain, north-up', '1', 'diverging'],
  dilatation: ['gradient', 'dilatation', 'Dilatation', '1', 'diverging'],
  tilt_east: ['gradient', 'tilt_east_rad', 'Tilt, rising to the east', 'rad', 'diverging'],
  tilt_north: ['gradient', 'tilt_north_rad', 'Tilt, rising to the north', 'rad', 'diverging'],
  s_ee: ['stress', 's_ee_mpa', 'Stress, east-east', 'MPa', 'diverging'],
  s_nn: ['stress', 's_nn_mpa', 'Stress, north-north', 'MPa', 'diverging'],
  s_uu: ['stress', 's_uu_mpa', 'Stress, up-up', 'MPa', 'diverging'],
  s_en: ['stress', 's_en_mpa', 'Stress, east-north', 'MPa', 'diverging'],
  s_eu: ['stress', 's_eu_mpa', 'Stress, east-up', 'MPa', 'diverging'],
  s_nu: ['stress', 's_nu_mpa', 'Stress, north-up', 'MPa', 'diverging'],
  mean_stress: ['stress', 'mean_stress_mpa', 'Mean stress', 'MPa', 'diverging'],
  j2: ['stress', 'sqrt_j2_mpa', 'Deviatoric stress, √J2', 'MPa', 'sequential'],
  coulomb: ['stress', 'coulomb_mpa', 'Coulomb stress change', 'MPa', 'diverging', 'receiver'],
  shear: ['stress', 'shear_mpa', 'Shear stress change, along the rake', 'MPa', 'diverging', 'receiver'],
  normal: ['stress', 'normal_mpa', 'Normal stress change, unclamping', 'MPa', 'diverging', 'receiver'],
  optimal_coulomb: [
    'stress',
    'optimal_coulomb_mpa',
    'Coulomb stress change on optimal planes',
    'MPa',
    'diverging',
    'regionalStress',
  ],
  optimal_strike: ['stress', 'optimal_strike_deg', 'Strike of the optimal plane', 'degree', 'cyclic', 'regionalStress'],
  optimal_dip: ['stress', 'optimal_dip_deg', 'Dip of the optimal plane', 'degree', 'sequential', 'regionalStress'],
  optimal_rake: ['stress', 'optimal_rake_deg', 'Rake on the optimal plane', 'degree', 'cyclic', 'regionalStress'],
  mu: ['medium', 'mu_gpa', 'Shear modulus μ', 'GPa', 'sequential'],
  lambda: ['medium', 'lambda_gpa', 'Lamé modulus λ', 'GPa', 'sequential'],
  poisson: ['medium', 'poisson', 'Poisson ratio', '1', 'sequential'],
  level: ['mesh', 'level', 'Mesh level', '1', 'sequential'],
} as const satisfies Record<Lowercase<string>, FieldEntry>;

export type FieldName = keyof typeof catalogue;
export const fieldNames = Object.keys(catalogue) as FieldName[];

export const COMPARISONS = ['uniform', 'difference', 'excess'] as const;

/** One number at every point. A setting that is left out is the study's. */
export interface FieldSpec extends FieldSettings {
  name: FieldName;
  /**
   * `uniform` is the field in a uniform half-space. `difference` is the field of u − u₀, the solution less the uniform
   * one, so that its `magnitude` is |u − u₀|. `excess` differs from it only for a length: its `magnitude` is |u| − |u₀|.
   */
  compare?: (typeof COMPARISONS)[number];
}

export const basisOf = (name: FieldName): Basis => catalogue[name][0];
export const needOf = (name: FieldName): Need | undefined => (catalogue[name] as FieldEntry)[5];

/** These can be sampled before any solve. */
export const isMediumField = (name: FieldName): boolean => basisOf(name) === 'medium';
export const isDisplacementField = (name: FieldName): boolean => basisOf(name) === 'displacement';
/** Strain and stress, which need a finer mesh than displacement does, and have no bound at a fault's edge. */
export const isDerivative = (name: FieldName): boolean => basisOf(name) === 'gradient' || basisOf(name) === 'stress';
/** The others describe the medium or the mesh. */
export const isSolvedFor = (name: FieldName): boolean => isDisplacementField(name) || isDerivative(name);

/** The fields that are the length of a vector or a tensor, and what that is called for a difference of two. */
const LENGTH_OF_DIFFERENCE: Partial<Record<FieldName, string>> = {
  horizontal: 'Length of the horizontal difference vector',
  magnitude: 'Length of the difference vector',
  j2: '√J2 of the stress difference',
};

export const isLength = (name: string): boolean => Object.hasOwn(LENGTH_OF_DIFFERENCE, name);

export function describeField({ name, compare }: FieldSpec): FieldInfo {
  const [, column, label, unit, scale] = catalogue[name];
  if (!compare) return { name, column, label, unit, scale };
  const info = { name: `${compare}_${name}`, column: `${compare}_${column}`, unit };
  if (compare === 'uniform') return { ...info, label: `${label}, in a uniform half-space`, scale };
  if (compare === 'difference' && isLength(name)) {
    return { ...info, label: `${LENGTH_OF_DIFFERENCE[name]}, this Earth minus half-space`, scale };
  }
  // Every other difference has a sign. That of a phase is wrapped again.
  return { ...info, label: `${label}, this Earth minus half-space`, scale: name === 'fringes' ? scale : 'diverging' };
}

/** The inverse of `describeField(spec).name`. */
export function fieldNamed(text: string): FieldSpec | undefined {
  const [, compare, name] = /^(?:(uniform|difference|excess)_)?(.*)$/s.exec(text.trim().toLowerCase())!;
  if (!Object.hasOwn(catalogue, name)) return undefined;
  return { name: name as FieldName, ...(compare && { compare: compare as FieldSpec['compare'] }) };
}

export const fieldsNamed = (...names: FieldName[]): FieldSpec[] => names.map((name) => ({ name }));

export const DISPLACEMENT = fieldsNamed('east', 'north', 'up');
export const STRESS = fieldsNamed('s_ee', 's_nn', 's_uu', 's_en', 's_eu', 's_nu');

export const needsStress = (fields: readonly FieldSpec[]): boolean => fields.some(({ name }) => isDerivative(name));
