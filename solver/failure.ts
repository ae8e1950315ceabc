/** Sorts whatever was thrown into the kinds of failure that the command line, jobs and the window tell apart. */
import { AmbiguousInput, InputError } from './base/input-error.ts';
import type { Question, Setting, Wording } from './base/message.ts';
import { RunFailure } from './base/run-failure.ts';

export interface Failure {
  /** `ambiguous` comes with questions. `crashed` is the death of a process; `refused`, a request that is not allowed. */
  kind: 'input' | 'ambiguous' | 'cancelled' | 'crashed' | 'refused' | 'no-result' | 'disconnected' | 'failed';
  /** Fit to show to the user. */
  message: string;
  file?: string;
  questions?: Question[];
  setting?: Setting;
}

/** A failure that already knows its kind, or that came from another process. */
export class Failed extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export const cancelled = (): Failed => new Failed({ kind: 'cancelled', message: 'Cancelled.' });
export const refused = (message: string): Failed => new Failed({ kind: 'refused', message });

export function failureOf(error: unknown, wording: Wording): Failure {
  if (error instanceof Failed) return error.failure;
  if (error instanceof InputError) {
    const { reason: cause, place } = error;
    const asked = error instanceof AmbiguousInput && { questions: error.questions };
    const message = wording({ cause, ...place, ...asked });
    return { kind: asked ? 'ambiguous' : 'input', message, file: place.file, setting: place.setting, ...asked };
  }
  if (!(error instanceof Error)) return { kind: 'failed', message: String(error) };
  return error.name === 'AbortError' ? cancelled().failure : { kind: 'failed', message: error.message };
}

export const isBadInput = ({ kind }: Failure): boolean => kind === 'input' || kind === 'ambiguous';

/** The stack of an error that nothing foresaw, for a bug report; with SLIPFIELD_STACK=1, that of any error. */
export function stackToShow(error: unknown): string | undefined {
  if (!(error instanceof Error)) return undefined;
  const foreseen =
    [InputError, RunFailure, Failed].some((kind) => error instanceof kind) ||
    ['AbortError', 'NotConverged'].includes(error.name);
  return foreseen && process.env.SLIPFIELD_STACK !== '1' ? undefined : error.stack;
}
