/**
 * One station's rows of a matrix of Green's functions, for every patch at once.
 *
 * By Betti's reciprocity, the displacement along k at a station, for a jump s on a patch with normal n, is
 * ∫ s · σ n dA, where σ is the stress that a unit force along k at the station makes. The three forces are solved on a
 * mesh and again on one with cells half as large, and the change gives the error estimate.
 */
import type { Facet } from '../../base/polygon.ts';
import { distanceBetween, vec3, type Vec3 } from '../../base/vector.ts';
import type { DistanceToFaults } from '../adapt/fault-distance.ts';
import { refineWhere, type OctantBox } from '../adapt/octants.ts';
import { FITTED, PRESETS } from '../adapt/presets.ts';
import { largestNorm } from '../adapt/probes.ts';
import { halfSpaceBox, middleFor } from '../half-space/box.ts';
import { Hierarchy } from '../hierarchy.ts';
import { cellSize } from '../mesh/grid.ts';
import { ChangeMonitor, converge } from '../multigrid/converge.ts';
import type { Moduli } from '../problem.ts';
import { budgetWarning, tooLarge } from '../reporting.ts';
import { sample } from '../sampling/sample.ts';
import type { GreensPiece, HalfSpaceSettings } from '../solution.ts';
import { quadrature } from './quadrature.ts';

export interface UnitPatches {
  moduli: Moduli;
  facets: Facet[];
  /** For each facet. */
  jumps: readonly (readonly Vec3[])[];
  distance: DistanceToFaults;
}

/** The distances from a station to the nearest patch and to the farthest. */
interface StationRange {
  station: Vec3;
  near: number;
  far: number;
}

/**
 * Green's functions fall short at this many times the tolerance. Their errors are shares of each station's own largest
 * value, which asks more of a far station than a share of the whole field's peak does.
 */
export const SHORT_AT = 4;
/** To reach a threshold that the user gives, the preset's cells are halved at most this often. */
const MOST_HALVINGS = 2;

function rangeOf({ facets, distance }: UnitPatches, station: Vec3): StationRange {
  const far = facets.reduce(
    (most, { centre, radius }) => Math.max(most, distanceBetween(centre, station) + radius),
    station[2],
  );
  const smallest = facets.reduce((least, { area }) => Math.min(least, Math.sqrt(area)), far);
  return { station, near: Math.max(distance(station), smallest / 64, far * 1e-5), far };
}

/**
 * The field of a point force varies on the scale of the distance from it, so the mesh is graded by that distance alone:
 * `cellsAcross` times `fineness` cells span it wherever there are patches. False if the memory ran out.
 */
function grade(
  hierarchy: Hierarchy,
  { station, near, far }: StationRange,
  cellsAcross: number,
  fineness: number,
  lastLevel: number,
): boolean {
  const { fewestAcross, nearShare, farShare, farReach } = FITTED.station;
  return refineWhere(hierarchy, lastLevel, ({ centre }: OctantBox, level: number): boolean => {
    const cell = cellSize(hierarchy.context.grid, level, 0);
    // The force is spread over cells of one level.
    if (centre.every((value, axis) => Math.abs(value - station[axis]) < 5.5 * cell)) return true;
    const range = distanceBetween(centre, station);
    const share = Math.min(1, Math.max(nearShare, range / near), Math.max(farShare, (farReach * far) / range));
    return cell * fineness * Math.max(fewestAcross, cellsAcross * share) > range;
  });
}

/** Makes the function that says how much the stress on a sample of the patches has changed since its last call. */
function watchStress(hierarchy: Hierarchy, facets: readonly Facet[]): () => number {
  const every = Math.ceil(facets.length / 256);
  const watched = Float64Array.from(facets.filter((_, n) => n % every === 0).flatMap(({ centre }) => centre));
  let stress: Float64Array = new Float64Array(2 * watched.length);
  return () => {
    const before = stress;
    stress = sample(hierarchy, 'stress', watched);
    const change = stress.reduce((sum, value, n) => sum + (value - before[n]) ** 2, 0);
    return Math.sqrt(change / stress.reduce((sum, value) => sum + value ** 2, 0));
  };
}

/** For each jump of each patch in turn, x, y and z at the station. */
function solveForces(
  hierarchy: Hierarchy,
  { moduli, facets, jumps }: UnitPatches,
  { station, near }: StationRange,
  across: number,
  unconverged: number,
): Float64Array {
  const spacingAt = (point: Vec3): number =>
    (FITTED.station.quadratureCells * Math.max(near, distanceBetween(point, station))) / across;
  const { xyz, areas, starts } = quadrature(facets, spacingAt, moduli);
  const vectors = new Float64Array(3 * jumps.flat().length);
  const changeSince = watchStress(hierarchy, facets);
  for (let k = 0; k < 3; k++) {
    const force = vec3((axis) => Number(axis === k));
    hierarchy.setLoads({ dislocations: [], pointForces: [{ point: station, force }] }, 'zero');
    converge(hierarchy, new ChangeMonitor(hierarchy, changeSince).within(unconverged));
    const s = sample(hierarchy, 'stress', xyz);
    let column = 0;
    facets.forEach(({ normal: [nx, ny, nz] }, patch) => {
      let [x, y, z] = [0, 0, 0];
      for (let point = starts[patch], n = 6 * point; point < starts[patch + 1]; point++, n += 6) {
        x += areas[point] * (s[n] * nx + s[n + 3] * ny + s[n + 4] * nz);
        y += areas[point] * (s[n + 3] * nx + s[n + 1] * ny + s[n + 5] * nz);
        z += areas[point] * (s[n + 4] * nx + s[n + 5] * ny + s[n + 2] * nz);
      }
      for (const jump of jumps[patch]) vectors[3 * column++ + k] = jump[0] * x + jump[1] * y + jump[2] * z;
    });
  }
  return vectors;
}

/** The values are x, y and z for each jump of each patch in turn. A `refineThreshold` is the largest error to leave in them. */
export function solveStation(patches: UnitPatches, station: Vec3, settings: HalfSpaceSettings): GreensPiece {
  const { cellsAcross, spareHalvings } = PRESETS[settings.quality].pointForce;
  // Finer cells cannot take the error below what the walls and the V-cycles leave, so a threshold gets the best of both.
  const { tolerance, pointForce } = PRESETS[settings.refineThreshold === undefined ? settings.quality : 'precise'];
  const { reach, unconverged } = pointForce;
  const range = rangeOf(patches, station);
  const finest = range.near / (8 * cellsAcross);
  const middle = middleFor(patches.moduli, patches.facets, station);
  const box = halfSpaceBox(middle, reach * range.far, finest);
  const hierarchy = new Hierarchy({ ...box, moduli: patches.moduli, dislocations: [] }, settings);
  try {
    const { grid } = hierarchy.context;
    const ownLevel = Math.round(Math.log2(grid.size[0] / finest));
    const maxLevel = Math.min(grid.baseLevel + (settings.maxLevel ?? Infinity), hierarchy.deepestPossibleLevel);
    // Under a limit on the level, the first mesh stops one short of it, or the two would share their finest cells.
    const firstLevel = Math.min(ownLevel, maxLevel) - 1;
    const lastHalving = settings.refineThreshold === undefined ? spareHalvings : MOST_HALVINGS;
    // Where a step in the medium crosses a coarse-fine boundary, the traction on it converges at first order only.
    const errorOverChange = hierarchy.context.contrasts?.hasSteps ? 1 : FITTED.estimate.errorOverChange;
    let piece: GreensPiece | undefined;
    for (let halvings = -1; halvings <= lastHalving; halvings++) {
      const [fineness, level] = [2 ** halvings, firstLevel + halvings + 1];
      if (level > maxLevel) break;
      if (!grade(hierarchy, range, cellsAcross, fineness, level)) {
        if (!piece) throw tooLarge(hierarchy);
        return { ...piece, warnings: [budgetWarning(hierarchy)] };
      }
      const allowed = unconverged * (halvings < 0 ? FITTED.station.coarseSlack : 1);
      const values = solveForces(hierarchy, patches, range, fineness * cellsAcross, allowed);
      const peak = largestNorm(values);
      const change = piece
        ? errorOverChange * largestNorm(values, piece.values) + FITTED.estimate.unseen * tolerance * peak
        : peak;
      // Two meshes that both put the station and a patch in neighbouring cells may agree, and both be wrong.
      const max = cellSize(grid, level, 0) > range.near / 2 ? Math.max(change, peak) : change;
      piece = { values, error: { max, share: max / peak, faultDistance: 0 }, warnings: [] };
      if (halvings >= 0 && max <= (settings.refineThreshold ?? SHORT_AT * tolerance * peak)) break;
    }
    return piece!;
  } finally {
    hierarchy.dispose();
  }
}
