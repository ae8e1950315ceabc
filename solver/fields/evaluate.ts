import type { Moduli, Solution } from '../amr/index.ts';
import type { Orientation } from '../base/field-settings.ts';
import { basisOf, isLength, type Basis, type FieldSpec } from '../base/fields.ts';
import { InputError } from '../base/input-error.ts';
import { orientationChange } from './coulomb.ts';
import { componentOf, formulaOf, isOptimal, onOptimalPlanes } from './formulas.ts';
import { sampleModuli } from './moduli.ts';
import { someSites, type Sites } from './sites.ts';

/** What there is to sample. Before a solve it is the medium alone. */
export interface Sampled {
  moduli: Moduli;
  solution?: Solution;
  uniform?: Solution;
}

/** Large enough to share among threads, and small enough that memory does not grow with a map. */
export const BATCH_POINTS = 1 << 17;

const WIDTH: Record<Basis, number> = { displacement: 3, gradient: 8, stress: 6, medium: 2, mesh: 1 };

/** With true north at (c, s, 0), east is (−s, c, 0) and up is (0, 0, −1). */
function turnVectors(values: Float64Array, north: Float64Array): Float64Array {
  for (let i = 0, at = 0; at < values.length; i += 2, at += 3) {
    const c = north[i];
    const s = north[i + 1];
    const x = values[at];
    const y = values[at + 1];
    values[at] = c * y - s * x;
    values[at + 1] = c * x + s * y;
    values[at + 2] = -values[at + 2];
  }
  return values;
}

/** Turns the xx, yy, zz, xy, xz, yz that start every `width` numbers. */
function turnTensors(values: Float64Array, north: Float64Array, width: number): Float64Array {
  for (let i = 0, at = 0; at < values.length; i += 2, at += width) {
    const c = north[i];
    const s = north[i + 1];
    const xx = values[at];
    const yy = values[at + 1];
    const xy = values[at + 3];
    const xz = values[at + 4];
    const yz = values[at + 5];
    values[at] = s * s * xx + c * c * yy - 2 * c * s * xy;
    values[at + 1] = c * c * xx + s * s * yy + 2 * c * s * xy;
    values[at + 3] = c * s * (yy - xx) + (c * c - s * s) * xy;
    values[at + 4] = s * xz - c * yz;
    values[at + 5] = -c * xz - s * yz;
  }
  return values;
}

/** The solver's gradients are in metres a kilometre. */
const PER_KM = 1e-3;

function strainAndTilt(gradient: Float64Array, north: Float64Array): Float64Array {
  const values = new Float64Array(4 * north.length);
  for (let i = 0, g = 0, at = 0; at < values.length; i += 2, g += 9, at += 8) {
    values[at] = PER_KM * gradient[g];
    values[at + 1] = PER_KM * gradient[g + 4];
    values[at + 2] = PER_KM * gradient[g + 8];
    values[at + 3] = (PER_KM * (gradient[g + 1] + gradient[g + 3])) / 2;
    values[at + 4] = (PER_KM * (gradient[g + 2] + gradient[g + 6])) / 2;
    values[at + 5] = (PER_KM * (gradient[g + 5] + gradient[g + 7])) / 2;
    values[at + 6] = PER_KM * (north[i + 1] * gradient[g + 6] - north[i] * gradient[g + 7]);
    values[at + 7] = -PER_KM * (north[i] * gradient[g + 6] + north[i + 1] * gradient[g + 7]);
  }
  return turnTensors(values, north, 8);
}

function sampleBasis(sampled: Sampled, basis: Basis, uniform: boolean, { xyz, north }: Sites): Float64Array {
  if (basis === 'medium' && !uniform) return sampleModuli(sampled.moduli, xyz);
  const solution = uniform ? sampled.uniform : sampled.solution;
  if (!solution) throw new InputError(`Solve ${sampled.solution ? 'in a uniform half-space' : 'the study'} first.`);
  switch (basis) {
    case 'displacement':
      return turnVectors(solution.displacement(xyz), north);
    case 'gradient':
      return strainAndTilt(solution.gradient(xyz), north);
    case 'stress':
      return turnTensors(solution.stress(xyz), north, 6);
    case 'medium':
      return solution.moduli(xyz);
    case 'mesh':
      return solution.level(xyz);
  }
}

/** Whether a difference is of the two values, and not the field of the two solutions' difference. */
const differsByValue = ({ name, compare }: FieldSpec): boolean =>
  isLength(name) ? compare === 'excess' : name === 'poisson' || name === 'optimal_coulomb';

/** The change in one angle between two sets of optimal planes, each stored as Coulomb stress, strike, dip and rake. */
function angleChanges(own: Float64Array, uniform: Float64Array, component: number): Float64Array {
  const angle = (['strikeDeg', 'dipDeg', 'rakeDeg'] as const)[component - 1];
  const at = (planes: Float64Array, i: number): Orientation => ({
    strikeDeg: planes[4 * i + 1],
    dipDeg: planes[4 * i + 2],
    rakeDeg: planes[4 * i + 3],
  });
  return new Float64Array(own.length / 4).map((_, i) => orientationChange(at(uniform, i), at(own, i))[angle]);
}

function evaluateBatch(sampled: Sampled, fields: readonly FieldSpec[], sites: Sites): Float64Array[] {
  const known = new Map<string, Float64Array>();
  const once = (key: string, make: () => Float64Array): Float64Array => {
    if (!known.has(key)) known.set(key, make());
    return known.get(key)!;
  };
  const basisFor = (basis: Basis, compare: FieldSpec['compare']): Float64Array =>
    once(`${basis} ${compare}`, () =>
      compare === 'difference'
        ? subtract(basisFor(basis, undefined), basisFor(basis, 'uniform'))
        : sampleBasis(sampled, basis, compare === 'uniform', sites),
    );
  const planesFor = (field: FieldSpec, compare?: 'uniform'): Float64Array =>
    once(JSON.stringify([compare, field.friction, field.regionalStress]), () =>
      onOptimalPlanes(field, basisFor('stress', compare), sites.xyz),
    );
  const valuesOf = (field: FieldSpec): Float64Array => {
    const compare = field.compare === 'excess' ? 'difference' : field.compare;
    if (compare === 'difference' && differsByValue(field)) {
      return subtract(valuesOf({ ...field, compare: undefined }), valuesOf({ ...field, compare: 'uniform' }));
    }
    const [basis, component] = [basisOf(field.name), componentOf(field)];
    if (component === undefined) return apply(field, basisFor(basis, compare), WIDTH[basis]);
    if (!isOptimal(field)) return pick(basisFor(basis, compare), WIDTH[basis], component);
    if (compare === 'difference') return angleChanges(planesFor(field), planesFor(field, 'uniform'), component);
    return pick(planesFor(field, compare), 4, component);
  };
  return fields.map(valuesOf);
}

const subtract = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, i) => value - b[i]);

function pick(basis: Float64Array, width: number, component: number): Float64Array {
  const values = new Float64Array(basis.length / width);
  for (let i = 0; i < values.length; i++) values[i] = basis[width * i + component];
  return values;
}

function apply(field: FieldSpec, basis: Float64Array, width: number): Float64Array {
  const formula = formulaOf(field);
  const point = new Float64Array(width);
  const values = new Float64Array(basis.length / width);
  for (let i = 0; i < values.length; i++) {
    for (let c = 0; c < width; c++) point[c] = basis[width * i + c];
    values[i] = Number.isNaN(point[0]) ? NaN : formula(point);
  }
  return values;
}

/** One array for each field, whose settings must be complete. */
export function evaluate(sampled: Sampled, fields: readonly FieldSpec[], sites: Sites): Float64Array[] {
  const count = sites.xyz.length / 3;
  if (count <= BATCH_POINTS) return evaluateBatch(sampled, fields, sites);
  const values = fields.map(() => new Float64Array(count));
  for (let start = 0; start < count; start += BATCH_POINTS) {
    const batch = evaluateBatch(sampled, fields, someSites(sites, start, start + BATCH_POINTS));
    batch.forEach((part, f) => values[f].set(part, start));
  }
  return values;
}
