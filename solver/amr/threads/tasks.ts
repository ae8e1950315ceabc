/** Everything that the pool can do, each for one item. No task writes what another item of its job reads. */
import { weighCurvature } from '../adapt/weigh.ts';
import { setBrickModuli, setUpBrick } from '../operator/set-up.ts';
import { sampleChunk } from '../sampling/chunk.ts';
import type { Batch } from './batch.ts';
import type { Context } from './context.ts';

interface Smoothing {
  sweeps: number;
  omega: number;
  thenRestrict: boolean;
}

/** The accelerator keeps `count` iterates, of which the latest is in `slot`. */
interface Iterates {
  slot: number;
  count: number;
}

/** A task's third parameter goes to the other threads as JSON. */
const TASKS = {
  setUp: setUpBrick,
  setModuli: setBrickModuli,
  setLoads: ({ kernels, scratch }, brick) => kernels.foldJumps(brick, scratch),
  smooth: ({ kernels, scratch }, brick, { sweeps, omega, thenRestrict }: Smoothing) => {
    kernels.smooth(brick, scratch, sweeps, omega);
    if (thenRestrict) kernels.restrict(brick, scratch);
  },
  restrict: ({ kernels, scratch }, brick) => kernels.restrict(brick, scratch),
  /** Adds `times` the parent's solution. Unless that is negative, it also renews the ghosts. */
  prolong: ({ kernels, scratch }, brick, { times }: { times: -1 | 0 | 1 }) => kernels.prolong(brick, scratch, times),
  correct: ({ kernels, scratch }, brick) => kernels.correct(brick, scratch),
  collect: ({ kernels }, brick) => kernels.collect(brick),
  measure: ({ kernels, scratch }, brick) => kernels.measure(brick, scratch),
  beginStep: ({ kernels }, brick, { slot }: Iterates) => kernels.beginStep(brick, slot),
  endStep: ({ kernels }, brick, { slot, count }: Iterates) => kernels.endStep(brick, slot, count),
  mix: ({ kernels }, brick, { slot, weights }: { slot: number; weights: number[] }) => {
    for (let other = 0; other < weights.length; other++)
      if (other !== slot) kernels.mixIn(brick, slot, other, weights[other]);
  },
  curvature: ({ kernels, scratch }, brick, { allAxes }: { allAxes: boolean }) =>
    kernels.measureCurvature(brick, scratch, Number(allAxes)),
  weigh: weighCurvature,
  sample: sampleChunk,
} satisfies Record<string, (context: Context, item: number, settings: never) => void>;

export type TaskName = keyof typeof TASKS;
export const TASK_NAMES = Object.keys(TASKS) as TaskName[];

type SettingsOf<Task> = Task extends (context: Context, item: number, ...settings: infer Rest) => void ? Rest : never;

/** Each task as a function that does it for all the items, and returns when they are done. */
export type Verbs = {
  [Name in TaskName]: (items: Batch | readonly number[], ...settings: SettingsOf<(typeof TASKS)[Name]>) => void;
};

/** One task for the items of a batch. */
export interface PoolJob {
  task: TaskName;
  settings: unknown;
  /** The number of the scene, and the address of the batch's list. */
  scene: number;
  list: number;
}

export function runGroup(context: Context, { task, settings, list }: PoolJob, group: number): void {
  const { i32 } = context;
  const run = TASKS[task] as (context: Context, item: number, settings: unknown) => void;
  for (let item = i32[list + group]; item < i32[list + group + 1]; item++) run(context, i32[item], settings);
}
