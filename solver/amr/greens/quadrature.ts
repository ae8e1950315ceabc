/** Points and weights that integrate a stress over flat polygons. */
import { facetOf, keepAbove, type Facet } from '../../base/polygon.ts';
import { distanceBetween, vec3, type Vec3 } from '../../base/vector.ts';
import { changesWithin, hasNarrowRamp, stepsOf } from '../medium/contrasts.ts';
import { placeInTable } from '../medium/table.ts';
import type { Moduli } from '../problem.ts';

export interface Quadrature {
  xyz: Float64Array;
  areas: number[];
  /** Polygon n has the points from starts[n] up to starts[n + 1]. */
  starts: number[];
}

/** Stress jumps at an interface, so polygons are cut there. */
function betweenInterfaces(vertices: readonly Vec3[], depths: number[]): (readonly Vec3[])[] {
  const parts: (readonly Vec3[])[] = [];
  let rest = vertices;
  for (const depth of depths) {
    if (rest.every(([, , z]) => z >= depth)) continue;
    if (rest.every(([, , z]) => z <= depth)) break;
    parts.push(keepAbove(rest, ([, , z]) => depth - z));
    rest = keepAbove(rest, ([, , z]) => z - depth);
  }
  return [...parts, rest];
}

/** Whether a triangle of this size passes through a sideways step in the medium, and does not just lie along it. */
function crossesStep(moduli: Moduli, corners: Vec3[], size: number): boolean {
  const steps = stepsOf(moduli);
  if (!steps) return false;
  const { table, contrasts } = steps;
  const places = new Float64Array(6);
  corners.forEach(([x, y], n) => placeInTable(table, x, y, places, 2 * n));
  const [us, vs] = [0, 1].map((axis) => places.filter((_, n) => n % 2 === axis));
  const box = Float64Array.of(Math.min(...us), Math.min(...vs), Math.max(...us), Math.max(...vs));
  const across = (axis: number): boolean =>
    box[2 + axis] - box[axis] > size / 8 && hasNarrowRamp(contrasts.steps[axis], box[axis], box[2 + axis], size / 2);
  return (across(0) || across(1)) && changesWithin(contrasts, table, box);
}

/**
 * Triangles are halved until no side passes twice `spacingAt` their middle, and further at a step in the medium. Each
 * then takes a three-point rule.
 */
export function quadrature(facets: readonly Facet[], spacingAt: (point: Vec3) => number, moduli: Moduli): Quadrature {
  const [xyz, areas, starts]: number[][] = [[], [], [0]];
  // A kink in a table costs an order of accuracy too, so every depth of it counts.
  const depths = moduli.kind === 'table' ? [...new Set(moduli.z)] : [];
  const cover = (a: Vec3, b: Vec3, c: Vec3, area: number): void => {
    const [ab, bc, ca] = [distanceBetween(a, b), distanceBetween(b, c), distanceBetween(c, a)];
    if (bc > ab || ca > ab) return bc >= ca ? cover(b, c, a, area) : cover(c, a, b, area);
    const centre = vec3((axis) => (a[axis] + b[axis] + c[axis]) / 3);
    const spacing = spacingAt(centre);
    if (ab > 2 * spacing || (ab > spacing / 4 && crossesStep(moduli, [a, b, c], ab))) {
      const middle = vec3((axis) => (a[axis] + b[axis]) / 2);
      cover(a, middle, c, area / 2);
      cover(middle, b, c, area / 2);
      return;
    }
    for (const corner of [a, b, c]) {
      xyz.push(...vec3((axis) => (centre[axis] + corner[axis]) / 2));
      areas.push(area / 3);
    }
  };
  for (const { vertices } of facets) {
    for (const part of betweenInterfaces(vertices, depths)) {
      for (let n = 2; n < part.length; n++)
        cover(part[0], part[n - 1], part[n], facetOf([part[0], part[n - 1], part[n]]).area);
    }
    starts.push(areas.length);
  }
  return { xyz: Float64Array.from(xyz), areas, starts };
}
