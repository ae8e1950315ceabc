/** One solve's shared memory. Space is handed out zeroed, from the bottom up, and given back only from the top. */
import * as at from '../kernels/layout.ts';
import { refreshViews, type Context } from '../threads/context.ts';

const PAGE_WORDS = 16384;
const MAX_PAGES = 65535;
const GROWTH_PAGES = 256;

export const MAX_THREADS = 64;
const FIRST_SCRATCH = at.ZEROS + 2048;
const FIRST_FREE = FIRST_SCRATCH + MAX_THREADS * at.SCRATCH_WORDS;

/** The most that a solve may plan to use: all of 32-bit WebAssembly, less room to finish a step. */
export const MAX_BUDGET_BYTES = 3.75 * 2 ** 30;

export const scratchOf = (thread: number): number => FIRST_SCRATCH + thread * at.SCRATCH_WORDS;

/** The garbage collector frees shared memory late, so one finished solve's memory is kept for the next. */
let spare: WebAssembly.Memory | undefined;

export function openMemory(): WebAssembly.Memory {
  const initial = Math.ceil(FIRST_FREE / PAGE_WORDS);
  const memory = spare ?? new WebAssembly.Memory({ initial, maximum: MAX_PAGES + 1, shared: true });
  const i32 = new Int32Array(memory.buffer);
  if (spare) i32.fill(0, 0, i32[at.TOP]);
  spare = undefined;
  i32[at.TOP] = FIRST_FREE;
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
  if (needed > MAX_PAGES) throw new Error('The mesh does not fit in the 4 GiB that the solver can address.');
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
  i32.fill(0, mark, i32[at.TOP]);
  i32[at.TOP] = mark;
}

export const usedBytes = ({ i32 }: Context): number => 4 * (i32[at.TOP] - FIRST_FREE);
