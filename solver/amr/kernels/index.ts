// The kernels. Each works on one brick, and keeps nothing: all state is in the shared memory.
import { get4, int, set } from './access';
import { brickRow, planes } from './brick';
import { rightHandSide } from './correction';
import * as at from './layout';
import { fluxes, sweep } from './stencil';
import { clampWalls, coefficients, gather, scatter } from './tile';

export { shearArray } from './brick';
export { addProfile, setCoefficients } from './coefficients';
export { collect, correct } from './correction';
export { measureCurvature } from './curvature';
export { beginStep, endStep, mixIn } from './history';
export { foldJumps, startBrick } from './jumps/fold';
export { stepToPoint } from './jumps/shadow';
export { differentiate, sampleDisplacement } from './sampling/fields';
export { findLeaf } from './sampling/stencil';
export { coefficients } from './tile';
export { prolong, restrict } from './transfer';

/** Several sweeps for one exchange of ghosts. */
export function smooth(brick: i32, scratch: i32, sweeps: i32, omega: f32): void {
  gather(brick, scratch);
  const moduli = coefficients(brick, scratch);
  for (let done = 0; done < sweeps; done++) {
    if (done > 0) clampWalls(brick, scratch);
    sweep(brick, scratch, moduli, rightHandSide(brick), omega);
  }
  scatter(brick, scratch);
}

function largestLane(v: v128): f32 {
  return max(
    max(f32x4.extract_lane(v, 0), f32x4.extract_lane(v, 1)),
    max(f32x4.extract_lane(v, 2), f32x4.extract_lane(v, 3)),
  );
}

/** Hands back the largest residual of each component, then the largest residual over diagonal, then the largest value. */
export function measure(brick: i32, scratch: i32): void {
  gather(brick, scratch);
  fluxes(brick, scratch, coefficients(brick, scratch), rightHandSide(brick), scratch + at.FINE_FLUX);
  const tiny = f32x4.splat(1e-30);
  let scaled = f32x4.splat(0);
  let size = scaled;
  for (let i = 0; i < int(at.DIMENSION); i++) {
    let largest = f32x4.splat(0);
    for (let z = 0, depth = planes(); z < depth; z++) {
      for (let index = brickRow(i, 0, z), end = index + 64; index < end; index += 4) {
        const residual = f32x4.abs(get4(scratch + at.FINE_FLUX + index));
        const diagonal = f32x4.pmax(tiny, get4(scratch + at.FINE_FLUX + at.DIAGONAL * at.BRICK_WORDS + index));
        // max, unlike pmax, passes a NaN on.
        largest = f32x4.max(largest, residual);
        scaled = f32x4.pmax(scaled, f32x4.div(residual, diagonal));
        size = f32x4.pmax(size, f32x4.abs(get4(int(brick + at.SOLUTION) + index)));
      }
    }
    set(brick + at.RESULT + i, largestLane(largest));
  }
  set(brick + at.RESULT + 3, largestLane(scaled));
  set(brick + at.RESULT + 4, largestLane(size));
}
