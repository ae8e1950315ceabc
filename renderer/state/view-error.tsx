/** How far to trust a view. The service answers from the record that it keeps with the solution. */
import type { JSX } from 'preact';
import type { ExpectedError } from '../../solver/results/expected-error.ts';
import type { Subject } from '../../solver/study/study.ts';
import { host } from '../host/index.ts';
import { describeExpected, isRough } from '../ui/describe-error.ts';
import { Note } from '../ui/layout.tsx';
import { liveAnswer } from './live-answer.ts';
import { solving } from './solve.ts';

export interface ViewError {
  /** Absent while the answer is on its way, so that one field is never labelled with another's error. */
  current(): ExpectedError | undefined;
  /** In words, or empty. */
  text(): string;
  /** The same, but waits for the answer. For the caption of a picture. */
  caption(): Promise<string>;
}

/** Follows the error of whatever `subject` says is shown. */
export function viewError(
  subject: () => Subject | undefined | false,
  describe: string | ((expected: ExpectedError) => string),
): ViewError {
  const words = (expected: ExpectedError | undefined): string => {
    if (!expected) return '';
    return typeof describe === 'string' ? describeExpected(expected, describe) : describe(expected);
  };
  const { answer, pending } = liveAnswer(subject, (asked) => host.request('expectedError', asked));
  const current = (): ExpectedError | undefined => (pending.value ? undefined : answer.value);
  return {
    current,
    text: () => words(current()),
    async caption() {
      while (pending.peek()) await new Promise((resolve) => setTimeout(resolve, 20));
      return words(answer.peek());
    },
  };
}

interface ErrorNoteProps {
  of: ViewError;
  /** Offered where the view is rough. */
  remedy?: { label: string; run: () => void };
}

export function ErrorNote({ of, remedy }: ErrorNoteProps): JSX.Element | null {
  const [expected, text] = [of.current(), of.text()];
  if (!expected || !text || solving.value) return null;
  if (!isRough(expected)) return <p class="hint error-estimate">{text}</p>;
  return (
    <Note kind="warning">
      {text}{' '}
      {remedy && (
        <button type="button" class="link" onClick={remedy.run}>
          {remedy.label}
        </button>
      )}
    </Note>
  );
}
