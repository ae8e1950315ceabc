// Second differences of the displacement, with the jumps taken off, for each octant of a brick.
import { add, clear, get, get4, int, set, set4, setInt } from './access';
import { firstCell, latticeIndex, latticeStep, planes, tileIndex } from './brick';
import { potentials } from './jumps/potential';
import * as at from './layout';
import { gather } from './tile';

function secondDifference(index: i32, step: i32): v128 {
  return f32x4.sub(f32x4.sub(get4(index + step), get4(index)), f32x4.sub(get4(index), get4(index - step)));
}

/** Of component i along axis j. Zero at a site whose neighbour is beyond a wall or is not kept. */
function differences(brick: i32, i: i32, j: i32, values: i32, crossed: i32, out: i32): void {
  const step = latticeStep(j);
  const lowest = i32x4.splat(firstCell(brick, j) == 0 || (i == j && int(brick + at.FIRST + j)) ? 1 : 0);
  const highest = i32x4.splat(int(brick + at.TO_WALL + j) - (i == j ? 1 : 2));
  const scale = f32x4.splat(1 / get(at.ASPECT + i));
  for (let row = 0, rows = 8 * planes(); row < rows; row++) {
    for (let x = 0; x < 8; x += 4) {
      const p = latticeIndex(x, row & 7, row >> 3);
      const site = j == 0 ? i32x4.add(i32x4.splat(x), i32x4(0, 1, 2, 3)) : i32x4.splat(j == 1 ? row & 7 : row >> 3);
      let second = inline.always(secondDifference(values + p, step));
      if (crossed) second = f32x4.sub(second, inline.always(secondDifference(crossed + p, step)));
      set4(out + p, v128.and(f32x4.mul(scale, second), v128.and(i32x4.ge_s(site, lowest), i32x4.le_s(site, highest))));
    }
  }
}

/**
 * The paper's curvature of a cell is the largest of v(-1) − v(0) − v(1) + v(2), for each component along its own axis.
 * With `allAxes` it is instead the norm of all nine second differences. Each octant gets the largest and the mean.
 */
export function measureCurvature(brick: i32, scratch: i32, allAxes: bool): void {
  const near =
    int(brick + at.POLYGON_COUNT) > 0 && potentials(brick, scratch, 1.5, at.COARSE_POTENTIALS, scratch + at.LATTICES);
  const values = scratch + at.LATTICES + at.COARSE_POTENTIALS * at.LATTICE_WORDS;
  const second = values + at.LATTICE_WORDS;
  const squares = second + at.LATTICE_WORDS;
  const cells = 64 * planes();
  gather(brick, scratch);
  clear(squares, cells);
  for (let i = 0; i < int(at.DIMENSION); i++) {
    for (let z = -1; z <= planes(); z++) {
      for (let y = -1; y <= 8; y++) {
        for (let x = -1; x <= 8; x++)
          set(values + latticeIndex(x, y, z), get(scratch + at.TILE + inline.always(tileIndex(i, x, y, z))));
      }
    }
    for (let j = allAxes ? 0 : i, end = allAxes ? int(at.DIMENSION) : i + 1; j < end; j++) {
      differences(brick, i, j, values, near ? scratch + at.LATTICES + (3 * i + j) * at.LATTICE_WORDS : 0, second);
      for (let cell = 0; cell < cells; cell++) {
        const p = second + latticeIndex(cell & 7, (cell >> 3) & 7, cell >> 6);
        // The last cell's upper face is the neighbour's, so its lower one counts twice.
        const sum = allAxes ? get(p) : get(p) + get(((cell >> (3 * j)) & 7) == 7 ? p : p + latticeStep(j));
        if (allAxes) add(squares + cell, sum * sum);
        else if (sum * sum > get(squares + cell)) set(squares + cell, sum * sum);
      }
    }
  }
  clear(brick + at.CURVATURE, 16);
  for (let cell = 0; cell < cells; cell++) {
    if (
      (cell & 7) >= int(brick + at.TO_WALL) ||
      ((cell >> 3) & 7) >= int(brick + at.TO_WALL + 1) ||
      cell >> 6 >= int(brick + at.TO_WALL + 2)
    )
      continue;
    const octant = ((cell >> 2) & 1) + ((cell >> 4) & 2) + ((cell >> 6) & 4);
    const curvature = sqrt(get(squares + cell));
    if (curvature > get(brick + at.CURVATURE + octant)) {
      set(brick + at.CURVATURE + octant, curvature);
      setInt(brick + at.PEAK_CELL + octant, cell);
    }
    add(brick + at.MEAN_CURVATURE + octant, curvature / 64);
  }
}
