/** Green's functions: the displacement at each station for each given jump on each patch. */
import { facetOf, keepAbove } from '../../base/polygon.ts';
import { vec3, type Vec3 } from '../../base/vector.ts';
import { distanceToFaults } from '../adapt/fault-distance.ts';
import { PRESETS } from '../adapt/presets.ts';
import { largestNorm } from '../adapt/probes.ts';
import { solveHalfSpace } from '../half-space/domain.ts';
import { angleOfSteps, turnedModuli, turnedVector, turnedVectors } from '../half-space/turn.ts';
import { threadCount } from '../hierarchy.ts';
import type { Moduli } from '../problem.ts';
import { worstGreensError, type GreensPiece, type HalfSpaceSettings } from '../solution.ts';
import { threadsAccountedFor, threadsInUse } from '../threads/pool.ts';
import { SHORT_AT, solveStation } from './reciprocal.ts';

export interface GreensProblem {
  moduli: Moduli;
  /** x, y, z in turn. */
  stations: Float64Array;
  patches: readonly { vertices: readonly Vec3[]; jumps: readonly Vec3[] }[];
}

/** Results do not depend on the order of the calls. */
export interface Greens {
  /** By reciprocity: x, y and z rows, each with a column for every jump of every patch. */
  station(index: number): Promise<GreensPiece>;
  /** Directly: for each of the patch's jumps, x, y and z at every station. */
  patch(index: number): Promise<GreensPiece>;
}

function byReciprocity(
  { moduli, stations, patches }: GreensProblem,
  settings: HalfSpaceSettings,
): (index: number) => GreensPiece {
  const angle = angleOfSteps(moduli, patches);
  const turned = (vectors: readonly Vec3[]): Vec3[] => vectors.map((vector) => turnedVector(vector, angle));
  const facets = patches.map(({ vertices }) => facetOf(keepAbove(turned(vertices), (vertex) => vertex[2])));
  const jumps = patches.map((patch) => turned(patch.jumps));
  const all = { moduli: turnedModuli(moduli, angle), facets, jumps, distance: distanceToFaults(facets) };
  return (index) => {
    const station = vec3((axis) => stations[3 * index + axis]);
    const piece = solveStation(all, turnedVector(station, angle), settings);
    const vectors = turnedVectors(piece.values, -angle);
    const columns = vectors.length / 3;
    return { ...piece, values: vectors.map((_, n) => vectors[3 * (n % columns) + Math.floor(n / columns)]) };
  };
}

async function directly(
  { moduli, stations, patches }: GreensProblem,
  index: number,
  settings: HalfSpaceSettings,
): Promise<GreensPiece> {
  const { vertices, jumps } = patches[index];
  const targets = [{ kind: 'points', xyz: stations, stress: false }] as const;
  const values = new Float64Array(jumps.length * stations.length);
  const reports = [];
  for (const [n, jump] of jumps.entries()) {
    const solution = await solveHalfSpace({ moduli, dislocations: [{ vertices, jump }], targets }, settings);
    values.set(solution.displacement(stations), n * stations.length);
    reports.push(solution.report);
    solution.dispose();
  }
  const peak = largestNorm(values);
  const error = worstGreensError(
    reports.map(({ errorEstimate: { max, faultDistance } }) => ({ max, share: max / peak, faultDistance })),
  );
  return { values, error, warnings: reports.flatMap(({ warnings }) => warnings) };
}

export function openGreens(problem: GreensProblem, settings: HalfSpaceSettings): Greens {
  const reciprocal = byReciprocity(problem, settings);
  return {
    async station(index) {
      const piece = reciprocal(index);
      await threadsAccountedFor();
      return { ...piece, warnings: [...piece.warnings, ...threadsInUse(threadCount(settings)).warnings] };
    },
    patch: (index) => directly(problem, index, settings),
  };
}

/** Whether an error is well over what the settings ask for. */
export const fallsShort = (
  { max, share }: GreensPiece['error'],
  { quality, refineThreshold }: HalfSpaceSettings,
): boolean =>
  refineThreshold === undefined ? share > SHORT_AT * PRESETS[quality].tolerance : max > SHORT_AT * refineThreshold;
