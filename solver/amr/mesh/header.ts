/** The kernels' header: which values move where when ghosts are filled and corrections are shared. */
import { AXES, vec3 } from '../../base/vector.ts';
import * as at from '../kernels/layout.ts';
import type { Context } from '../threads/context.ts';
import { brickIndex, DIRECTION_STEP, tileIndex } from './brick.ts';
import type { Grid } from './grid.ts';

type CellIndex = [number, number, number];

const directionOf = (step: CellIndex): number => at.SELF + step[0] + 3 * step[1] + 9 * step[2];
const wrapped = (component: number, [x, y, z]: CellIndex): number => brickIndex(component, x & 7, y & 7, z & 7);

/** The halo cells in a direction, in the order of a brick's own storage. */
function haloCells(grid: Grid, step: CellIndex, components: readonly number[]): [number, CellIndex][] {
  if (step[2] !== 0 && grid.dim === 2) return [];
  const range = (axis: number): number[] => {
    if (step[axis] !== 0) return [step[axis] < 0 ? -1 : 8];
    return axis === 0 ? [1, 3, 5, 7, 0, 2, 4, 6] : axis < grid.dim ? [0, 1, 2, 3, 4, 5, 6, 7] : [0];
  };
  return range(2).flatMap((z) =>
    components.flatMap((component) =>
      range(1).flatMap((y) => range(0).map((x): [number, CellIndex] => [component, [x, y, z]])),
    ),
  );
}

function writeRegion(i32: Int32Array, region: number, step: CellIndex, pairs: number[][]): void {
  i32.set([directionOf(step), pairs.length, ...pairs.flat()], at.REGION_LISTS + region * at.REGION_WORDS);
}

function writeGhostLists(i32: Int32Array, grid: Grid): void {
  for (let face = 0; face < 6; face++) {
    const axis = face >> 1;
    const step = vec3((a) => (a !== axis ? 0 : face & 1 ? 1 : -1));
    const pairs = haloCells(grid, step, AXES).map(([component, cell]) => {
      if (component !== axis || face & 1) return [tileIndex(component, ...cell), -1];
      // Nothing reads the normal ghost below a coarse-fine boundary, so its place holds the face on the boundary.
      cell[axis] = 0;
      return [tileIndex(component, ...cell), brickIndex(component, ...cell)];
    });
    writeRegion(i32, face, step, pairs);
  }
  // The equation for component i reads component j one cell back along i and one ahead along j.
  let region = 6;
  for (const i of AXES) {
    for (const j of AXES.filter((axis) => axis !== i)) {
      const step = vec3((axis) => (axis === i ? -1 : axis === j ? 1 : 0));
      const pairs = haloCells(grid, step, [j]).map(([, cell]) => [tileIndex(j, ...cell), wrapped(j, cell)]);
      writeRegion(i32, region++, step, pairs);
    }
  }
}

/** A correction reaches one face ahead along the component's own axis, and one cell to either side of it. */
function writeSpillList(i32: Int32Array, grid: Grid): void {
  let count = 0;
  for (let direction = 0; direction < 27; direction++) {
    i32[at.SPILL_STARTS + direction] = count;
    const step = vec3((axis) => (Math.floor(direction / DIRECTION_STEP[axis]) % 3) - 1);
    const components = AXES.filter(
      (i) => direction !== at.SELF && i < grid.dim && step[i] >= 0 && !(step[(i + 1) % 3] && step[(i + 2) % 3]),
    );
    for (const [component, [x, y, z]] of haloCells(grid, step, components)) {
      const inCorrection = component * at.TILE_ARRAY + (z + 1) * at.TILE_PLANE + (y + 1) * at.TILE_ROW + x + 1;
      i32.set([inCorrection, wrapped(component, [x, y, z])], at.SPILL_LIST + 2 * count++);
    }
  }
  i32[at.SPILL_STARTS + 27] = count;
}

const headers = new Map<number, Int32Array>();

export function writeHeader({ i32, f32, f64, grid, scheme }: Context): void {
  if (!headers.has(grid.dim)) {
    const header = new Int32Array(at.ZEROS);
    writeGhostLists(header, grid);
    writeSpillList(header, grid);
    headers.set(grid.dim, header.subarray(at.REGION_LISTS));
  }
  i32.set(headers.get(grid.dim)!, at.REGION_LISTS);
  i32[at.DIMENSION] = grid.dim;
  i32[at.ALWAYS_GENERAL] = Number(grid.general);
  i32[at.CLAMPED] = grid.clamped;
  i32[at.FREE_SURFACE] = Number(grid.freeSurface);
  i32[at.CROSSING] = Number(scheme === 'crossing');
  i32.set(grid.cells, at.GRID_CELLS);
  f32.set(grid.aspect, at.ASPECT);
  f64.set(grid.lower, at.GRID_LOWER / 2);
  f64.set(grid.size, at.GRID_SIZE / 2);
}
