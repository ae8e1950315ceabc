import type { Message } from '../base/message.ts';
import type { OnProgress, Progress } from '../base/progress.ts';
import type { Vec3 } from '../base/vector.ts';

export type Quality = 'preview' | 'standard' | 'precise';

/** `crossing` is the paper's yes-or-no test, first order at fault edges; `averaged` is second order. */
export type JumpScheme = 'averaged' | 'crossing';

export interface SolveProgress extends Progress {
  phase: 'mesh' | 'solve';
  /** The finest level so far. */
  level: number;
  cells: number;
  memoryBytes: number;
  /** Known once two meshes have been solved. */
  errorEstimate?: ErrorEstimate;
}

export interface CommonSettings {
  jumps?: JumpScheme;
  /** All cores if absent. The answer does not depend on it. */
  threads?: number;
  /** Refinement stops short of this, with a warning. */
  memoryBudgetBytes?: number;
  /** Called from inside the solve, while the event loop is held. */
  onProgress?: OnProgress<SolveProgress>;
  /** Called with the solution on the way to the last mesh. It may be sampled until the returned promise settles. */
  onMesh?: (solution: Solution) => void | Promise<void>;
}

export interface BoxSettings extends CommonSettings {
  /** Levels count from 0, the base grid. */
  maxLevel: number;
  /** The whole box is refined to this level. */
  minLevel?: number;
  /** A cell is refined where the curvature of the displacement exceeds this. */
  refineThreshold: number;
  /** Refined to `maxLevel` whatever the curvature. */
  refinementPoints?: readonly Vec3[];
  preSweeps?: number;
  postSweeps?: number;
  maxCycles?: number;
  /** On the largest |div σ + f|. */
  residualTolerance?: number;
  /** On the same, as a share of its first value. */
  relativeResidualTolerance?: number;
}

export interface HalfSpaceSettings extends CommonSettings {
  quality: Quality;
  /** Full accuracy is aimed at from a thirtieth of the source's size away from it, or from this distance if it is less. */
  maxFaultDistance?: number;
  /** Replaces the preset's threshold on the weighted curvature. */
  refineThreshold?: number;
  maxLevel?: number;
}

/** The error expected in the stress tensor's norm, √(σ_ij σ_ij). */
export interface StressError {
  /** The largest. */
  max: number;
  /** As a share of the local stress. 95% of places stay within it. */
  share: number;
}

/** The errors expected on the part of a target that lies at least `ErrorEstimate.faultDistance` from every dislocation. */
export interface TargetError {
  /** The largest, in displacement. */
  max: number;
  /** Only where stress was asked for. */
  stress?: StressError;
}

/** The worst over all targets. */
export interface ErrorEstimate extends TargetError {
  faultDistance: number;
}

export interface SolveReport {
  /** On all levels. */
  cells: number;
  cellsByLevel: number[];
  finestCell: number;
  memoryBytes: number;
  threads: number;
  errorEstimate: ErrorEstimate;
  /** One for each of a half-space problem's targets, in order. Empty in a box, and until two meshes have been solved. */
  errorByTarget: TargetError[];
  /**
   * For each mesh in turn. In a box: the largest residual before the first V-cycle and after each one.
   * In a half-space: each cycle's largest change at the targets, as a share of their peak.
   */
  residuals: number[][];
  secondsByPhase: Record<string, number>;
  warnings: Message[];
}

/** One box of the adapted mesh. */
export interface MeshBox {
  level: number;
  lower: Vec3;
  upper: Vec3;
  cells: Vec3;
}

/**
 * A solved field. Points come as x, y, z in turn, and large batches are shared among the threads.
 * A point outside the box gives NaN. A point on a dislocation gives the value on one side of it.
 */
export interface Solution {
  readonly dim: 2 | 3;
  readonly lower: Vec3;
  readonly upper: Vec3;
  readonly report: SolveReport;
  /** 3 numbers a point. The offset at a dislocation is sharp. */
  displacement(xyz: Float64Array): Float64Array;
  /** 9 numbers a point: ∂v_i/∂x_j at 3 i + j, without the jumps. */
  gradient(xyz: Float64Array): Float64Array;
  /** 6 numbers a point: xx, yy, zz, xy, xz, yz, tension positive. */
  stress(xyz: Float64Array): Float64Array;
  /** 2 numbers a point: λ, μ. */
  moduli(xyz: Float64Array): Float64Array;
  /** The finest level that holds each point. */
  level(xyz: Float64Array): Float64Array;
  boxes(): MeshBox[];
  /** Frees the memory. Nothing may be sampled afterwards. */
  dispose(): void;
}

/** The error expected in some of a matrix of Green's functions, at stations at least `faultDistance` from the patch. */
export interface GreensError {
  /** The largest, as the length of a displacement. */
  max: number;
  /** The same as a share of the largest displacement among them. */
  share: number;
  faultDistance: number;
}

export function worstGreensError(errors: readonly GreensError[]): GreensError {
  const worst = (key: keyof GreensError): number => errors.reduce((most, error) => Math.max(most, error[key]), 0);
  return { max: worst('max'), share: worst('share'), faultDistance: worst('faultDistance') };
}

/** The part of a matrix of Green's functions that one station or one patch has. */
export interface GreensPiece {
  values: Float64Array;
  error: GreensError;
  warnings: Message[];
}

/** The residual did not fall to its tolerance. */
export class NotConverged extends Error {
  override name = 'NotConverged';
}
