/**
 * Green's functions: the displacement at each station for each given jump on each patch.
 *
 * By Betti's reciprocity, the displacement along k at a station, for a jump s on a patch with normal n, is
 * ∫ s · σ n dA, where σ is the stress that a unit force along k at the station makes. So three solves give a station's
 * rows for every patch at once.
 */
import { refineWhere, type Box } from './adapt/octants.ts';
import { distanceBetween, distanceToSources, facetOf, type DistanceToSources, type Facet } from './adapt/sources.ts';
import { halfSpaceBox } from './half-space-box.ts';
import { Hierarchy } from './hierarchy.ts';
import { cellSize, vec3 } from './mesh/grid.ts';
import { keepAbove } from './mesh/polygons.ts';
import { restartWithPointForce } from './operator/point-force.ts';
import type { Moduli, Vec3 } from './problem.ts';
import { quadrature } from './quadrature.ts';
import { tooLarge } from './reporting.ts';
import { sample } from './sampling/solution.ts';
import { settler } from './settle.ts';
import type { HalfSpaceSettings, Quality } from './solution.ts';
import { solveHalfSpace } from './solve-half-space.ts';

export interface GreensProblem {
  moduli: Moduli;
  /** x, y, z in turn. */
  stations: Float64Array;
  patches: readonly { vertices: readonly Vec3[]; jumps: readonly Vec3[] }[];
}

/** Results do not depend on the order of the calls. */
export interface Greens {
  /** By reciprocity: x, y and z rows, each with a column for every jump of every patch. */
  station(index: number): Promise<Float64Array>;
  /** Directly: for each of the patch's jumps, x, y and z at every station. */
  patch(index: number): Promise<Float64Array>;
  warnings: string[];
  dispose(): void;
}

/**
 * The field of a point force varies on the scale of the distance from it, so the mesh is graded by that distance alone:
 * `cellsAcross` cells span it wherever there are patches. `reach` is the box's half-width over the problem's.
 */
const PRESETS: Record<Quality, { cellsAcross: number; reach: number; unconverged: number }> = {
  preview: { cellsAcross: 7, reach: 12, unconverged: 2e-3 },
  standard: { cellsAcross: 22, reach: 48, unconverged: 1e-4 },
  precise: { cellsAcross: 44, reach: 128, unconverged: 2e-5 },
};
/** Enough for every octant beside the station to be refined, however far the patches are. */
const FEWEST_ACROSS = 7;

function meshAround(
  station: Vec3,
  facets: Facet[],
  distance: DistanceToSources,
  problem: GreensProblem,
  settings: HalfSpaceSettings,
): { hierarchy: Hierarchy; near: number } {
  const { cellsAcross, reach } = PRESETS[settings.quality];
  const far = facets.reduce(
    (most, { centre, radius }) => Math.max(most, distanceBetween(centre, station) + radius),
    station[2],
  );
  const smallest = facets.reduce((least, { area }) => Math.min(least, Math.sqrt(area)), far);
  const near = Math.max(distance(station), smallest / 64, far * 1e-5);
  const finest = near / (8 * cellsAcross);
  const hierarchy = new Hierarchy(halfSpaceBox(problem.moduli, [], station, reach * far, finest), settings);
  const { grid } = hierarchy.context;
  const lastLevel = Math.min(
    Math.round(Math.log2(grid.size[0] / finest)),
    grid.baseLevel + (settings.maxLevel ?? Infinity),
  );
  const wanted = ({ centre }: Box, level: number): boolean => {
    const range = distanceBetween(centre, station);
    // Errors made much nearer to the station than the patches are, or much farther, matter less.
    const share = Math.min(1, Math.max(0.4, range / near), Math.max(0.25, (1.5 * far) / range));
    return cellSize(grid, level, 0) * Math.max(FEWEST_ACROSS, cellsAcross * share) > range;
  };
  if (refineWhere(hierarchy, lastLevel, wanted)) return { hierarchy, near };
  hierarchy.dispose();
  throw tooLarge(hierarchy);
}

function reciprocal(
  problem: GreensProblem,
  facets: Facet[],
  distance: DistanceToSources,
  station: Vec3,
  settings: HalfSpaceSettings,
): Float64Array {
  const { cellsAcross, unconverged } = PRESETS[settings.quality];
  const { hierarchy, near } = meshAround(station, facets, distance, problem, settings);
  try {
    const { xyz, areas, starts } = quadrature(
      facets,
      (point) => (1.5 * Math.max(near, distanceBetween(point, station))) / cellsAcross,
      problem.moduli,
    );
    const columns = problem.patches.reduce((sum, { jumps }) => sum + jumps.length, 0);
    const rows = new Float64Array(3 * columns);
    const watched = Float64Array.from(
      facets.filter((_, n) => n % Math.ceil(facets.length / 256) === 0).flatMap(({ centre }) => centre),
    );
    let stress: Float64Array = new Float64Array(2 * watched.length);
    const changeSince = (): number => {
      const before = stress;
      stress = sample(hierarchy, 'stress', watched);
      return Math.sqrt(
        stress.reduce((sum, value, n) => sum + (value - before[n]) ** 2, 0) /
          stress.reduce((sum, value) => sum + value ** 2, 0),
      );
    };
    for (let k = 0, entry = 0; k < 3; k++) {
      restartWithPointForce(hierarchy, station, k);
      settler(hierarchy, changeSince)(unconverged);
      const s = sample(hierarchy, 'stress', xyz);
      facets.forEach(({ normal: [nx, ny, nz] }, patch) => {
        let [x, y, z] = [0, 0, 0];
        for (let point = starts[patch], n = 6 * point; point < starts[patch + 1]; point++, n += 6) {
          x += areas[point] * (s[n] * nx + s[n + 3] * ny + s[n + 4] * nz);
          y += areas[point] * (s[n + 3] * nx + s[n + 1] * ny + s[n + 5] * nz);
          z += areas[point] * (s[n + 4] * nx + s[n + 5] * ny + s[n + 2] * nz);
        }
        for (const jump of problem.patches[patch].jumps) rows[entry++] = jump[0] * x + jump[1] * y + jump[2] * z;
      });
    }
    return rows;
  } finally {
    hierarchy.dispose();
  }
}

export async function openGreens(problem: GreensProblem, settings: HalfSpaceSettings): Promise<Greens> {
  const { moduli, stations, patches } = problem;
  const facets = patches.map(({ vertices }) => facetOf(keepAbove(vertices, (vertex) => vertex[2])));
  const distance = distanceToSources(facets);
  const warnings: string[] = [];
  const direct = async (vertices: readonly Vec3[], jump: Vec3): Promise<Float64Array> => {
    const targets = [{ kind: 'points', xyz: stations, stress: false }] as const;
    const solution = await solveHalfSpace({ moduli, dislocations: [{ vertices, jump }], targets }, settings);
    const values = solution.displacement(stations);
    warnings.push(...solution.report.warnings.filter((warning) => !warnings.includes(warning)));
    solution.dispose();
    return values;
  };
  return {
    station: async (index) =>
      reciprocal(
        problem,
        facets,
        distance,
        vec3((axis) => stations[3 * index + axis]),
        settings,
      ),
    async patch(index) {
      const { vertices, jumps } = patches[index];
      const columns = new Float64Array(jumps.length * stations.length);
      for (const [n, jump] of jumps.entries()) columns.set(await direct(vertices, jump), n * stations.length);
      return columns;
    },
    warnings,
    // Each call frees its own mesh.
    dispose: () => undefined,
  };
}
