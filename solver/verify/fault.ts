/** One fault in a uniform medium against Okada's solution, as in section 3.2 of Landry and Barbot (2016). */
import type { BoxProblem, JumpScheme, Solution } from '../amr/index.ts';
import { distanceToFacet, facetOf } from '../base/polygon.ts';
import type { Vec3 } from '../base/vector.ts';
import { faultDislocation, okada, type OkadaFault } from '../earth/okada.ts';
import { errorsAt, exactWalls, PAPER_WALLS, scatteredPoints, solveAndMeasure, stressShare } from './exact.ts';
import type { Exact, WallChoice } from './exact.ts';
import { atLeast, atMost, largest, orderOf, type Check } from './measurement.ts';

const SLIP = 10;
/** The paper leaves out the points this near to a buried edge, where the stress is singular. */
const HOLE_RADIUS = 0.1;
/** The paper's: 2 sweeps before and after in 2-D, and 4 in 3-D. */
const PAPER_CYCLE = { 2: { sweeps: 2, reduction: 0.25 }, 3: { sweeps: 4, reduction: 0.12 } };

/** The error in displacement is over the slip, and that in stress is over the local stress. */
const LIMITS: Record<JumpScheme, { displacement: number; stress: number; order: number }> = {
  crossing: { displacement: 1e-2, stress: 0.1, order: 0.8 },
  averaged: { displacement: 2e-3, stress: 0.03, order: 1.5 },
};

const TOP = 4;

export const WALLS = {
  'normal displacement and shear': PAPER_WALLS,
  'normal stress on one wall': (wall, i) => (wall === 0 && i === 0 ? 'stress' : PAPER_WALLS(wall, i)),
  'tangential displacement on one wall': (wall, i) => (wall === 3 ? 'displacement' : PAPER_WALLS(wall, i)),
  'all tractions on one wall': (wall, i) => (wall === 2 ? 'stress' : PAPER_WALLS(wall, i)),
  'free surface': (wall, i) => (wall === TOP ? 'stress' : PAPER_WALLS(wall, i)),
} satisfies Record<string, WallChoice>;

export type WallSet = keyof typeof WALLS;

/** In 2-D the fault is so tall that the strain half-way down it is plane. */
const TALL = 1e4;
const FAULTS: Record<2 | 3, OkadaFault> = {
  2: { corner: [-0.08, -0.06, 0], length: 0.2, width: TALL, strikeDeg: 36.87, dipDeg: 90, rakeDeg: 0, slip: SLIP },
  3: { corner: [-0.2, -0.2, 0], length: 0.5, width: 0.25, strikeDeg: 36.87, dipDeg: 53.13, rakeDeg: 180, slip: SLIP },
};

function faultProblem(dim: 2 | 3, walls: WallSet): { problem: BoxProblem; exact: Exact } {
  const field = okada(FAULTS[dim], 1, 1);
  const exact: Exact = { field: (x, y, z) => field(x, y, dim === 3 ? z : TALL / 2), lambda: () => 1, mu: () => 1 };
  const boundaries = exactWalls(exact, dim, WALLS[walls]);
  if (walls === 'free surface') boundaries[TOP] = boundaries[TOP].map(({ kind }) => ({ kind }));
  const box: Pick<BoxProblem, 'lower' | 'upper' | 'baseCells'> =
    dim === 3
      ? { lower: [-0.8, -0.8, 0], upper: [0.8, 0.8, 1.6], baseCells: [4, 4, 4] }
      : { lower: [-0.5, -0.5, 0], upper: [0.5, 0.5, 0], baseCells: [4, 4, 1] };
  const moduli = { kind: 'functions', lambda: exact.lambda, mu: exact.mu } as const;
  return { exact, problem: { dim, ...box, moduli, dislocations: [faultDislocation(FAULTS[dim], dim)], boundaries } };
}

/** Half of them fill the box, and half crowd round the fault, right up to its faces. */
function pointsOutsideHoles({ dim, lower, upper, dislocations: [{ vertices }] }: BoxProblem): Vec3[] {
  const edges = dim === 2 ? vertices.map((tip) => [tip, tip]) : vertices.slice(1).map((end, n) => [vertices[n], end]);
  const segments = edges.map(facetOf);
  const points = [
    ...scatteredPoints(dim, lower, upper, 1500),
    ...scatteredPoints(dim, [-0.4, -0.3, 0], [0.3, 0.4, 0.35], 1500),
  ];
  return points.filter((point) => segments.every((edge) => distanceToFacet(edge, point) > HOLE_RADIUS));
}

/** The limits on the errors are those for `finest` 5, 128 cells a side, and go with the cell size as their order says. */
export function faultCheck(dim: 2 | 3, walls: WallSet, jumps: JumpScheme, finest: number): Check {
  const { problem, exact } = faultProblem(dim, walls);
  const limits = LIMITS[jumps];
  const coarsest = Math.min(3, finest - 2);
  const scale = 2 ** ((5 - finest) * Math.round(limits.order));
  return {
    name: `Okada's fault, ${dim}-D, ${jumps} jumps, ${walls}`,
    async run(threads) {
      const points = pointsOutsideHoles(problem);
      const measure = (solution: Solution): { displacement: number; stress: number } => {
        const errors = errorsAt(solution, exact, points);
        // Where the stress passes through zero, a hundredth of its peak stands for it.
        return { displacement: largest(errors.displacement) / SLIP, stress: stressShare(errors, 0.01) };
      };
      const errorsOn = (maxLevel: number): Promise<ReturnType<typeof measure>> =>
        solveAndMeasure(
          problem,
          { maxLevel, minLevel: 1, refineThreshold: 1e-3 * 4 ** (5 - finest), jumps, threads },
          measure,
        );
      const [coarse, fine] = [await errorsOn(coarsest), await errorsOn(finest)];
      return [
        atMost(`largest displacement error / slip, level ${finest}`, fine.displacement, scale * limits.displacement),
        atLeast(
          `order, levels ${coarsest} to ${finest}`,
          orderOf(coarse.displacement, fine.displacement, finest - coarsest),
          limits.order,
        ),
        atMost('stress error / local stress, 95th percentile', fine.stress, scale * limits.stress),
      ];
    },
  };
}

export function cycleCheck(dim: 2 | 3, finest: number): Check {
  const { sweeps, reduction } = PAPER_CYCLE[dim];
  const { problem } = faultProblem(dim, 'normal displacement and shear');
  return {
    name: `Multigrid on Okada's fault, ${dim}-D, ${sweeps} sweeps`,
    async run(threads) {
      const cycle = { preSweeps: sweeps, postSweeps: sweeps };
      const settings = { maxLevel: finest, minLevel: 1, refineThreshold: 1e-3, ...cycle, threads };
      // The first cycle is left out, since smoothing alone makes it look good.
      const history = (await solveAndMeasure(problem, settings, ({ report }) => report.residuals.at(-1)!)).slice(1);
      const cycles = history.length - 1;
      const mean = cycles > 1 ? (history[cycles] / history[0]) ** (1 / cycles) : NaN;
      return [atMost(`residual reduction per V-cycle, level ${finest}`, mean, reduction)];
    },
  };
}
