/** The numerical method's only door. */
export { FITTED, PRESETS } from './adapt/presets.ts';
export { distanceToFaults } from './adapt/fault-distance.ts';
/** @public */
export type { Domain } from './domain.ts';
export { type Greens, fallsShort, openGreens } from './greens/greens.ts';
export * from './medium/table.ts';
export type * from './problem.ts';
export * from './solution.ts';
export { openBox, solveBox } from './box-domain.ts';
export { openHalfSpace, solveHalfSpace } from './half-space/domain.ts';
export { endsOf, pointsOf } from './half-space/targets.ts';
export { turnGradients, turnedVector } from './half-space/turn.ts';
