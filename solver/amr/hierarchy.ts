/** One solve's mesh, memory and threads: the verbs in which the V-cycle and the drivers are written. */
import { readFileSync } from 'node:fs';
import { usableCores, usableMemoryBytes } from '../machine.ts';
import { packagePath } from '../package-root.ts';
import type { Weighting } from './adapt/weigh.ts';
import { contrastsOf } from './medium/contrasts.ts';
import { writePolygons } from './loads/dislocation.ts';
import * as at from './kernels/layout.ts';
import * as arena from './mesh/arena.ts';
import { cellsIn } from './mesh/brick.ts';
import { writeHeader } from './mesh/header.ts';
import { makeGrid } from './mesh/grid.ts';
import { Octree, type Octant } from './mesh/octree.ts';
import { schedule, type LevelSchedule } from './mesh/schedule.ts';
import { applyLoads } from './loads/box-values.ts';
import { requireSolid, SET_UP_WORDS } from './operator/set-up.ts';
import type { BoxProblem, Moduli, ModuliTable } from './problem.ts';
import type { CommonSettings } from './solution.ts';
import { inGroups, type Batch } from './threads/batch.ts';
import { openContext, shared, type Context } from './threads/context.ts';
import { announce, runJob, startThreads } from './threads/pool.ts';
import type { TaskName } from './threads/tasks.ts';

/** Cell numbers along an axis must fit in 31 bits. */
const MAX_CELLS_ALONG = 2 ** 28;
const MAX_THREADS = 32;
const SET_UP_BATCH = 1024;

let kernelModule: WebAssembly.Module | undefined;
let lastScene = 0;
const sharedTables = new WeakMap<Float32Array, Pick<ModuliTable, 'lambda' | 'mu'>>();

function shareTable(table: ModuliTable): ModuliTable {
  const { lambda, mu, z } = table;
  if (!sharedTables.has(mu)) {
    let node = 0;
    const where = (): string => `depth ${z[node % z.length]}`;
    for (; node < mu.length; node++) requireSolid(lambda[node], mu[node], where);
    sharedTables.set(mu, { lambda: shared(lambda), mu: shared(mu) });
  }
  return { ...table, ...sharedTables.get(mu)! };
}

export const threadCount = (settings: CommonSettings): number =>
  Math.max(1, Math.min(MAX_THREADS, settings.threads ?? usableCores()));

export class Hierarchy {
  readonly context: Context;
  readonly problem: BoxProblem;
  readonly octree: Octree;
  readonly threads: number;
  readonly budgetBytes: number;
  /** Wall-clock time by phase. Time in no phase is the main thread's alone. */
  readonly seconds: Record<string, number> = {};
  readonly startedMs = performance.now();
  levels: LevelSchedule[] = [];
  disposed = false;

  constructor(problem: BoxProblem, settings: CommonSettings, weighting?: Weighting) {
    this.problem = problem;
    this.threads = threadCount(settings);
    this.budgetBytes = Math.min(arena.MAX_BUDGET_BYTES, settings.memoryBudgetBytes ?? usableMemoryBytes() / 2);
    startThreads(this.threads);
    const grid = makeGrid(problem);
    const moduli: Moduli = problem.moduli.kind === 'table' ? shareTable(problem.moduli) : problem.moduli;
    const scene = {
      id: ++lastScene,
      module: (kernelModule ??= new WebAssembly.Module(readFileSync(packagePath('dist/kernels/kernels.wasm')))),
      grid,
      scheme: settings.jumps ?? 'averaged',
      contrasts: problem.moduli.kind === 'table' && grid.dim === 3 ? contrastsOf(problem.moduli) : undefined,
      weighting,
      memory: arena.openMemory(this.threads),
    };
    announce({ ...scene, moduli: moduli.kind === 'table' ? moduli : undefined });
    this.context = openContext({ ...scene, moduli }, arena.scratchOf(0));
    writeHeader(this.context);
    writePolygons(this.context, problem.dislocations);
    this.octree = new Octree(this.context);
    this.setUp(0, Infinity);
  }

  get usedBytes(): number {
    return arena.usedBytes(this.context, this.threads);
  }

  get finestLevel(): number {
    return this.octree.levels.length - 1;
  }

  get deepestPossibleLevel(): number {
    return Math.floor(Math.log2(MAX_CELLS_ALONG / Math.max(...this.context.grid.cells)));
  }

  /** From the base grid down. */
  cellsByLevel(): number[] {
    const levels = this.octree.levels.slice(this.context.grid.baseLevel);
    return levels.map((bricks) => bricks.reduce((sum, brick) => sum + cellsIn(this.context, brick), 0));
  }

  run(task: TaskName, batch: Batch, args: readonly number[] = [], alone = false): void {
    const started = performance.now();
    runJob(this.context, alone ? 1 : this.threads, task, batch, args);
    this.seconds[task] = (this.seconds[task] ?? 0) + (performance.now() - started) / 1e3;
  }

  /** For a job that takes no memory of its own. */
  runOn(task: TaskName, items: readonly number[], args: readonly number[] = [], alone = false): void {
    const mark = arena.top(this.context);
    this.run(task, inGroups(this.context, items), args, alone);
    arena.releaseTo(this.context, mark);
  }

  /** Sets up the bricks made since `mark`, parents first. False as soon as they pass the budget. */
  private setUp(mark: number, budgetBytes: number): boolean {
    const { context, problem } = this;
    for (const bricks of this.octree.newerThan(mark)) {
      for (let first = 0; first < bricks.length; first += SET_UP_BATCH) {
        const some = bricks.slice(first, first + SET_UP_BATCH);
        const batch = inGroups(context, some);
        const listed = (brick: number): number => {
          const parent = context.i32[brick + at.PARENT];
          return parent ? context.i32[parent + at.POLYGON_COUNT] : problem.dislocations.length;
        };
        arena.reserve(
          context,
          some.reduce((sum, brick) => sum + SET_UP_WORDS + listed(brick), 0),
        );
        this.run('setUp', batch, [], problem.moduli.kind === 'functions');
        for (const brick of some) applyLoads(context, problem, brick);
        if (this.usedBytes > budgetBytes) return false;
      }
    }
    this.levels = schedule(context, this.octree.levels[0]);
    return true;
  }

  /** Refines these octants, and whatever nesting needs. If that would pass the budget, it does nothing and returns false. */
  refine(octants: readonly Octant[], budgetBytes = this.budgetBytes): boolean {
    const mark = arena.top(this.context);
    const fits = octants.every((octant) => {
      this.octree.refine(octant);
      return this.usedBytes <= budgetBytes;
    });
    if (fits && this.setUp(mark, budgetBytes)) return true;
    this.octree.undo(mark);
    return false;
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    announce(this.context.id);
    arena.closeMemory(this.context.memory);
  }
}
