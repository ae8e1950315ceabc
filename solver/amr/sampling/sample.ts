/** A hierarchy as its users see it. */
import { vec3 } from '../../base/vector.ts';
import type { Hierarchy } from '../hierarchy.ts';
import { allocate, releaseTo, top } from '../mesh/arena.ts';
import { coordinate, placeOf } from '../mesh/brick.ts';
import { cellSize } from '../mesh/grid.ts';
import type { MeshBox, Solution, SolveReport } from '../solution.ts';
import { threadsInUse } from '../threads/pool.ts';
import { QUANTITIES, WIDTHS, type Quantity } from './chunk.ts';

const POINTS_AT_ONCE = 1 << 17;

export function sample(hierarchy: Hierarchy, quantity: Quantity, xyz: Float64Array): Float64Array {
  if (hierarchy.disposed) throw new Error('This solution has been disposed of.');
  const { context, problem, threads } = hierarchy;
  const width = WIDTHS[quantity];
  const readsModuli = quantity === 'stress' || quantity === 'moduli';
  const total = xyz.length / 3;
  const result = new Float64Array(width * total);
  const room = Math.min(total, POINTS_AT_ONCE);
  const mark = top(context);
  const points = allocate(context, 2 * (3 + width) * room) / 2;
  const results = points + 3 * room;
  for (let first = 0; first < total; first += room) {
    const count = Math.min(room, total - first);
    const size = Math.max(16, Math.ceil(count / (32 * threads)));
    const chunks = Array.from({ length: Math.ceil(count / size) }, (_, n) => n);
    context.f64.set(xyz.subarray(3 * first, 3 * (first + count)), points);
    const args = [QUANTITIES.indexOf(quantity), points, results, count, size];
    hierarchy.runOn('sample', chunks, args, readsModuli && problem.moduli.kind === 'functions');
    result.set(context.f64.subarray(results, results + width * count), width * first);
  }
  releaseTo(context, mark);
  return result;
}

function boxesOf({ context, octree }: Hierarchy): MeshBox[] {
  const { grid } = context;
  const boxes = octree.levels.slice(grid.baseLevel).flatMap((bricks, level) =>
    bricks.map((brick) => {
      const place = placeOf(context, brick);
      const cells = vec3((axis) => Math.min(8, place.toWall[axis]));
      const corner = (far: number): [number, number, number] =>
        vec3((axis) => (axis < grid.dim ? coordinate(grid, place, axis, far * cells[axis]) : 0));
      return { level, lower: corner(0), upper: corner(1), cells };
    }),
  );
  return boxes.filter(({ cells }) => !cells.includes(0));
}

export type Diagnostics = Pick<SolveReport, 'errorEstimate' | 'errorByTarget' | 'residuals' | 'warnings'>;

export function solutionOf(hierarchy: Hierarchy, diagnostics: Diagnostics): Solution {
  const { grid } = hierarchy.context;
  const cellsByLevel = hierarchy.cellsByLevel();
  const inPhases = Object.values(hierarchy.seconds).reduce((sum, seconds) => sum + seconds, 0);
  const { threads, warnings } = threadsInUse(hierarchy.threads);
  return {
    dim: grid.dim,
    lower: hierarchy.problem.lower,
    upper: hierarchy.problem.upper,
    report: {
      ...diagnostics,
      warnings: [...diagnostics.warnings, ...warnings],
      cells: cellsByLevel.reduce((sum, cells) => sum + cells, 0),
      cellsByLevel,
      finestCell: Math.min(...vec3((axis) => cellSize(grid, hierarchy.finestLevel, axis)).slice(0, grid.dim)),
      memoryBytes: hierarchy.usedBytes,
      threads,
      secondsByPhase: { ...hierarchy.seconds, serial: (performance.now() - hierarchy.startedMs) / 1e3 - inPhases },
    },
    displacement: (xyz) => sample(hierarchy, 'displacement', xyz),
    gradient: (xyz) => sample(hierarchy, 'gradient', xyz),
    stress: (xyz) => sample(hierarchy, 'stress', xyz),
    moduli: (xyz) => sample(hierarchy, 'moduli', xyz),
    level: (xyz) => sample(hierarchy, 'level', xyz),
    boxes: () => boxesOf(hierarchy),
    dispose: () => hierarchy.dispose(),
  };
}
