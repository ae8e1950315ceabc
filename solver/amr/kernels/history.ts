// Past iterates, for `multigrid/accelerator.ts`. A slot holds an iterate, then the step that led to it.
import { copy, get4, int, madd, set, set4, sumLanes } from './access';
import { planes } from './brick';
import * as at from './layout';

function words(): i32 {
  return planes() * at.BRICK_PLANE;
}

function iterate(brick: i32, slot: i32): i32 {
  return int(brick + at.HISTORY) + 2 * slot * words();
}

export function beginStep(brick: i32, slot: i32): void {
  copy(iterate(brick, slot), int(brick + at.SOLUTION), words());
}

/** Hands back the product of this step with each of the `count` that are kept. */
export function endStep(brick: i32, slot: i32, count: i32): void {
  const size = words();
  const values = int(brick + at.SOLUTION);
  const kept = iterate(brick, slot);
  for (let n = 0; n < size; n += 4) {
    set4(kept + size + n, f32x4.sub(get4(values + n), get4(kept + n)));
    set4(kept + n, get4(values + n));
  }
  for (let other = 0; other < count; other++) {
    const step = iterate(brick, other) + size;
    let sum = f32x4.splat(0);
    for (let n = 0; n < size; n += 4) sum = madd(sum, get4(kept + size + n), get4(step + n));
    set(brick + at.RESULT + other, sumLanes(sum));
  }
}

/** Moves the solution by `weight` times the way from the latest iterate to another. Fixed values stay exact. */
export function mixIn(brick: i32, latest: i32, other: i32, weight: f32): void {
  const values = int(brick + at.SOLUTION);
  const from = iterate(brick, latest);
  const to = iterate(brick, other);
  for (let n = 0, size = words(); n < size; n += 4) {
    set4(values + n, madd(get4(values + n), f32x4.splat(weight), f32x4.sub(get4(to + n), get4(from + n))));
  }
}
