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

/**
 * Green's functions fall short at this many times the tolerance. Their errors are shares of each station's own largest
 * value, which asks more of a far station than a share of the whole field's peak does.
 */
export const SHORT_AT = 4;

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
