/** The smoother on one core, on a grid far larger than the caches, with moduli that vary in all directions. */
import { tableOnAxes } from '../../solver/amr/medium/table.ts';
import { refineWhere } from '../../solver/amr/adapt/octants.ts';
import { Hierarchy } from '../../solver/amr/hierarchy.ts';
import { smooth, vCycle } from '../../solver/amr/multigrid/cycle.ts';
import { faultDislocation } from '../../solver/earth/okada.ts';
import { thrust, walls } from '../amr/problems.ts';
import type { Figure } from './whole-run.ts';

const SIDE = 192;

export async function run(): Promise<Figure[]> {
  const ends = Float64Array.of(-20, 20);
  const moduli = tableOnAxes(ends, ends, {
    z: Float64Array.of(0, 40),
    lambda: Float32Array.of(20, 50, 25, 60, 30, 55, 22, 70),
    mu: Float32Array.of(15, 45, 25, 50, 20, 60, 30, 65),
  });
  const boundaries = walls(3, (wall, i) => ({ kind: i === wall >> 1 && wall !== 4 ? 'displacement' : 'stress' }));
  const box = { dim: 3, lower: [-20, -20, 0], upper: [20, 20, 40], baseCells: [SIDE, SIDE, SIDE] };
  const hierarchy = new Hierarchy(
    { ...box, moduli, boundaries, dislocations: [faultDislocation(thrust)] },
    { threads: 1 },
  );
  refineWhere(hierarchy, hierarchy.context.grid.baseLevel, () => true);
  vCycle(hierarchy, { before: 3, after: 3 });
  const rate = (sweeps: number): number => {
    const seconds = Array.from({ length: 5 }, () => {
      const started = performance.now();
      smooth(hierarchy, hierarchy.finestLevel, sweeps, false);
      return (performance.now() - started) / 1e3;
    });
    return (sweeps * SIDE ** 3) / seconds.toSorted((a, b) => a - b)[2] / 1e6;
  };
  const figures = [3, 4].map((sweeps) => ({
    name: `Smoother on one core, ${sweeps} sweeps with their ghost exchanges`,
    value: rate(sweeps),
    unit: 'million cell-sweeps/s',
    target: '> 70',
  }));
  hierarchy.dispose();
  return figures;
}
