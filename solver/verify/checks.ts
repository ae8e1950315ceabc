import { cylinderCheck } from './cylinder.ts';
import { cycleCheck, faultCheck, WALLS, type WallSet } from './fault.ts';
import { halfSpaceChecks } from './half-space.ts';
import { manufacturedCheck } from './manufactured.ts';
import type { Check } from './measurement.ts';

const DIMENSIONS = [2, 3] as const;
const SCHEMES = ['averaged', 'crossing'] as const;
/** The paper's finest level, with 128 cells a side. */
const FINEST = 5;
/** Crossing jumps put a tip anywhere within its cell, so their error is ragged, and an order needs many levels. */
const FINEST_2D_CROSSING = 7;

/**
 * The quick checks stop a level short on the 3-D fault, where they give each kind of wall just one of the schemes,
 * and leave out the `precise` preset.
 */
export function verificationChecks({ quick = false } = {}): Check[] {
  const walls = Object.keys(WALLS) as WallSet[];
  const finest3D = quick ? FINEST - 1 : FINEST;
  return [
    ...DIMENSIONS.map(cylinderCheck),
    ...SCHEMES.flatMap((jumps) =>
      walls
        .filter((kind) => kind !== 'free surface')
        .map((kind) => faultCheck(2, kind, jumps, jumps === 'crossing' ? FINEST_2D_CROSSING : FINEST)),
    ),
    ...SCHEMES.flatMap((jumps, turn) =>
      walls.filter((_, n) => !quick || n % 2 === turn).map((kind) => faultCheck(3, kind, jumps, finest3D)),
    ),
    cycleCheck(2, FINEST),
    cycleCheck(3, finest3D),
    ...DIMENSIONS.flatMap((dim) =>
      [undefined, ...SCHEMES].map((jumps) => manufacturedCheck(dim, jumps, dim === 3 ? 3 : FINEST)),
    ),
    ...halfSpaceChecks(quick),
  ];
}
