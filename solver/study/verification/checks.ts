import { cylinderCheck } from './cylinder.ts';
import type { Check } from './exact.ts';
import { cycleCheck, faultCheck, WALLS, type Walls } from './fault.ts';
import { manufacturedCheck } from './manufactured.ts';

const DIMENSIONS = [2, 3] as const;
const SCHEMES = ['averaged', 'crossing'] as const;

/** Crossing jumps put a tip anywhere within its cell, so their error is ragged, and an order needs many levels. */
const FINEST_2D_CROSSING = 7;

/** The paper's meshes reach level 5, which is 128 cells a side. The quick checks stop a level short in 3-D. */
export function verificationChecks({ quick = false } = {}): Check[] {
  const finest = (dim: number): number => (quick && dim === 3 ? 4 : 5);
  const wallsIn = (dim: number): Walls[] =>
    (Object.keys(WALLS) as Walls[]).filter((walls) => dim === 3 || walls !== 'free surface');
  return [
    ...DIMENSIONS.map((dim) => cylinderCheck(dim, finest(dim))),
    ...DIMENSIONS.flatMap((dim) =>
      SCHEMES.flatMap((jumps) =>
        wallsIn(dim).map((walls) =>
          faultCheck(dim, walls, jumps, dim === 2 && jumps === 'crossing' ? FINEST_2D_CROSSING : finest(dim)),
        ),
      ),
    ),
    ...DIMENSIONS.map((dim) => cycleCheck(dim, finest(dim))),
    ...DIMENSIONS.flatMap((dim) =>
      [undefined, ...SCHEMES].map((jumps) => manufacturedCheck(dim, jumps, dim === 3 ? 3 : 5)),
    ),
  ];
}
