/**
 * Anderson's acceleration of the V-cycle, a Krylov method that needs only the iterates. Strong contrasts and nearly
 * incompressible rock leave a few errors that the cycle barely reduces; the mix of the last iterates whose steps
 * cancel best removes them. It costs memory, so it starts only when convergence is slow.
 */
import { FITTED } from '../adapt/presets.ts';
import type { Hierarchy } from '../hierarchy.ts';
import { allocate, releaseTo, top } from '../mesh/arena.ts';
import { resultOf, setHistory, valueWords } from '../mesh/brick.ts';
import { vCycle, type Sweeps } from './cycle.ts';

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
  private readonly gram: number[][] = [];
  private mark = 0;
  private kept = 0;
  private steps = 0;

  constructor(
    private readonly hierarchy: Hierarchy,
    private readonly sweeps: Sweeps,
  ) {}

  /** Keeps as many iterates, each with its step, as the budget allows. */
  private start(): void {
    const { context, octree, budgetBytes, usedBytes } = this.hierarchy;
    const bricks = octree.levels.flat();
    const pair = 2 * valueWords(context.grid);
    const kept = Math.min(MOST_KEPT, Math.floor((budgetBytes - usedBytes) / (4 * pair * bricks.length)));
    if (kept < 2) return;
    [this.mark, this.kept] = [top(context), kept];
    const first = allocate(context, kept * pair * bricks.length);
    bricks.forEach((brick, n) => setHistory(context, brick, first + n * kept * pair));
  }

  /** One V-cycle. `rate` is the share of the error that each of the last ones left. */
  cycle(rate: number): void {
    const { hierarchy, gram } = this;
    if (!this.kept && rate > FITTED.cycle.slowRate) this.start();
    if (!this.kept) return vCycle(hierarchy, this.sweeps);
    const { context, levels, run } = hierarchy;
    const slot = this.steps % this.kept;
    const count = Math.min(++this.steps, this.kept);
    for (const { all } of levels) run.beginStep(all, { slot, count });
    vCycle(hierarchy, this.sweeps);
    for (const { all } of levels) run.endStep(all, { slot, count });
    const bricks = hierarchy.octree.levels.flat();
    for (let other = 0; other < count; other++) {
      const product = bricks.reduce((sum, brick) => sum + resultOf(context, brick, other), 0);
      (gram[slot] ??= [])[other] = (gram[other] ??= [])[slot] = product;
    }
    const weights = bestMix(gram);
    if (count === 1 || !weights.every(Number.isFinite)) return;
    for (const { all } of levels) run.mix(all, { slot, weights });
    hierarchy.renewGhosts();
  }

  release(): void {
    if (this.kept) releaseTo(this.hierarchy.context, this.mark);
  }
}
