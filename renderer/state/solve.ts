import { computed, signal } from '@preact/signals';
import type { Progress } from '../../solver/amr/solution.ts';

export type SolveState =
  | { status: 'idle' | 'cancelled' | 'done' }
  | { status: 'solving'; progress?: Progress }
  | { status: 'failed'; message: string };

export const solveState = signal<SolveState>({ status: 'idle' });

/** 0 while there is nothing to sample. It changes with each mesh, and with each edit that changes an answer. */
export const solutionVersion = signal(0);
export const hasSolution = computed(() => solutionVersion.value > 0);

/** The sources, medium or accuracy have changed since the solution was worked out. */
export const stale = signal(false);

export async function solve(): Promise<void> {}
