import { AmbiguousInput, InputError } from '../base/input-error.ts';
import { stackIfUnexpected } from '../base/run-failure.ts';
import type { Failure } from './protocol.ts';

/** A failure that already knows its kind, or that came from another process. */
export class Failed extends Error {
  readonly failure: Failure;

  constructor(failure: Failure) {
    super(failure.message);
    this.failure = failure;
  }
}

export const cancelled = (): Failed => new Failed({ kind: 'cancelled', message: 'Cancelled.' });
export const refused = (message: string): Failed => new Failed({ kind: 'refused', message });

export function failureOf(error: unknown): Failure {
  if (error instanceof Failed) return error.failure;
  if (error instanceof AmbiguousInput) {
    return { kind: 'ambiguous', message: error.message, file: error.place.file, questions: error.questions };
  }
  if (error instanceof InputError) return { kind: 'input', message: error.message, file: error.place.file };
  if (!(error instanceof Error)) return { kind: 'failed', message: String(error) };
  if (error.name === 'AbortError') return cancelled().failure;
  const stack = stackIfUnexpected(error);
  // The window shows only the message, so the stack goes to the log of the process in which it arose.
  if (stack) console.error(stack);
  return { kind: 'failed', message: error.message };
}
