/** The problems to which the numbers of the method are fitted. */
import { Hierarchy } from '../../solver/amr/hierarchy.ts';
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

/** `error` and `estimate` are shares of the tolerance.  */
export interface Outcome {
  error: number;
  estimate: number;
  work: number;
}
export type Case = (quality: string) => Promise<Outcome>;

/** Roughly the microseconds that a task takes for a brick, a sweep of one, or a point. The rest count for little. */
const COSTS = { setUp: 300, setLoads: 5, smooth: 7, prolong: 4, correct: 40, curvature: 30, measure: 15, sample: 2 };
let work = 0;

// Work is counted and not timed, so that it is the same on every run.
const { verbs } = Hierarchy.prototype as any;
(Hierarchy.prototype as any).verbs = function (threads) {
  const own = verbs.call(this, threads);
  const counted = (task) => (items, settings) => {
    const { i32 } = this.context;
    const count = settings?.total ?? items.length ?? i32[items.list + items.groups] - i32[items.list];
    work += (COSTS[task] ?? 1) * count * (settings?.sweeps ?? 1);
    own[task](items, settings);
  };
  return Object.fromEntries(Object.keys(own).map((task) => [task, counted(task)]));
};

async function withWork(solve) {
  work = 0;
  return [await solve(), work];
}

export function casesFor(): Record<'halfSpace' | 'station' | 'box' | 'plane', Case[]> {
  const halfSpaceCase = (faults, where, { moduli = uniform, stress = false, exact = undefined } = {}): Case => {
    const problem = halfSpace(faults, moduli, stress ? [{ kind: 'points', xyz: flat(where), stress }] : undefined);
    const distance = distanceToFaults(problem.dislocations.map(({ vertices }) => facetOf(vertices)));
    return async (quality) => {
      const [solution, work] = await withWork(() => solveHalfSpace(problem, { quality, threads: 1 }));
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
      const greens = openGreens({ moduli: uniform, stations: flat([[x, y, 0]]), patches }, { quality, threads: 1 });
      const [{ values, error }, work] = await withWork(() => greens.station(0));
      const byPatch = faults.map((fault) => okadaAt([fault], [[x, y, 0]]));
      const expected = [0, 1, 2].flatMap((i) => byPatch.map((vector) => vector[i]));
      const scale = PRESETS[quality].tolerance * largest(expected);
      return {
        error: largestGap(values, expected) / scale,
        estimate: error.max / scale,
        work,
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
      const [solution, work] = await withWork(() => solveBox(problem, { ...settings, threads: 1 }));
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
