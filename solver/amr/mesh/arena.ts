/** One solve's shared memory. Space is handed out zeroed, from the bottom up, and given back only from the top. */
import { RunFailure } from '../../base/run-failure.ts';
import { GIB } from '../../base/units.ts';
import * as at from '../kernels/layout.ts';
import { refreshViews, type Context } from '../threads/context.ts';

const PAGE_WORDS = 16384;
const MAX_PAGES = 65535;
const GROWTH_PAGES = 256;

/** The most that a solve may plan to use: all of 32-bit WebAssembly, less room to finish a step. */
export const MAX_BUDGET_BYTES = 3.7 * GIB;

export const scratchOf = (thread: number): number => at.HEADER_WORDS + thread * at.SCRATCH_WORDS;

/** Sampling caches what it works out from the dislocations, in each thread's scratch. */
export function clearSamplingCaches({ i32 }: Context, threads: number): void {
  for (let thread = 0; thread < threads; thread++)
    clear(i32, scratchOf(thread) + at.CACHED_BRICKS, scratchOf(thread) + at.CACHED_LATTICES);
}

/** `fill` on shared memory goes one word at a time, and a Buffer's does not. */
function clear(i32: Int32Array, from: number, to: number): void {
  Buffer.from(i32.buffer, 4 * from, 4 * (to - from)).fill(0);
}

/** The garbage collector frees shared memory late, so one finished solve's memory is kept for the next. */
let spare: WebAssembly.Memory | undefined;

export function openMemory(threads: number): WebAssembly.Memory {
  const initial = Math.ceil(scratchOf(threads) / PAGE_WORDS);
  const memory = spare ?? new WebAssembly.Memory({ initial, maximum: MAX_PAGES + 1, shared: true });
  memory.grow(Math.max(0, initial - memory.buffer.byteLength / 4 / PAGE_WORDS));
  const i32 = new Int32Array(memory.buffer);
  if (spare) clear(i32, 0, i32[at.TOP]);
  spare = undefined;
  i32[at.TOP] = scratchOf(threads);
  i32[at.PAGES] = i32.length / PAGE_WORDS;
  return memory;
}

export function closeMemory(memory: WebAssembly.Memory): void {
  if (!spare || spare.buffer.byteLength < memory.buffer.byteLength) spare = memory;
}

/** Makes room for allocations of `words` in all. For the main thread, between jobs. */
export function reserve(context: Context, words: number): void {
  const { i32, memory } = context;
  const needed = Math.ceil((i32[at.TOP] + words) / PAGE_WORDS);
  if (needed <= i32[at.PAGES]) return;
  if (needed > MAX_PAGES) throw new RunFailure('The mesh does not fit in the 4 GiB that the solver can address.');
  const pages = Math.min(MAX_PAGES, needed + GROWTH_PAGES);
  memory.grow(pages - i32[at.PAGES]);
  i32[at.PAGES] = pages;
  refreshViews(context);
}

/** Takes reserved room, on any thread. Blocks start on cache lines. */
export function take({ i32 }: Context, words: number): number {
  return Atomics.add(i32, at.TOP, (words + 15) & ~15);
}

/** Reserves and takes. It may replace the context's views. */
export function allocate(context: Context, words: number): number {
  reserve(context, words + 16);
  return take(context, words);
}

export const top = ({ i32 }: Context): number => i32[at.TOP];

/** Gives back everything allocated since `top` returned `mark`. */
export function releaseTo({ i32 }: Context, mark: number): void {
  clear(i32, mark, i32[at.TOP]);
  i32[at.TOP] = mark;
}

/** Without the threads' scratch, so that the mesh does not depend on their number. */
export const usedBytes = ({ i32 }: Context, threads: number): number => 4 * (i32[at.TOP] - scratchOf(threads));
