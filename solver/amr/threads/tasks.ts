/** Everything that the pool can do, each for one item. No task writes what another item of its job reads. */
import { weighCurvature } from '../adapt/weigh.ts';
import { setUpBrick } from '../operator/set-up.ts';
import { sampleChunk } from '../sampling/chunk.ts';
import type { Context } from './context.ts';

type Task = (context: Context, item: number, args: Float64Array) => void;

const TASKS = {
  setUp: setUpBrick,
  /** Sweeps, ω, and whether to restrict afterwards. */
  smooth: ({ kernels, scratch }, brick, args) => {
    kernels.smooth(brick, scratch, args[0], args[1]);
    if (args[2]) kernels.restrict(brick, scratch);
  },
  restrict: ({ kernels, scratch }, brick) => kernels.restrict(brick, scratch),
  prolong: ({ kernels, scratch }, brick, args) => kernels.prolong(brick, scratch, args[0]),
  correct: ({ kernels, scratch }, brick) => kernels.correct(brick, scratch),
  collect: ({ kernels }, brick) => kernels.collect(brick),
  measure: ({ kernels, scratch }, brick) => kernels.measure(brick, scratch),
  beginStep: ({ kernels }, brick, args) => kernels.beginStep(brick, args[0]),
  endStep: ({ kernels }, brick, args) => kernels.endStep(brick, args[0], args[1]),
  /** The latest slot, how many there are, and their weights. */
  mix: ({ kernels }, brick, args) => {
    for (let slot = 0; slot < args[1]; slot++)
      if (slot !== args[0]) kernels.mixIn(brick, args[0], slot, args[2 + slot]);
  },
  curvature: ({ kernels, scratch }, brick, args) => kernels.measureCurvature(brick, scratch, args[0]),
  weigh: weighCurvature,
  sample: sampleChunk,
} satisfies Record<string, Task>;

export type TaskName = keyof typeof TASKS;
export const TASK_NAMES = Object.keys(TASKS) as TaskName[];
const BY_NUMBER: Task[] = Object.values(TASKS);

export function runGroup(context: Context, task: number, list: number, group: number, args: Float64Array): void {
  const { i32 } = context;
  for (let item = i32[list + group]; item < i32[list + group + 1]; item++) BY_NUMBER[task](context, i32[item], args);
}
