/** A mesh of all levels with its moduli, its loads and its solution, and the threads that work on it. */
import { readFileSync } from 'node:fs';
import { usableCores, usableMemoryBytes } from '../machine.ts';
import { packagePath } from '../package-root.ts';
import type { Weighting } from './adapt/weighting.ts';
import { applyBoxValues } from './loads/box-values.ts';
import { addLoadsTo, storeLoads } from './loads/loads.ts';
import { sharedMedium } from './medium/shared.ts';
import * as arena from './mesh/arena.ts';
import { cellsIn, clearSolution, forgetCurvature } from './mesh/brick.ts';
import { makeGrid } from './mesh/grid.ts';
import { writeHeader } from './mesh/header.ts';
import { Octree, type Octant } from './mesh/octree.ts';
import { schedule, type LevelSchedule } from './mesh/schedule.ts';
import { setUpWords } from './operator/set-up.ts';
import type { BoxProblem, GivenBox, Loads, Moduli } from './problem.ts';
import type { CommonSettings } from './solution.ts';
import { inGroups, type Batch } from './threads/batch.ts';
import { openContext, sceneOf, type Context, type Scene } from './threads/context.ts';
import { announce, runJob, startThreads } from './threads/pool.ts';
import { TASK_NAMES, type TaskName, type Verbs } from './threads/tasks.ts';

/** Cell numbers along an axis must fit in 31 bits. */
const MAX_CELLS_ALONG = 2 ** 28;
const MAX_THREADS = 32;
/** Bricks are set up this many at a time, since the most that they could take must be reserved beforehand. */
const SET_UP_BATCH = 1024;

let kernelModule: WebAssembly.Module | undefined;
let lastScene = 0;

/** Where the next solve begins: from the last answer, or from no displacement. */
export type FirstGuess = 'last' | 'zero';

export const threadCount = (settings: CommonSettings): number =>
  Math.max(1, Math.min(MAX_THREADS, settings.threads ?? usableCores()));

export class Hierarchy {
  readonly context: Context;
  readonly box: GivenBox;
  readonly octree: Octree;
  readonly threads: number;
  readonly budgetBytes: number;
  /** The tasks, on all threads. */
  readonly run: Verbs;
  /** Wall-clock time by task. Time in no task is the main thread's alone. */
  readonly seconds: Record<string, number> = {};
  readonly startedMs = performance.now();
  loads: Loads;
  /** Replaced whenever the mesh changes. */
  levels: LevelSchedule[] = [];
  private readonly runAlone = this.verbs(1);
  /** Room for the list of one batch of bricks that are being set. */
  private readonly setUpList: number;
  private disposed = false;

  constructor(problem: BoxProblem, settings: CommonSettings, weighting?: Weighting) {
    this.box = this.loads = problem;
    this.threads = threadCount(settings);
    this.run = this.verbs(this.threads);
    startThreads(this.threads);
    const scene = {
      id: ++lastScene,
      module: (kernelModule ??= new WebAssembly.Module(readFileSync(packagePath('dist/kernels/kernels.wasm')))),
      grid: makeGrid(problem),
      scheme: settings.jumps ?? 'averaged',
      ...sharedMedium(problem.moduli, problem.dim),
      weighting,
      memory: arena.openMemory(this.threads),
    };
    this.budgetBytes = Math.min(
      arena.maxBudgetBytes(scene.memory),
      settings.memoryBudgetBytes ?? usableMemoryBytes() / 2,
    );
    this.context = openContext(scene, arena.scratchOf(0));
    announce(sceneOf(this.context));
    writeHeader(this.context);
    storeLoads(this.context, problem);
    this.setUpList = arena.allocate(this.context, 2 * SET_UP_BATCH + 1);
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

  /** The tasks, for those that read the moduli. Functions cannot cross threads, so with those the main one works alone. */
  get runWithModuli(): Verbs {
    return this.context.moduli!.kind === 'functions' ? this.runAlone : this.run;
  }

  private verbs(threads: number): Verbs {
    const verb = (task: TaskName) => (items: Batch | readonly number[], settings?: unknown) => {
      const { context } = this;
      const started = performance.now();
      const mark = arena.top(context);
      const { list, groups } = 'list' in items ? items : inGroups(context, items);
      runJob(context, threads, { task, settings, scene: context.id, list }, groups);
      // A plain list needs a batch only for this job, so a task that takes memory must be given a batch.
      if (!('list' in items)) arena.releaseTo(context, mark);
      this.seconds[task] = (this.seconds[task] ?? 0) + (performance.now() - started) / 1e3;
    };
    return Object.fromEntries(TASK_NAMES.map((task) => [task, verb(task)])) as Verbs;
  }

  /**
   * Sets the moduli or the loads of bricks, given by level, and adds the loads that are the main thread's.
   * False as soon as they pass the budget.
   */
  private setBricks(byLevel: number[][], tasks: (batch: Batch) => void, budgetBytes = Infinity): boolean {
    const { context } = this;
    for (const bricks of byLevel) {
      for (let first = 0; first < bricks.length; first += SET_UP_BATCH) {
        const some = bricks.slice(first, first + SET_UP_BATCH);
        const words = some.reduce((sum, brick) => sum + setUpWords(context, brick), 0);
        arena.reserve(context, words);
        tasks(inGroups(context, some, this.setUpList));
        for (const brick of some) applyBoxValues(context, this.box, brick);
        addLoadsTo(context, some, this.loads);
        if (this.usedBytes > budgetBytes) return false;
      }
    }
    return true;
  }

  /** Sets up the bricks made since the memory's top was at `mark`. False as soon as they pass the budget. */
  private setUp(mark: number, budgetBytes: number): boolean {
    if (!this.setBricks(this.octree.newerThan(mark), this.runWithModuli.setUp, budgetBytes)) return false;
    this.levels = schedule(this.context, this.octree.levels[0]);
    return true;
  }

  /** Refines these octants, and whatever nesting needs. If that would pass the budget, it does nothing and returns false. */
  refine(octants: readonly Octant[]): boolean {
    this.requireOpen();
    const mark = arena.top(this.context);
    const fits = octants.every((octant) => {
      this.octree.refine(octant);
      return this.usedBytes <= this.budgetBytes;
    });
    if (fits && this.setUp(mark, this.budgetBytes)) return true;
    this.octree.undo(mark);
    return false;
  }

  /** Interpolates the ghosts of every level from the one below. */
  renewGhosts(): void {
    for (const { all } of this.levels.slice(1)) this.run.prolong(all, { times: 0 });
  }

  /** Replaces all the loads but those given with the box. */
  setLoads(loads: Loads, guess: FirstGuess = 'last'): void {
    const { context, octree } = this;
    this.requireOpen();
    storeLoads(context, loads);
    this.loads = loads;
    arena.clearSamplingCaches(context, this.threads);
    if (guess === 'zero') for (const brick of octree.levels.flat()) clearSolution(context, brick);
    this.setAgain(this.run.setLoads);
  }

  /** Functions are checked only as they are sampled, so if they are refused, the last moduli are put back. */
  setModuli(moduli: Moduli): void {
    const last = { moduli: this.context.moduli, contrasts: this.context.contrasts };
    try {
      this.useMedium(sharedMedium(moduli, this.box.dim));
    } catch (error) {
      this.useMedium(last);
      throw error;
    }
  }

  private useMedium(medium: Pick<Scene, 'moduli' | 'contrasts'>): void {
    this.changeScene(medium);
    // The load of a dislocation, or of a displaced wall, is a product with the moduli.
    this.setAgain((batch) => {
      this.runWithModuli.setModuli(batch);
      this.run.setLoads(batch);
    });
  }

  private setAgain(tasks: (batch: Batch) => void): void {
    this.setBricks(this.octree.levels, tasks);
    for (const brick of this.octree.levels.flat()) forgetCurvature(this.context, brick);
    this.renewGhosts();
  }

  /** A new weighting must have the same targets. */
  changeScene(change: Partial<Pick<Scene, 'moduli' | 'contrasts' | 'weighting'>>): void {
    this.requireOpen();
    announce(this.context.id);
    announce(sceneOf(Object.assign(this.context, change, { id: ++lastScene })));
  }

  /** The memory of a hierarchy that has been disposed of may be another's by now. */
  requireOpen(): void {
    if (this.disposed) throw new Error('This solution has been disposed of.');
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    announce(this.context.id);
    arena.closeMemory(this.context.memory);
  }
}
