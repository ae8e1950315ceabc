/** One solve's shared memory. Space is handed out zeroed, from the bottom up, and given back only from the top. */
import { rounded } from '../../base/number-text.ts';
import { RunFailure } from '../../base/run-failure.ts';
import { GIB } from '../../base/units.ts';
import { addressLimitBytes } from '../../machine.ts';
import * as at from '../kernels/layout.ts';
import { refreshViews, type Context } from '../threads/context.ts';

const PAGE_WORDS = 16384;
const MAX_PAGES = 65535;
const GROWTH_PAGES = 256;

const PAGE_BYTES = 4 * PAGE_WORDS;
/** Under a limit on addresses, Node and the readers need this much, and the rest is shared by two solutions at once. */
const OTHER_ADDRESSES = 2.5 * GIB;

/** The pages that each memory can grow to. */
const mostPages = new WeakMap<WebAssembly.Memory, number>();

/** The most that a solve may plan to use: all of its memory, which is 4 GiB at best, less room to finish a step. */
export const maxBudgetBytes = (memory: WebAssembly.Memory): number => (3.7 / 4) * mostPages.get(memory)! * PAGE_BYTES;

/** A shared memory takes all its addresses at once. If there are not enough, a smaller one may do. */
function newMemory(initial: number): WebAssembly.Memory {
  const share = Math.floor(Math.max((addressLimitBytes() - OTHER_ADDRESSES) / 2, GIB / 2) / PAGE_BYTES);
  for (let maximum = Math.min(MAX_PAGES + 1, share); maximum > initial + GROWTH_PAGES; maximum >>= 1) {
    try {
      const memory = new WebAssembly.Memory({ initial, maximum, shared: true });
      mostPages.set(memory, maximum);
      return memory;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw new RunFailure('There is no room for the solver’s memory. Raise any limit on address space (ulimit -v).');
}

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
  const memory = spare ?? newMemory(initial);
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
  const most = Math.min(MAX_PAGES, mostPages.get(memory)!);
  const room = `${rounded((most * PAGE_BYTES) / GIB, 2)} GiB`;
  if (needed > most) throw new RunFailure(`The mesh does not fit in the ${room} that the solver can address.`);
  const pages = Math.min(most, needed + GROWTH_PAGES);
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
