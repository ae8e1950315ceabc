/**
 * Interpolation along one axis between a brick and its parent. It is at least quadratic, which keeps the solution
 * second order across coarse-fine boundaries, and one-sided at walls.
 */
import * as at from '../kernels/layout.ts';
import type { Context } from '../threads/context.ts';

/** How a brick lies between the walls of one axis. */
export interface Walls {
  /** The z axis of a 2-D problem. */
  flat: boolean;
  atLowerWall: boolean;
  toWall: number;
}

/** Weights of consecutive sites from `first` on. */
interface Tap {
  first: number;
  weights: number[];
}

/** Taps to fine sites -1 to 8 from coarse ones, and to coarse sites 0 to 3 from fine ones. */
interface Transfer {
  refine: Tap[];
  coarsen: Tap[];
}

/** Lagrange weights at `x` for the sites `first` to `last`, moved or trimmed to lie within `lowest` to `highest`. */
function lagrange(x: number, first: number, last: number, lowest: number, highest: number): Tap {
  if (Number.isInteger(x)) return { first: x, weights: [1] };
  const from = Math.max(lowest, Math.min(first, highest - 2));
  const to = Math.min(highest, Math.max(last, from + 2));
  const sites = Array.from({ length: to - from + 1 }, (_, n) => from + n);
  const weight = (site: number): number =>
    sites.reduce((product, other) => (other === site ? product : (product * (x - other)) / (site - other)), 1);
  return { first: from, weights: sites.map(weight) };
}

const NONE: Tap = { first: 0, weights: [] };

function makeTransfer(node: boolean, atLowerWall: boolean, toWall: number): Transfer {
  const lastFine = node ? toWall : toWall - 1;
  const lastCoarse = Math.min(5, lastFine >> 1);
  const refine = Array.from({ length: 10 }, (_, n) => {
    const fine = n - 1;
    if (fine > lastFine || (fine < 0 && atLowerWall)) return NONE;
    const coarse = fine >> 1;
    const x = node ? fine / 2 : fine / 2 - 0.25;
    return lagrange(x, coarse - 1, coarse + (node ? 2 : 1), atLowerWall ? 0 : -2, lastCoarse);
  });
  const coarsen = Array.from({ length: 4 }, (_, coarse) => {
    if (2 * coarse > lastFine) return NONE;
    return lagrange(2 * coarse + (node ? 0 : 0.5), 2 * coarse - 1, 2 * coarse + 2, 0, Math.min(7, lastFine));
  });
  return { refine, coarsen };
}

/** Along z in 2-D. */
const FLAT: Transfer = {
  refine: Array.from({ length: 10 }, (_, n) => (n === 1 ? { first: 0, weights: [1] } : NONE)),
  coarsen: [{ first: 0, weights: [1] }, NONE, NONE, NONE],
};

/** Stores a transfer in the two forms that the kernels use: taps for y and z, and lanes for x. */
function writeTransfer({ f32, i32 }: Context, address: number, transfer: Transfer): void {
  const writeTap = (to: number, first: number, weights: number[]): void => {
    i32[to] = Math.min(first, 4);
    f32.set(weights, to + 1 + first - i32[to]);
  };
  transfer.refine.forEach(({ first, weights }, n) => {
    writeTap(address + at.REFINE_TAPS + n * at.TAP, first + 2, weights);
    const fine = n - 1;
    weights.forEach((weight, m) => {
      const inWindow = first + m + 2;
      const lane = fine >> 1;
      const slot = fine < 0 || fine > 7 ? 40 + inWindow : 8 * (inWindow - lane) + (fine & 1 ? 0 : 4) + lane;
      f32[address + at.REFINE_LANES + slot] = weight;
    });
  });
  transfer.coarsen.forEach(({ first, weights }, coarse) => {
    writeTap(address + at.COARSEN_TAPS + coarse * at.TAP, first, weights);
    weights.forEach((weight, m) => {
      const fine = first + m;
      f32[address + at.COARSEN_LANES + 4 * ((fine >> 1) + (fine & 1 ? 0 : 4)) + coarse] = weight;
    });
  });
}

export function writeTransfers(context: Context, table: number, { flat, atLowerWall, toWall }: Walls): void {
  for (const node of [false, true]) {
    writeTransfer(context, table + (node ? at.WEIGHT_WORDS : 0), flat ? FLAT : makeTransfer(node, atLowerWall, toWall));
  }
}
