import { AXES, vec3, type Vec3 } from '../../base/vector.ts';
import type { GivenBox } from '../problem.ts';

/**
 * The box and its coarsest grid. Inside the solver, levels count from this grid, which is the problem's base grid
 * halved as often as it can be. A 2-D grid is one cell thick, and is never divided along z.
 *
 * The kernels see unit cells. With a_i = size[i] / size[0] and h the cell's size along x, their unknown is a_i v_i,
 * their flux is σ_ij h / (a_i a_j), and their force is f_i h² / a_i.
 */
export interface Grid {
  dim: 2 | 3;
  lower: Vec3;
  upper: Vec3;
  cells: Vec3;
  size: Vec3;
  aspect: Vec3;
  /** The level of the problem's own base grid. */
  baseLevel: number;
  /** Bit 3 * wall + component is set where the displacement is prescribed. */
  fixed: number;
  /** The same bits, for tangential components alone. */
  clamped: number;
  /** Whether the faces on an upper wall need storage. Bricks own lower faces, so this takes a cell beyond the wall. */
  storesUpperWall: readonly boolean[];
  /** Whether coefficients differ between x and y, or between the two equations that share an edge. */
  general: boolean;
  /** Whether the wall at the lowest z bears no traction. */
  freeSurface: boolean;
}

export function makeGrid({ dim, baseCells, boundaries, ...box }: GivenBox): Grid {
  const lower = vec3((axis) => (axis < dim ? box.lower[axis] : -0.5));
  const upper = vec3((axis) => (axis < dim ? box.upper[axis] : 0.5));
  let baseLevel = 0;
  while (baseCells.slice(0, dim).every((count) => count % 2 ** (baseLevel + 1) === 0 && count >= 4 * 2 ** baseLevel)) {
    baseLevel++;
  }
  const cells = vec3((axis) => (axis < dim ? baseCells[axis] / 2 ** baseLevel : 1));
  const size = vec3((axis) => (upper[axis] - lower[axis]) / cells[axis]);
  const aspect = vec3((axis) => (axis < dim ? size[axis] / size[0] : 1));
  let [fixed, clamped] = [0, 0];
  for (let wall = 0; wall < 2 * dim; wall++) {
    for (let component = 0; component < dim; component++) {
      if (boundaries[wall][component].kind !== 'displacement') continue;
      fixed |= 1 << (3 * wall + component);
      if (component !== wall >> 1) clamped |= 1 << (3 * wall + component);
    }
  }
  const storesUpperWall = AXES.map((axis) => {
    const condition = axis < dim ? boundaries[2 * axis + 1][axis] : undefined;
    return condition !== undefined && (condition.kind !== 'displacement' || condition.value !== undefined);
  });
  const general = clamped !== 0 || Math.abs(aspect[1] - 1) > 1e-9;
  const freeSurface = dim === 3 && boundaries[4].every(({ kind, value }) => kind !== 'displacement' && !value);
  return { dim, lower, upper, cells, size, aspect, baseLevel, fixed, clamped, storesUpperWall, general, freeSurface };
}

/** Cells of a level in one cell of the coarsest. */
function divisions(grid: Grid, level: number, axis: number): number {
  return axis < grid.dim ? 1 << level : 1;
}

export function cellSize(grid: Grid, level: number, axis: number): number {
  return grid.size[axis] / divisions(grid, level, axis);
}

export function cellCount(grid: Grid, level: number, axis: number): number {
  return grid.cells[axis] * divisions(grid, level, axis);
}

export function isFixed(grid: Grid, axis: number, upper: boolean, component: number): boolean {
  return ((grid.fixed >> (6 * axis + (upper ? 3 : 0) + component)) & 1) === 1;
}
