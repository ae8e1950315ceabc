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

const systemCauses: Record<string, string> = {
  ENOSPC: 'The disk is full. Nothing was overwritten: free some space, or choose another disk.',
  EDQUOT: 'Your disk quota is used up. Nothing was overwritten: free some space, or choose another disk.',
  EFBIG: 'The file is larger than this disk allows. Nothing was overwritten.',
  EROFS: 'The disk is read-only.',
  EACCES: 'Permission is denied.',
  EPERM: 'Permission is denied, or another program holds the file.',
  EBUSY: 'Another program holds the file.',
  ENOENT: 'The file or its folder does not exist.',
};

export function failureOf(error: unknown): Failure {
  if (error instanceof Failed) return error.failure;
  if (error instanceof AmbiguousInput) {
    return { kind: 'ambiguous', message: error.message, file: error.place.file, questions: error.questions };
  }
  if (error instanceof InputError) return { kind: 'input', message: error.message, file: error.place.file };
  if (!(error instanceof Error)) return { kind: 'failed', message: String(error) };
  if (error.name === 'AbortError') return cancelled().failure;
  const cause = systemCauses[(error as NodeJS.ErrnoException).code ?? ''];
  return { kind: 'failed', message: cause ? `${cause} (${error.message})` : error.message };
}
