/** A box that stands in for a half-space. */
import type { Facet } from '../../base/polygon.ts';
import { vec3, type Vec3 } from '../../base/vector.ts';
import { stepsOf } from '../medium/contrasts.ts';
import type { BoundaryCondition, GivenBox, Moduli } from '../problem.ts';

const BASE_CELLS = 16;

/** A free surface on top; the other walls let the rock slide but not leave. */
const BOUNDARIES = Array.from({ length: 6 }, (_, wall) =>
  [0, 1, 2].map((component): BoundaryCondition => ({
    kind: component === wall >> 1 && wall !== 4 ? 'displacement' : 'stress',
  })),
);

/**
 * The place near `centre` at which to put the middle of the box, through which a plane of nodes passes on every level.
 * The traction has a kink at a step in the medium, so a fault along one is exact only on such a plane.
 */
export function middleFor(moduli: Moduli, facets: readonly Facet[], centre: Vec3): Vec3 {
  if (!stepsOf(moduli)) return centre;
  const total = facets.reduce((sum, { area }) => sum + area, 0);
  return vec3((axis) => {
    const across = facets.filter(({ normal }) => axis < 2 && Math.abs(normal[axis]) > 0.999);
    let half = across.reduce((sum, { area }) => sum + area, 0) / 2;
    if (half < total / 16) return centre[axis];
    // The median, by area.
    return across.sort((a, b) => a.centre[axis] - b.centre[axis]).find(({ area }) => (half -= area) <= 0)!.centre[axis];
  });
}

/**
 * The walls are at least `reach` from (x, y), and `cell` is the cell size of one of the levels. On a graded mesh each
 * doubling of the box adds only one small level.
 */
export function halfSpaceBox([x, y]: Vec3, reach: number, cell: number): GivenBox {
  const half = cell * 2 ** Math.ceil(Math.log2(reach / cell));
  return {
    dim: 3,
    lower: [x - half, y - half, 0],
    upper: [x + half, y + half, half],
    baseCells: [BASE_CELLS, BASE_CELLS, BASE_CELLS / 2],
    boundaries: BOUNDARIES,
  };
}
