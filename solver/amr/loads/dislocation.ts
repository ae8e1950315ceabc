/** The dislocations as the kernels read them: cut to the box, in cells of the coarsest grid. */
import { facetOf, keepAbove } from '../../base/polygon.ts';
import { AXES, dot, vec3, type Vec3 } from '../../base/vector.ts';
import { allocate } from '../mesh/arena.ts';
import type { Grid } from '../mesh/grid.ts';
import type { Dislocation } from '../problem.ts';
import type { Context } from '../threads/context.ts';
import * as at from '../kernels/layout.ts';

function inGrid(grid: Grid, vertices: readonly Vec3[]): readonly Vec3[] {
  const [a, b] = vertices;
  const solid: readonly Vec3[] =
    grid.dim === 3
      ? vertices
      : [
          [a[0], a[1], -0.5],
          [a[0], a[1], 0.5],
          [b[0], b[1], 0.5],
          [b[0], b[1], -0.5],
        ];
  let cut: readonly Vec3[] = solid.map((vertex) => vec3((axis) => (vertex[axis] - grid.lower[axis]) / grid.size[axis]));
  for (const axis of AXES)
    cut = keepAbove(
      keepAbove(cut, (vertex) => vertex[axis]),
      (vertex) => grid.cells[axis] - vertex[axis],
    );
  return cut;
}

export function writePolygons(context: Context, dislocations: readonly Dislocation[]): void {
  const { grid } = context;
  const list = allocate(context, dislocations.length);
  let count = 0;
  for (const { vertices, jump } of dislocations) {
    if (vertices.length > at.MAX_VERTICES)
      throw new Error(`A dislocation may have at most ${at.MAX_VERTICES} vertices.`);
    if (![...vertices, jump].every((vector) => vector.every(Number.isFinite)))
      throw new Error('A dislocation holds a value that is not a number.');
    const cut = inGrid(grid, vertices);
    const { area, normal, centre } = facetOf(cut);
    if (!(area > 0) || jump.every((part) => part === 0)) continue;
    const polygon = allocate(context, at.VERTICES + 6 * cut.length);
    const { i32, f64 } = context;
    for (const axis of AXES) {
      const along = cut.map((vertex) => vertex[axis]);
      f64[(polygon + at.BOUNDS) / 2 + axis] = Math.min(...along);
      f64[(polygon + at.BOUNDS) / 2 + axis + 3] = Math.max(...along);
      f64[(polygon + at.JUMP) / 2 + axis] = axis < grid.dim ? jump[axis] * grid.aspect[axis] : 0;
    }
    f64.set([...normal, dot(normal, centre)], (polygon + at.PLANE) / 2);
    cut.forEach((vertex, n) => f64.set(vertex, (polygon + at.VERTICES) / 2 + 3 * n));
    i32[polygon + at.VERTEX_COUNT] = cut.length;
    i32[list + count++] = polygon;
  }
  context.i32.set([list, 0, count], at.ALL_POLYGONS);
}
