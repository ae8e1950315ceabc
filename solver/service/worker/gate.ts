import { setTimeout } from 'node:timers/promises';

/** How long a solve waits for the window's first request after a mesh, for each next one, and in all. */
const FIRST_MS = 120;
const NEXT_MS = 30;
const LONGEST_MS = 1000;
const STEP_MS = 5;

/** A solution may be sampled only between meshes and at the end. Requests wait here until then. */
export interface Gate {
  pass<Result>(work: () => Result): Promise<Result>;
  /** Lets requests through until they stop coming. */
  openBriefly(): Promise<void>;
  /** Gives the requests that have already arrived their turn. */
  drain(): Promise<void>;
  open(): void;
}

export function createGate(): Gate {
  const waiting: (() => void)[] = [];
  let isOpen = false;
  let quietAt = 0;

  function open(): void {
    isOpen = true;
    for (const go of waiting.splice(0)) go();
  }

  return {
    async pass(work) {
      while (!isOpen) await new Promise<void>((go) => waiting.push(go));
      try {
        return work();
      } finally {
        quietAt = Math.max(quietAt, performance.now() + NEXT_MS);
      }
    },
    async openBriefly() {
      const start = performance.now();
      quietAt = start + FIRST_MS;
      open();
      do await setTimeout(STEP_MS);
      while (performance.now() < Math.min(quietAt, start + LONGEST_MS));
      isOpen = false;
    },
    drain: () => setTimeout(STEP_MS),
    open,
  };
}
