/** Second differences of the displacement, with the jumps taken off, for each octant of a brick. */
import { piecesAround } from '../jumps/pieces.ts';
import { LATTICE_SIZE, LATTICE_STEP, latticeIndex, potential } from '../jumps/potential.ts';
import * as at from '../kernels/layout.ts';
import { placeOf, tileIndex } from '../mesh/brick.ts';
import { vec3 } from '../mesh/grid.ts';
import type { Context } from '../threads/context.ts';

const values = new Float64Array(LATTICE_SIZE);
const crossed = new Float64Array(LATTICE_SIZE);
const NONE = new Float64Array(LATTICE_SIZE);
const second = new Float64Array(LATTICE_SIZE);
const perCell = new Float64Array(512);

function readComponent({ f32, scratch, grid }: Context, component: number): void {
  for (let z = -1; z <= 8; z++) {
    for (let y = -1; y <= 8; y++) {
      for (let x = -1; x <= 8; x++) {
        values[latticeIndex(x, y, z)] = f32[scratch + at.TILE + tileIndex(component, x, y, z)] / grid.aspect[component];
      }
    }
  }
}

/**
 * The paper's curvature is the largest over a cell's three components of v(-1) − v(0) − v(1) + v(2), each along its own
 * axis; an octant takes its largest. With `args[0]` set it is instead the octant's mean of the norm of all nine second
 * differences, which is what the error at a distance follows.
 */
export function measureCurvature(context: Context, brick: number, args: Float64Array): void {
  const { f32, i32, grid, kernels, scratch } = context;
  const mean = args[0] === 1;
  const place = placeOf(context, brick);
  const pieces = i32[brick + at.POLYGON_COUNT] ? piecesAround(context, brick, place, 1.5) : undefined;
  kernels.gather(brick, scratch);
  perCell.fill(0);
  const cells = vec3((axis) => Math.min(8, place.toWall[axis]));
  for (let i = 0; i < grid.dim; i++) {
    readComponent(context, i);
    for (let j = 0; j < grid.dim; j++) {
      if (!mean && i !== j) continue;
      if (pieces) potential(pieces, i, j, 0, crossed);
      const jumps = pieces ? crossed : NONE;
      const perJump = 1 / grid.aspect[i];
      const step = LATTICE_STEP[j];
      // A site whose neighbour is beyond a wall, or is not kept, borrows the next site's difference.
      const lowest = place.first[j] === 0 || (i === j && i32[brick + at.FIRST + j]) ? 1 : 0;
      const highest = Math.min(7, place.toWall[j] - (i === j ? 1 : 2));
      if (highest < lowest) continue;
      const inner = (n: number): number => Math.min(Math.max(n, lowest), highest) - n;
      for (let n = latticeIndex(0, 0, 0), end = latticeIndex(7, 7, cells[2] - 1); n <= end; n++) {
        second[n] =
          values[n - step] -
          2 * values[n] +
          values[n + step] -
          perJump * (jumps[n - step] - 2 * jumps[n] + jumps[n + step]);
      }
      for (let z = 0; z < cells[2]; z++) {
        for (let y = 0; y < cells[1]; y++) {
          for (let x = 0; x < cells[0]; x++) {
            const along = j === 0 ? x : j === 1 ? y : z;
            const site = latticeIndex(x, y, z);
            const here = second[site + inner(along) * step];
            const cell = x + 8 * y + 64 * z;
            if (mean) perCell[cell] += here * here;
            else perCell[cell] = Math.max(perCell[cell], Math.abs(here + second[site + (1 + inner(along + 1)) * step]));
          }
        }
      }
    }
  }
  const result = f32.subarray(brick + at.CURVATURE, brick + at.CURVATURE + 8).fill(0);
  for (let cell = 0; cell < 512; cell++) {
    const octant = ((cell >> 2) & 1) + ((cell >> 4) & 2) + ((cell >> 6) & 4);
    result[octant] = mean ? result[octant] + Math.sqrt(perCell[cell]) / 64 : Math.max(result[octant], perCell[cell]);
  }
}
