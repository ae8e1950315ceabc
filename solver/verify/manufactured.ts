/**
 * A made-up displacement in moduli that vary in every direction, held in balance by the body force that it needs.
 * A fault cuts the whole box and moves one side rigidly, which leaves the stress as it is.
 */
import type { BoxProblem, Dislocation, JumpScheme, ScalarField, Solution } from '../amr/index.ts';
import { areaVector, difference, dot, type Vec3 } from '../base/vector.ts';
import { faultDislocation } from '../earth/okada.ts';
import { axesOf, errorsAt, exactStress, exactWalls, scatteredPoints, solveAndMeasure, stressIndex } from './exact.ts';
import type { Exact, WallChoice } from './exact.ts';
import { atLeast, largest, orderOf, type Check } from './measurement.ts';

const WAVE_VECTORS: Vec3[] = [
  [2.1, 1.3, -1.7],
  [-1.1, 2.4, 1.5],
  [1.6, -1.2, 2.2],
];
const DIFFERENCE_STEP = 1e-4;

/** Between them the walls hold every kind of condition on both a normal and a tangential component. */
const MIXED_WALLS: WallChoice = (wall, component) => {
  const normal = ['displacement', 'stress', 'displacement', 'displacement', 'stress', 'displacement'] as const;
  const tangential = ['displacement', 'stress', 'strain', 'stress', 'strain', 'displacement'] as const;
  return (component === wall >> 1 ? normal : tangential)[wall];
};

function cuttingFault(dim: 2 | 3): Dislocation {
  const angles = { strikeDeg: 28, dipDeg: dim === 3 ? 64 : 90, rakeDeg: dim === 3 ? 35 : 0 };
  return faultDislocation(
    { corner: dim === 3 ? [-1.9, -1.5, -1] : [-2, -0.85, 0], length: 6, width: 4, ...angles, slip: 3, opening: 1 },
    dim,
  );
}

function manufactured(dim: 2 | 3, fault: Dislocation | undefined): Exact {
  const waves = WAVE_VECTORS.map(([a, b, c]): Vec3 => [a, b, dim === 3 ? c : 0]);
  const [a, b] = fault?.vertices ?? [];
  const normal: Vec3 | undefined = fault && (dim === 3 ? areaVector(fault.vertices) : [a[1] - b[1], b[0] - a[0], 0]);
  return {
    lambda: (x, y, z) => 2 + Math.sin(2 * x - y + 1.5 * z),
    mu: (x, y, z) => Math.exp(0.6 * x + 0.5 * Math.sin(2 * y) - 0.7 * z),
    field(x, y, z) {
      const v = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
      const moved = normal && dot(normal, difference([x, y, z], a)) > 0;
      for (let i = 0; i < dim; i++) {
        const phase = waves[i][0] * x + waves[i][1] * y + waves[i][2] * z + i;
        const slope = Math.cos(phase);
        v[i] = Math.sin(phase) + (moved ? fault!.jump[i] : 0);
        for (let j = 0; j < dim; j++) v[3 + 3 * i + j] = waves[i][j] * slope;
      }
      return v;
    },
  };
}

/** f_i = −∂σ_ij/∂x_j, by central differences whose error is far below the mesh's. */
function balancingForce(exact: Exact, dim: number, i: number): ScalarField {
  return (x, y, z) => {
    let force = 0;
    for (let j = 0; j < dim; j++) {
      const [dx, dy, dz] = [0, 1, 2].map((axis) => (axis === j ? DIFFERENCE_STEP : 0));
      const [ahead, behind] = [exactStress(exact, x + dx, y + dy, z + dz), exactStress(exact, x - dx, y - dy, z - dz)];
      force -= (ahead[stressIndex(i, j)] - behind[stressIndex(i, j)]) / (2 * DIFFERENCE_STEP);
    }
    return force;
  };
}

/** On uniform meshes of cells that are not cubes. With no `jumps` there is no fault. */
export function manufacturedCheck(dim: 2 | 3, jumps: JumpScheme | undefined, finest: number): Check {
  const fault = jumps && cuttingFault(dim);
  const exact = manufactured(dim, fault);
  const smooth = manufactured(dim, undefined);
  const problem: BoxProblem = {
    dim,
    lower: [0, 0, 0],
    upper: [1, 1.2, dim === 3 ? 0.9 : 0],
    baseCells: [4, 4, dim === 3 ? 4 : 1],
    moduli: { kind: 'functions', lambda: exact.lambda, mu: exact.mu },
    dislocations: fault ? [fault] : [],
    boundaries: exactWalls(exact, dim, MIXED_WALLS),
    bodyForce: axesOf(dim).map((i) => balancingForce(smooth, dim, i)),
  };
  return {
    name: `Manufactured solution, ${dim}-D, ${jumps ? `${jumps} jumps` : 'no fault'}, mixed walls`,
    async run(threads) {
      const points = scatteredPoints(dim, problem.lower, problem.upper, 2000);
      const measure = (solution: Solution): number[] => {
        const { displacement, stress } = errorsAt(solution, exact, points);
        return [largest(displacement), Math.hypot(...stress)];
      };
      const errorsOn = (level: number): Promise<number[]> =>
        solveAndMeasure(problem, { minLevel: level, maxLevel: level, refineThreshold: 1, jumps, threads }, measure);
      const [coarse, fine] = [await errorsOn(finest - 2), await errorsOn(finest)];
      const levels = `levels ${finest - 2} to ${finest}`;
      return [
        atLeast(`order of the largest displacement error, ${levels}`, orderOf(coarse[0], fine[0], 2), 1.8),
        atLeast(`order of the rms stress error, ${levels}`, orderOf(coarse[1], fine[1], 2), 1.5),
      ];
    },
  };
}
