// The constants that make interpolation and restriction exact for a rigid offset. A transfer is three passes, one along
// each axis j, with weights W. A pass takes the crossed slip P_ij (`potential.ts`) off its inputs, which leaves a smooth
// field to interpolate, and puts it back on its outputs:
//
//   v_out = P_out + W (v_in − P_in)
//
// That is W v_in plus a constant, so the constants of a whole transfer are what the three passes make of v = 0.
import { clear, get, get4, int, set, set4, sumLanes } from '../access';
import { latticeIndex, latticeStep, planes, tileIndex } from '../brick';
import * as at from '../layout';
import { applyTap, weights } from '../transfer';

/** During the pass along an axis, the earlier axes are coarse and the later ones fine. */
function potentialFor(scratch: i32, component: i32, axis: i32, coarse: bool): i32 {
  const mixed = at.MIXED_POTENTIALS + 4 * component + 2 * axis - (coarse ? 0 : 1);
  const index =
    axis == 0 && !coarse ? 3 * component : axis == 2 && coarse ? at.COARSE_POTENTIALS + 3 * component + 2 : mixed;
  return scratch + at.LATTICES + index * at.LATTICE_WORDS;
}

/** out = after + W (input − before), along one axis. `input` is spent. */
function pass(brick: i32, scratch: i32, component: i32, axis: i32, refining: bool, input: i32, out: i32): void {
  const before = potentialFor(scratch, component, axis, refining);
  const after = potentialFor(scratch, component, axis, !refining);
  for (let index = 0; index < at.LATTICE_WORDS; index += 4)
    set4(input + index, f32x4.sub(get4(input + index), get4(before + index)));
  const step = latticeStep(axis);
  const taps = weights(brick, component, axis) + (refining ? at.REFINE_TAPS : at.COARSEN_TAPS);
  // Refining taps count from site -2 and give sites from -1 on; coarsening ones count from 0 and give sites from 0 on.
  const from = input + (refining ? 0 : 2 * step);
  for (let n = 0, count = refining ? 10 : 4; n < count; n++) {
    const tap = taps + n * at.TAP;
    const to = (n + (refining ? 1 : 2)) * step;
    if (axis == 0) {
      const w = get4(tap + 1);
      for (let row = 0; row < at.LATTICE_WORDS; row += 12) {
        set(out + row + to, get(after + row + to) + inline.always(sumLanes(f32x4.mul(w, get4(from + row + int(tap))))));
      }
      continue;
    }
    for (let row = 0, stride = axis == 1 ? 144 : 12; row < 12 * stride; row += stride) {
      for (let index = row; index < row + 8; index += 4) {
        set4(out + index + to, f32x4.add(get4(after + index + to), inline.always(applyTap(tap, from + index, step))));
      }
    }
  }
}

/** Writes a component's terms for interpolation to the TERMS tile, and those for restriction to `jumps`. */
export function transferTerms(brick: i32, scratch: i32, component: i32, jumps: i32): void {
  const a = scratch + at.LATTICES + at.ALL_POTENTIALS * at.LATTICE_WORDS;
  const b = a + at.LATTICE_WORDS;
  const margin = int(at.DIMENSION) - 2;
  clear(a, 2 * at.LATTICE_WORDS);
  pass(brick, scratch, component, 2, true, a, b);
  pass(brick, scratch, component, 1, true, b, a);
  pass(brick, scratch, component, 0, true, a, b);
  for (let z = -margin, end = planes() + margin; z < end; z++) {
    for (let y = -1; y <= 8; y++) {
      for (let x = -1; x <= 8; x++)
        set(scratch + at.TERMS + inline.always(tileIndex(component, x, y, z)), get(b + latticeIndex(x, y, z)));
    }
  }
  clear(a, at.LATTICE_WORDS);
  pass(brick, scratch, component, 0, false, a, b);
  pass(brick, scratch, component, 1, false, b, a);
  pass(brick, scratch, component, 2, false, a, b);
  for (let row = 0, rows = margin ? 16 : 4; row < rows; row++)
    set4(jumps + 64 * component + 4 * row, get4(b + latticeIndex(0, row & 3, row >> 2)));
}
