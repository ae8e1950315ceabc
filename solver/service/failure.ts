import { AmbiguousInput, InputError } from '../input-error.ts';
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
  return { kind: 'failed', message: error.message };
}
