/** The problems to which the numbers of the method are fitted. */
import { facetOf } from '../../solver/base/polygon.ts';
import { distanceToFaults, openGreens, PRESETS, solveBox, solveHalfSpace } from '../../solver/amr/index.ts';
import { faultDislocation, okada, stressFromGradient } from '../../solver/earth/okada.ts';
import {
  basin,
  flat,
  halfSpace,
  largest,
  largestGap,
  okadaAt,
  rings,
  thrust,
  uniform,
  walls,
} from '../amr/problems.ts';

/** `error` and `estimate` are shares of the tolerance. `work` is in any unit that the case keeps to. */
export interface Outcome {
  error: number;
  estimate: number;
  work: number;
}
export type Case = (quality: string) => Promise<Outcome>;

/** Setting up a cell takes about as long as this many V-cycles on it. */
const SET_UP_CYCLES = 3;

/** Counts cells times sweeps, which unlike a time is the same on every run. */
async function counted(solve, sweeps: number) {
  const cells: number[] = [];
  const onProgress = (progress) => void (progress.phase === 'mesh' && cells.push(progress.cells));
  const solution = await solve({ threads: 1, onProgress });
  const { residuals, cells: last } = solution.report;
  const cycles = residuals.reduce((sum, { length }, mesh) => sum + length * (cells[mesh] ?? last), 0);
  // Transfers between levels cost about as much as three sweeps before and after.
  return { solution, work: SET_UP_CYCLES * last + (cycles * (sweeps + 3)) / 6 };
}

export function casesFor(fitted): Record<'halfSpace' | 'station' | 'box' | 'plane', Case[]> {
  const halfSpaceCase = (faults, where, { moduli = uniform, stress = false, exact = undefined } = {}): Case => {
    const problem = halfSpace(faults, moduli, stress ? [{ kind: 'points', xyz: flat(where), stress }] : undefined);
    const distance = distanceToFaults(problem.dislocations.map(({ vertices }) => facetOf(vertices)));
    return async (quality) => {
      const { solution, work } = await counted(
        (more) => solveHalfSpace(problem, { quality, ...more }),
        fitted.cycle.sweeps,
      );
      const { max, faultDistance } = solution.report.errorEstimate;
      const far = where.filter((point) => distance(point) >= faultDistance);
      const expected = exact ? await exact(problem, far) : okadaAt(faults, far);
      const scale = PRESETS[quality].tolerance * largest(expected);
      let error = largestGap(solution.displacement(flat(far)), expected) / scale;
      const estimate = max / scale;
      if (stress) {
        const field = okada(faults[0], 30, 30);
        const shares = far.map((point) => {
          const tensor = stressFromGradient(field(...point).slice(3), 30, 30);
          return largestGap(solution.stress(flat([point])), tensor) / largest(tensor);
        });
        const share = shares.sort((a, b) => a - b)[Math.floor(0.95 * shares.length)];
        error = Math.max(error, share / PRESETS[quality].stressTolerance);
      }
      solution.dispose();
      return { error, estimate: stress ? Infinity : estimate, work };
    };
  };

  // The basin has no exact answer. Its first trial is made with the numbers as they stand, and keeps a `precise` solve.
  let basinAnswer;
  const finerSolve = async (problem, points) => {
    basinAnswer ??= await solveHalfSpace(problem, { quality: 'precise', threads: 1 });
    return basinAnswer.displacement(flat(points));
  };

  const station =
    (x, y): Case =>
    async (quality) => {
      const faults = [0, 1, 2].map((n) => ({ ...thrust, slip: 1, length: 6, width: 5, corner: [9 * n, n, 3 * n] }));
      const patches = faults
        .map((fault) => faultDislocation(fault))
        .map(({ vertices, jump }) => ({ vertices, jumps: [jump] }));
      const started = process.cpuUsage();
      const greens = openGreens({ moduli: uniform, stations: flat([[x, y, 0]]), patches }, { quality, threads: 1 });
      const { values, error } = await greens.station(0);
      const byPatch = faults.map((fault) => okadaAt([fault], [[x, y, 0]]));
      const expected = [0, 1, 2].flatMap((i) => byPatch.map((vector) => vector[i]));
      const scale = PRESETS[quality].tolerance * largest(expected);
      // A station's solve reports no cells, so its work is its processor time.
      return {
        error: largestGap(values, expected) / scale,
        estimate: error.max / scale,
        work: process.cpuUsage(started).user,
      };
    };

  /** A box has no tolerance, so these count work alone. */
  const box =
    (dim): Case =>
    async () => {
      const segment = {
        vertices: [
          [-9, -4, 0],
          [7, 5, 0],
        ],
        jump: [1, 0.5, 0],
      };
      const problem = {
        dim,
        lower: [-32, -32, 0],
        upper: [32, 32, 32],
        baseCells: [16, 16, 8],
        moduli: uniform,
        dislocations: [dim === 3 ? faultDislocation(thrust) : segment],
        boundaries: walls(dim, (wall, i) => ({ kind: i === wall >> 1 && wall !== 4 ? 'displacement' : 'stress' })),
      };
      const settings = { maxLevel: dim === 3 ? 4 : 8, refineThreshold: dim === 3 ? 0.02 : 1e-4 };
      const { solution, work } = await counted(
        (more) => solveBox(problem, { ...settings, ...more }),
        fitted.cycle.sweeps,
      );
      solution.dispose();
      return { error: 0, estimate: Infinity, work };
    };

  const surface = rings([1, 2, 3, 4, 6, 8, 10, 12, 15, 20, 30, 60]);
  const crossing = { ...thrust, corner: [-4, 8, 0], strikeDeg: 280, dipDeg: 80, length: 12, slip: 0.5, opening: 1 };
  return {
    halfSpace: [
      halfSpaceCase([thrust, crossing], surface),
      halfSpaceCase([{ ...thrust, corner: [-1, 0, 14], length: 2.5, width: 2, slip: 0.25 }], surface),
      halfSpaceCase(
        [thrust],
        rings([3, 7, 12, 16, 25]).map(([x, y]) => [x, y, 9]),
        { stress: true },
      ),
      halfSpaceCase([{ ...thrust, corner: [-8, -3, 2] }], surface, { moduli: basin(3, 0.4), exact: finerSolve }),
    ],
    station: [station(4, -3), station(-40, 70)],
    box: [box(3)],
    plane: [box(2)],
  };
}
