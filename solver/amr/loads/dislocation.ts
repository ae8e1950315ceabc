/** Dislocations. The kernels in `kernels/jumps` apply them, from polygons cut to the box, in cells of the coarsest grid. */
import { facetOf, keepAbove, type Facet } from '../../base/polygon.ts';
import { AXES, dot, vec3, type Vec3 } from '../../base/vector.ts';
import * as at from '../kernels/layout.ts';
import { allocate } from '../mesh/arena.ts';
import type { Grid } from '../mesh/grid.ts';
import type { Dislocation } from '../problem.ts';
import type { Context } from '../threads/context.ts';
import type { LoadKind } from './kind.ts';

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
  for (const axis of AXES) {
    cut = keepAbove(cut, (vertex) => vertex[axis]);
    cut = keepAbove(cut, (vertex) => grid.cells[axis] - vertex[axis]);
  }
  return cut;
}

const wordsOf = ({ vertices }: Facet): number => at.VERTICES + 2 * 3 * vertices.length;

function writePolygon(
  { f64, grid, i32 }: Context,
  polygon: number,
  { vertices, normal, centre }: Facet,
  jump: Vec3,
): void {
  for (const axis of AXES) {
    const along = vertices.map((vertex) => vertex[axis]);
    f64[(polygon + at.BOUNDS) / 2 + axis] = Math.min(...along);
    f64[(polygon + at.BOUNDS) / 2 + axis + 3] = Math.max(...along);
    f64[(polygon + at.JUMP) / 2 + axis] = axis < grid.dim ? jump[axis] * grid.aspect[axis] : 0;
  }
  f64.set([...normal, dot(normal, centre)], (polygon + at.PLANE) / 2);
  f64.set(vertices.flat(), (polygon + at.VERTICES) / 2);
  i32[polygon + at.VERTEX_COUNT] = vertices.length;
}

function store(context: Context, dislocations: readonly Dislocation[]): void {
  const polygons = dislocations
    .map(({ vertices, jump }) => ({ facet: facetOf(inGrid(context.grid, vertices)), jump }))
    .filter(({ facet, jump }) => facet.area > 0 && jump.some((part) => part !== 0));
  // Doubles start on even words.
  const listWords = polygons.length + (polygons.length % 2);
  const words = polygons.reduce((sum, { facet }) => sum + wordsOf(facet), listWords);
  if (words > context.i32[at.ALL_POLYGON_ROOM]) {
    const block = allocate(context, words);
    context.i32[at.ALL_POLYGONS] = block;
    context.i32[at.ALL_POLYGON_ROOM] = words;
  }
  const list = context.i32[at.ALL_POLYGONS];
  let polygon = list + listWords;
  polygons.forEach(({ facet, jump }, n) => {
    context.i32[list + n] = polygon;
    writePolygon(context, polygon, facet, jump);
    polygon += wordsOf(facet);
  });
  context.i32[at.ALL_POLYGON_COUNT] = polygons.length;
}

export const dislocationKind: LoadKind<Dislocation> = {
  turned: ({ vertices, jump }, turn) => ({ vertices: vertices.map(turn), jump: turn(jump) }),
  check({ vertices, jump }) {
    if (vertices.length > at.MAX_VERTICES)
      throw new Error(`A dislocation may have at most ${at.MAX_VERTICES} vertices.`);
    if (![...vertices, jump].flat().every(Number.isFinite))
      throw new Error('A dislocation holds a value that is not a number.');
  },
  store,
};
