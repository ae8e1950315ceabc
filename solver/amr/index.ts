/** The numerical method's only door. */
export { PRESETS } from './adapt/presets.ts';
export { distanceToSources, facetOf } from './adapt/sources.ts';
export { type Greens, fallsShort, openGreens } from './greens.ts';
export {
  clampTo,
  lastAtMost,
  layeredTable,
  moduliAt,
  placeInTable,
  tableOnAxes,
  uniformTable,
} from './moduli-table.ts';
export type {
  BoundaryCondition,
  BoxProblem,
  Dislocation,
  Moduli,
  ModuliTable,
  ScalarField,
  Target,
} from './problem.ts';
export {
  type BoxSettings,
  type CommonSettings,
  type GreensError,
  type GreensPiece,
  type HalfSpaceSettings,
  type JumpScheme,
  type SolveProgress,
  type Quality,
  type Solution,
  type SolveReport,
  type TargetError,
  worstGreensError,
} from './solution.ts';
export { solveBox } from './solve-box.ts';
export { solveHalfSpace } from './solve-half-space.ts';
export { WALLS_OVER_TARGETS, endsOf, pointsOf } from './target-points.ts';
export { turnGradients, turnedVector } from './turn.ts';
