/** Problems whose answers are known, and how far a solution lies from them. */
import { solveBox } from '../amr/index.ts';
import type { BoundaryCondition, BoxProblem, BoxSettings, ScalarField, Solution } from '../amr/index.ts';
import type { Vec3 } from '../base/vector.ts';
import { stressFromGradient } from '../earth/okada.ts';
import { largest } from './measurement.ts';

export interface Exact {
  /** The displacement, then ∂v_i/∂x_j at 3 + 3 i + j. */
  field(x: number, y: number, z: number): number[] | Float64Array;
  lambda: ScalarField;
  mu: ScalarField;
}

/** The kind of condition on a component at a wall (2 * axis, plus 1 for the upper one). */
export type WallChoice = (wall: number, component: number) => BoundaryCondition['kind'];

export const axesOf = (dim: number): number[] => [0, 1, 2].slice(0, dim);

/** Where σ_ij is among xx, yy, zz, xy, xz, yz. */
export const stressIndex = (i: number, j: number): number => (i === j ? i : 2 + i + j);

export function exactStress({ field, lambda, mu }: Exact, x: number, y: number, z: number): number[] {
  return stressFromGradient(field(x, y, z).slice(3), lambda(x, y, z), mu(x, y, z));
}

/** The paper's usual walls: the normal displacement and the shear are given. */
export const PAPER_WALLS: WallChoice = (wall, component) => (component === wall >> 1 ? 'displacement' : 'strain');

export function exactWalls(exact: Exact, dim: number, choose: WallChoice): BoundaryCondition[][] {
  return Array.from({ length: 2 * dim }, (_, wall) =>
    axesOf(dim).map((i) => {
      const [j, kind] = [wall >> 1, choose(wall, i)];
      const value: ScalarField = (x, y, z) => {
        if (kind === 'stress') return exactStress(exact, x, y, z)[stressIndex(i, j)];
        const v = exact.field(x, y, z);
        return kind === 'displacement' ? v[i] : v[3 + 3 * i + j] + v[3 + 3 * j + i];
      };
      return { kind, value };
    }),
  );
}

/** Solves from a first guess of zero, to a residual that adds nothing to the error, and measures the solution. */
export async function solveAndMeasure<Measures>(
  problem: Omit<BoxProblem, 'initial'>,
  settings: BoxSettings,
  measure: (solution: Solution) => Measures,
): Promise<Measures> {
  const sweeps = { preSweeps: 2, postSweeps: 2, maxCycles: 100, residualTolerance: 0, relativeResidualTolerance: 1e-7 };
  const solution = await solveBox(problem, { ...sweeps, ...settings });
  try {
    return measure(solution);
  } finally {
    solution.dispose();
  }
}

/** Points that fill a box evenly and line up with no grid: multiples of irrational steps, wrapped. */
export function scatteredPoints(dim: number, lower: Vec3, upper: Vec3, count: number): Vec3[] {
  const steps = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5)];
  const at = (n: number, axis: number): number =>
    axis < dim ? lower[axis] + (((n + 1) * steps[axis]) % 1) * (upper[axis] - lower[axis]) : 0;
  return Array.from({ length: count }, (_, n) => [at(n, 0), at(n, 1), at(n, 2)]);
}

export interface PointErrors {
  /** The length of the error in displacement at each point. */
  displacement: number[];
  /** The size of the error in stress at each point, and that of the exact stress. */
  stress: number[];
  exactStress: number[];
}

export function errorsAt(solution: Solution, exact: Exact, points: Vec3[]): PointErrors {
  const xyz = Float64Array.from(points.flat());
  const [displacement, stress] = [solution.displacement(xyz), solution.stress(xyz)];
  const axes = axesOf(solution.dim);
  const parts = solution.dim === 3 ? [0, 1, 2, 3, 4, 5] : [0, 1, 3];
  const errors: PointErrors = { displacement: [], stress: [], exactStress: [] };
  points.forEach((point, n) => {
    const [v, sigma] = [exact.field(...point), exactStress(exact, ...point)];
    errors.displacement.push(Math.hypot(...axes.map((i) => displacement[3 * n + i] - v[i])));
    errors.stress.push(Math.hypot(...parts.map((i) => stress[6 * n + i] - sigma[i])));
    errors.exactStress.push(Math.hypot(...parts.map((i) => sigma[i])));
  });
  return errors;
}

/** The error in stress over the local stress that 95% of the points stay within. `least` times the peak is added to the local stress. */
export function stressShare({ stress, exactStress: sizes }: PointErrors, least = 0): number {
  const floor = least * largest(sizes);
  const shares = stress.map((error, n) => error / (sizes[n] + floor));
  return shares.some(Number.isNaN) ? NaN : shares.sort((a, b) => a - b)[Math.floor(0.95 * shares.length)];
}
