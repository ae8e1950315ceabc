/**
 * The constants that make interpolation and restriction exact for a rigid offset. Each pass along an axis takes the
 * crossed slip off its inputs and puts it back on its outputs, so the constants are what the passes make of zero.
 */
import type { Place } from '../mesh/brick.ts';
import { AXES, type Grid } from '../mesh/grid.ts';
import { transferFor, type Tap } from '../mesh/weights.ts';
import type { Pieces } from './pieces.ts';
import { LATTICE_SIZE, LATTICE_STEP, potential } from './potential.ts';
import { MARGIN } from './sites.ts';

const lattice = (): Float64Array => new Float64Array(LATTICE_SIZE);
const between = AXES.map(() => ({ fine: lattice(), coarse: lattice() }));
const stages = [lattice(), lattice(), lattice(), lattice()];
const ZERO = lattice();

/** Sites as [first, end) for each axis. */
type Ranges = number[][];

/** out = after + W (input − before) along `axis`, where tap n gives site `firstOut + n`. */
function pass(
  input: Float64Array,
  before: Float64Array,
  after: Float64Array,
  out: Float64Array,
  axis: number,
  taps: Tap[],
  firstOut: number,
  ranges: Ranges,
): Float64Array {
  const step = LATTICE_STEP[axis];
  const [inner, outer] = AXES.filter((other) => other !== axis);
  const innerStep = LATTICE_STEP[inner];
  const [innerFirst, innerEnd] = ranges[inner];
  for (let n = 0; n < taps.length; n++) {
    const { first, weights } = taps[n];
    const count = weights.length;
    for (let b = ranges[outer][0]; b < ranges[outer][1]; b++) {
      for (let a = innerFirst; a < innerEnd; a++) {
        const line = (a + MARGIN) * innerStep + (b + MARGIN) * LATTICE_STEP[outer];
        const to = line + (firstOut + n + MARGIN) * step;
        let sum = count > 0 ? after[to] : 0;
        for (let m = 0, from = line + (first + MARGIN) * step; m < count; m++, from += step) {
          sum += weights[m] * (input[from] - before[from]);
        }
        out[to] = sum;
      }
    }
  }
  return out;
}

/**
 * For one component: what to add to the interpolated values at sites -1 to 8, and to the restricted ones at coarse
 * sites 0 to 3. `fine` and `coarse` are the potentials on the two whole lattices. The next call overwrites the result.
 */
export function transferTerms(
  grid: Grid,
  place: Place,
  pieces: Pieces,
  component: number,
  fine: Float64Array[],
  coarse: Float64Array[],
): { refined: Float64Array; coarsened: Float64Array } {
  const transfers = AXES.map((axis) =>
    transferFor(axis >= grid.dim, axis === component, place.first[axis] === 0, place.toWall[axis]),
  );
  // During the pass along an axis, the earlier axes are coarse and the later ones fine.
  const sides = [
    { ...between[0], fine: fine[3 * component] },
    between[1],
    { ...between[2], coarse: coarse[3 * component + 2] },
  ];
  potential(pieces, component, 0, 0b001, sides[0].coarse);
  potential(pieces, component, 1, 0b001, sides[1].fine);
  potential(pieces, component, 1, 0b011, sides[1].coarse);
  potential(pieces, component, 2, 0b011, sides[2].fine);
  const ranges = (axis: number, earlier: number[], later: number[]): Ranges =>
    AXES.map((other) => (other >= grid.dim ? [0, 1] : other < axis ? earlier : later));

  let refined = ZERO;
  for (const axis of [2, 1, 0]) {
    const { coarse: before, fine: after } = sides[axis];
    refined = pass(
      refined,
      before,
      after,
      stages[axis & 1],
      axis,
      transfers[axis].refine,
      -1,
      ranges(axis, [-2, 6], [-1, 9]),
    );
  }
  let coarsened = ZERO;
  for (const axis of AXES) {
    const { fine: before, coarse: after } = sides[axis];
    coarsened = pass(
      coarsened,
      before,
      after,
      stages[2 + (axis & 1)],
      axis,
      transfers[axis].coarsen,
      0,
      ranges(axis, [0, 4], [0, 8]),
    );
  }
  return { refined, coarsened };
}
