/**
 * Every number in the method that was fitted by trial and not derived. `npm run bench -- fit` fits them again, by
 * changing them in place, so they must be read where they are used and not copied when a module loads.
 */
import type { Quality } from '../solution.ts';

export interface Preset {
  /** The errors aimed at: in displacement as a share of its peak, and in stress as a share of the local stress. */
  tolerance: number;
  stressTolerance: number;
  /** The weighted curvature that is left unrefined, as a share of the peak displacement. */
  threshold: number;
  /**
   * The edges of a fault that breaks the surface would always ask for more, so refinement ends when this many cells
   * span the distance from which accuracy is promised.
   */
  mostCells: number;
  /** How many cells round a fault's edge are refined with it. */
  edgeMargin: number;
  /**
   * For a force at a station: the cells that span the distance from it, the box's half-width over the problem's, the
   * share of the stress that V-cycles may leave, and how often the cells are halved again if the error is too large.
   */
  pointForce: { cellsAcross: number; reach: number; unconverged: number; spareHalvings: number };
}

export const PRESETS: Record<Quality, Preset> = {
  preview: {
    tolerance: 2e-2,
    stressTolerance: 0.2,
    threshold: 3e-2,
    mostCells: 6,
    edgeMargin: 1,
    pointForce: { cellsAcross: 7, reach: 12, unconverged: 2e-3, spareHalvings: 0 },
  },
  standard: {
    tolerance: 2e-3,
    stressTolerance: 0.03,
    threshold: 1.45e-3,
    mostCells: 32,
    edgeMargin: 2,
    pointForce: { cellsAcross: 22, reach: 48, unconverged: 1e-4, spareHalvings: 1 },
  },
  precise: {
    tolerance: 4e-4,
    stressTolerance: 0.01,
    threshold: 2.2e-4,
    mostCells: 96,
    edgeMargin: 2,
    pointForce: { cellsAcross: 44, reach: 128, unconverged: 2e-5, spareHalvings: 0 },
  },
};

export const FITTED = {
  cycle: {
    /** Smoothing sweeps before and after the coarse correction. */
    sweeps: 3,
    /** Over-relaxation smooths better than plain Gauss-Seidel, the more so in 3-D. */
    omega2D: 1.15,
    omega3D: 1.25,
    /** The cycle is accelerated once it leaves more than this share of the error. */
    slowRate: 0.45,
    /** The share of the error that a cycle is taken to leave before that is measured, and the bounds on what is. */
    firstRate: 0.9,
    bestRate: 0.1,
    worstRate: 0.95,
  },
  /** The factors that turn an octant's curvature into an error at a target. See `weigh.ts`. */
  weighting: {
    /** For the mean curvature, which adds up with that of the octant's neighbours. */
    spread: 3,
    /** For the largest curvature, at a fault's edge, which spoils only the few cells around it. */
    sharp: 0.7,
    /** Stress is a derivative, and needs somewhat finer cells than displacement. */
    forStress: 1.5,
    /** A largest curvature of this many times the octant's mean marks the edge of a fault. */
    edgePeak: 3,
  },
  halfSpace: {
    /** The walls are at √(this / tolerance) times the source's radius, as their error falls with the square of that. */
    wallError: 4,
    /** And at least this many times as far from the source as the farthest target. */
    wallsOverTargets: 16,
    /** The first mesh refines an octant that is within this many of its widths of a fault. */
    firstMeshReach: 0.9,
    /** A target's peak counts as at least this share of the displacement that a point source would make there. */
    leastPeak: 0.2,
    /** The share of the peak that V-cycles may leave on the first mesh. */
    unconvergedAtFirst: 0.03,
    /** The share of a stage's expected error that they may leave within the stage, and at its end. */
    unconvergedMeanwhile: 0.3,
    unconvergedAtLast: 0.03,
  },
  estimate: {
    /** The error that is left, as a share of the change that the last stage made. A third, if all cells were halved. */
    errorOverChange: 0.5,
    /** The share of the tolerance that two meshes have in common: the walls, and cells that neither stage refined. */
    unseen: 0.1,
  },
  box: {
    /** A mesh that will be refined again is solved only well enough to show where: to this share of the threshold. */
    unconverged: 0.005,
    /** A residual has stalled if three cycles leave more than this share of it. */
    stalledRate: 0.8,
  },
  /** The mesh around a station's point force. */
  station: {
    /** However far the patches are, at least this many cells span the distance from the station. */
    fewestAcross: 7,
    /** Errors made much nearer to the station than the patches are, or much farther, matter less: this share of the cells does. */
    nearShare: 0.4,
    farShare: 0.25,
    /** That begins at this many times the distance of the farthest patch. */
    farReach: 1.5,
    /** The first, coarse mesh may be this many times less converged. */
    coarseSlack: 3,
    /** The spacing of the points at which a patch's traction is integrated, in cells. */
    quadratureCells: 1.5,
  },
};
