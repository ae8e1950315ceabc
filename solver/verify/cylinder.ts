/** The expanding cylinder of Landry and Barbot (2016), section 3.1: μ = 1.4 ρ, λ = 2μ/3 and v_ρ = A ρ^(−3/2). */
import type { BoxProblem, ScalarField, Solution } from '../amr/index.ts';
import { exactWalls, PAPER_WALLS, solveAndMeasure, type Exact } from './exact.ts';
import { atLeast, atMost, orderOf, type Check } from './measurement.ts';

/** The paper's text gives 1, but its table belongs to this. */
const AMPLITUDE = 3.14 / 1.4;
/** The largest error in v_x at each finest level, from the paper's Table 1. */
const PAPER_ERRORS = [0.859, 0.168, 0.0409, 0.0118, 3.13e-3, 8.02e-4];
const SECOND_ORDER = 1.8;
/** The first level with several cells between the wall and the singular axis, where an order can show. */
const RESOLVED = 3;

/** The axis is turned from z by `tilt`, about y. */
function cylinder(tilt: number): Exact {
  const across = [Math.cos(tilt), 0, Math.sin(tilt)];
  const mu: ScalarField = (x, y, z) => 1.4 * Math.sqrt((x * across[0] + z * across[2]) ** 2 + y * y);
  return {
    mu,
    lambda: (x, y, z) => (2 / 3) * mu(x, y, z),
    field(x, y, z) {
      const s = x * across[0] + z * across[2];
      const r = [s * across[0], y, s * across[2]];
      const rho2 = s * s + y * y;
      const scale = AMPLITUDE * rho2 ** -1.25;
      const v = r.map((part) => scale * part);
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++)
          v.push(scale * (across[i] * across[j] + (i === 1 && j === 1 ? 1 : 0) - (2.5 * r[i] * r[j]) / rho2));
      }
      return v;
    },
  };
}

/** As the paper measures it: where v_x is stored, on the two x faces of every cell that has no finer one. */
function largestErrorInVx(solution: Solution, exact: Exact): number {
  let most = 0;
  for (const { level, lower, upper, cells } of solution.boxes()) {
    const [nx, ny, nz] = [cells[0], cells[1], solution.dim === 3 ? cells[2] : 1];
    const [hx, hy, hz] = [nx, ny, nz].map((count, axis) => (upper[axis] - lower[axis]) / count);
    const centres = new Float64Array(3 * nx * ny * nz);
    for (let n = 0; n < nx * ny * nz; n++) {
      const [i, j, k] = [n % nx, Math.floor(n / nx) % ny, Math.floor(n / (nx * ny))];
      centres.set(
        [lower[0] + (i + 0.5) * hx, lower[1] + (j + 0.5) * hy, solution.dim === 3 ? lower[2] + (k + 0.5) * hz : 0],
        3 * n,
      );
    }
    const faces: number[] = [];
    solution.level(centres).forEach((finest, n) => {
      if (finest !== level) return;
      const [x, y, z] = centres.subarray(3 * n, 3 * n + 3);
      faces.push(Math.max(x - hx / 2, lower[0]), y, z);
      if (n % nx === nx - 1) faces.push(upper[0], y, z);
    });
    const found = solution.displacement(Float64Array.from(faces));
    for (let n = 0; n < faces.length; n += 3)
      most = Math.max(most, Math.abs(found[n] - exact.field(faces[n], faces[n + 1], faces[n + 2])[0]));
  }
  return most;
}

export function cylinderCheck(dim: 2 | 3): Check {
  const finest = PAPER_ERRORS.length - 1;
  const exact = cylinder(dim === 3 ? Math.PI / 10 : 0);
  const problem: BoxProblem = {
    dim,
    lower: [-5, 1, 0],
    upper: [5, 11, dim === 3 ? 10 : 0],
    baseCells: [4, 4, dim === 3 ? 4 : 1],
    moduli: { kind: 'functions', lambda: exact.lambda, mu: exact.mu },
    dislocations: [],
    boundaries: exactWalls(exact, dim, PAPER_WALLS),
  };
  return {
    name: `Expanding cylinder, ${dim}-D`,
    async run(threads) {
      const errors: number[] = [];
      for (let maxLevel = 0; maxLevel <= finest; maxLevel++) {
        const settings = { maxLevel, minLevel: Math.min(1, maxLevel), refineThreshold: 1e-3, threads };
        errors.push(await solveAndMeasure(problem, settings, (solution) => largestErrorInVx(solution, exact)));
      }
      const order = orderOf(errors[RESOLVED], errors[finest], finest - RESOLVED);
      return [
        ...errors.map((error, level) => atMost(`largest error in v_x, level ${level}`, error, PAPER_ERRORS[level])),
        atLeast(`order, levels ${RESOLVED} to ${finest}`, order, SECOND_ORDER),
      ];
    },
  };
}
