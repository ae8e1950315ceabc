/**
 * Anderson's acceleration of the V-cycle, a Krylov method that needs only the iterates. Strong contrasts and nearly
 * incompressible rock leave a few errors that the cycle barely reduces; the mix of the last iterates whose steps
 * cancel best removes them. It costs memory, so it starts only when convergence is slow.
 */
import type { Hierarchy } from '../hierarchy.ts';
import { HISTORY, RESULT } from '../kernels/layout.ts';
import { allocate, releaseTo, top } from '../mesh/arena.ts';
import { valueWords } from '../mesh/brick.ts';
import { renewGhosts, vCycle, type Sweeps } from './cycle.ts';

const SLOW = 0.45;
const MOST_KEPT = 5;

/** The weights, summing to 1, that minimise wᵀ G w for a Gram matrix G. */
function bestMix(gram: number[][]): number[] {
  const rows = gram.map((row, i) => [...row.map((value, j) => (i === j ? value * (1 + 1e-6) : value)), 1]);
  rows.forEach((pivot, i) => {
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[i] / pivot[i];
      pivot.forEach((value, j) => (row[j] -= factor * value));
    }
  });
  const solved = rows.map((row, i) => row.at(-1)! / row[i]);
  const sum = solved.reduce((total, value) => total + value, 0);
  return solved.map((value) => value / sum);
}

export class Accelerator {
  private readonly hierarchy: Hierarchy;
  private readonly sweeps: Sweeps;
  private readonly gram: number[][] = [];
  private mark = 0;
  private kept = 0;
  private steps = 0;

  constructor(hierarchy: Hierarchy, sweeps: Sweeps) {
    this.hierarchy = hierarchy;
    this.sweeps = sweeps;
  }

  /** Keeps as many iterates, each with its step, as the budget allows. */
  private start(): void {
    const { context, octree, budgetBytes, usedBytes } = this.hierarchy;
    const bricks = octree.levels.flat();
    const pair = 2 * valueWords(context.grid);
    const kept = Math.min(MOST_KEPT, Math.floor((budgetBytes - usedBytes) / (4 * pair * bricks.length)));
    if (kept < 2) return;
    [this.mark, this.kept] = [top(context), kept];
    const first = allocate(context, kept * pair * bricks.length);
    bricks.forEach((brick, n) => (context.i32[brick + HISTORY] = first + n * kept * pair));
  }

  /** One V-cycle. `rate` is how much the last ones reduced the error. */
  cycle(rate: number): void {
    const { hierarchy, gram } = this;
    if (!this.kept && rate > SLOW) this.start();
    if (!this.kept) return vCycle(hierarchy, this.sweeps);
    const everywhere = (task: 'beginStep' | 'endStep' | 'mix', args: number[]): void => {
      for (const { all } of hierarchy.levels) hierarchy.run(task, all, args);
    };
    const slot = this.steps % this.kept;
    const count = Math.min(++this.steps, this.kept);
    everywhere('beginStep', [slot]);
    vCycle(hierarchy, this.sweeps);
    everywhere('endStep', [slot, count]);
    const bricks = hierarchy.octree.levels.flat();
    for (let other = 0; other < count; other++) {
      const product = bricks.reduce((sum, brick) => sum + hierarchy.context.f32[brick + RESULT + other], 0);
      (gram[slot] ??= [])[other] = (gram[other] ??= [])[slot] = product;
    }
    const weights = bestMix(gram);
    if (count === 1 || !weights.every(Number.isFinite)) return;
    everywhere('mix', [slot, count, ...weights]);
    renewGhosts(hierarchy);
  }

  release(): void {
    if (this.kept) releaseTo(this.hierarchy.context, this.mark);
  }
}
