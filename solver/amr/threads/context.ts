import type { Weighting } from '../adapt/weighting.ts';
import { PAGES } from '../kernels/layout.ts';
import type { Contrasts } from '../medium/contrasts.ts';
import type { Grid } from '../mesh/grid.ts';
import type { Moduli } from '../problem.ts';
import type { JumpScheme } from '../solution.ts';

/** What every thread is told about a solve. Large arrays in it are shared, not copied. A change takes a new `id`. */
export interface Scene {
  id: number;
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  grid: Grid;
  scheme: JumpScheme;
  /** Functions stay on the main thread, and the others have none. */
  moduli?: Moduli;
  /** Of a table in 3-D that changes sideways. */
  contrasts?: Contrasts;
  weighting?: Weighting;
}

/** See `kernels/index.ts`. */
interface Kernels {
  addProfile(to: number, from: number, weight: number): void;
  setCoefficients(brick: number, scratch: number, tolerance: number, averaged: number): void;
  coefficients(brick: number, scratch: number): number;
  shearArray(brick: number, i: number, j: number): number;
  startBrick(brick: number, scratch: number): void;
  foldJumps(brick: number, scratch: number): void;
  smooth(brick: number, scratch: number, sweeps: number, omega: number): void;
  restrict(brick: number, scratch: number): void;
  prolong(brick: number, scratch: number, factor: number): void;
  correct(parent: number, scratch: number): void;
  collect(brick: number): void;
  measure(brick: number, scratch: number): void;
  beginStep(brick: number, slot: number): void;
  endStep(brick: number, slot: number, count: number): void;
  mixIn(brick: number, latest: number, other: number, weight: number): void;
  measureCurvature(brick: number, scratch: number, allAxes: number): void;
  stepToPoint(brick: number, scratch: number, component: number): number;
  findLeaf(scratch: number, x: number, y: number, z: number): number;
  sampleDisplacement(scratch: number, points: number, results: number, count: number, sharp: number): void;
  differentiate(scratch: number, x: number, y: number, z: number, axis: number): number;
}

/** A scene as one thread works on it, with its own kernels, scratch and views of the memory. The views are replaced whenever the memory grows. */
export interface Context extends Scene {
  kernels: Kernels;
  scratch: number;
  i32: Int32Array;
  f32: Float32Array;
  f64: Float64Array;
}

function viewsOf(memory: WebAssembly.Memory): Pick<Context, 'i32' | 'f32' | 'f64'> {
  // Growing by nothing makes this thread notice growth by another.
  memory.grow(0);
  const { buffer } = memory;
  return { i32: new Int32Array(buffer), f32: new Float32Array(buffer), f64: new Float64Array(buffer) };
}

export function openContext(scene: Scene, scratch: number): Context {
  const { exports } = new WebAssembly.Instance(scene.module, { env: { memory: scene.memory } });
  return { ...scene, kernels: exports as unknown as Kernels, scratch, ...viewsOf(scene.memory) };
}

/** What of a context goes to the other threads. */
export function sceneOf({ id, module, memory, grid, scheme, moduli, contrasts, weighting }: Context): Scene {
  return {
    id,
    module,
    memory,
    grid,
    scheme,
    moduli: moduli?.kind === 'table' ? moduli : undefined,
    contrasts,
    weighting,
  };
}

export function refreshViews(context: Context): void {
  if (context.i32.length < context.i32[PAGES] * 16384) Object.assign(context, viewsOf(context.memory));
}

type Shareable = Float64Array | Float32Array | Int32Array;

/** A copy that other threads can read without copying it again. */
export function shared<T extends Shareable>(values: T): T {
  const Type = values.constructor as new (buffer: SharedArrayBuffer) => T;
  const copy = new Type(new SharedArrayBuffer(values.byteLength));
  copy.set(values);
  return copy;
}
