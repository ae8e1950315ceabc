import { placedCause, type Message } from './message.ts';

/** Where in the user's input a problem lies. */
export type InputPlace = Omit<Message, 'cause'>;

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

/** What a file does not say. The answer comes back as the read option named `option`. */
export interface Question {
  option: string;
  prompt: string;
  /** Absent when the answer is free text, such as an EPSG code. */
  choices?: { value: string; label: string }[];
  /** For a column picker: the answer is one role a column, joined by commas, with `-` for a column to ignore. */
  columns?: {
    titles: string[];
    rows: string[][];
    roles: { value: string; label: string }[];
    /** What the titles suggest, one role a column, to start the picker from. */
    suggested?: string[];
  };
}

/** A file that cannot be read until the user has answered. The window asks; the command line names the option. */
export class AmbiguousInput extends InputError {
  readonly questions: Question[];

  constructor(questions: Question[], place: InputPlace = {}) {
    const answers = ({ choices, columns }: Question): string =>
      choices?.map(({ value }) => value).join('|') ??
      (columns ? `ROLE,ROLE,... from ${columns.roles.map(({ value }) => value).join(' ')} -` : 'VALUE');
    super(questions.map((ask) => `${ask.prompt} Give the option ${ask.option}=${answers(ask)}`).join('\n'), place);
    this.name = 'AmbiguousInput';
    this.questions = questions;
  }
}

/** Answers to a reader's questions, by option name. Stored as they are in a study file. */
export type ReadOptions = Readonly<Record<string, string>>;
