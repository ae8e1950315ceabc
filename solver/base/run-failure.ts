import { InputError } from './input-error.ts';

/** Work that could not be finished, for a reason that the message gives in full. The command line exits with status 1. */
export class RunFailure extends Error {
  override name = 'RunFailure';
}

/** The stack of an error that nothing foresaw, for a bug report. Undefined for one that explains itself. */
export function stackIfUnexpected(error: unknown): string | undefined {
  if (!(error instanceof Error) || error instanceof InputError || error instanceof RunFailure) return undefined;
  return error.name === 'AbortError' || error.name === 'NotConverged' ? undefined : error.stack;
}
