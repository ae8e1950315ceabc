import { placedCause, type Message, type Question } from './message.ts';

export type { Question };

/** Where in the user's input a problem lies, and the setting that would mend it. */
export type InputPlace = Omit<Message, 'cause' | 'questions'>;

/** Something the user can mend. The command line exits with status 2. */
export class InputError extends Error {
  readonly reason: string;
  readonly place: InputPlace;

  constructor(reason: string, place: InputPlace = {}) {
    super(placedCause({ cause: reason, ...place }));
    this.name = 'InputError';
    this.reason = reason;
    this.place = place;
  }
}

/** A file that cannot be read until the user has answered. The window asks; the command line names the option. */
export class AmbiguousInput extends InputError {
  readonly questions: Question[];

  constructor(questions: Question[], place: InputPlace = {}) {
    super(questions.map(({ prompt }) => prompt).join('\n'), place);
    this.name = 'AmbiguousInput';
    this.questions = questions;
  }
}

/** Answers to a reader's questions, by option name. Stored as they are in a study file. */
export type ReadOptions = Readonly<Record<string, string>>;
