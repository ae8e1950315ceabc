/** Gathers all that a file leaves open, so that the user is asked once. */
import { AmbiguousInput, type Question, type ReadOptions } from '../base/input-error.ts';
import { choiceOption } from './text/numbers.ts';

export const LENGTH_UNITS = { km: 'Kilometres', m: 'Metres' };
export const SLIP_UNITS = { m: 'Metres', cm: 'Centimetres', mm: 'Millimetres' };

export const choicesOf = (labels: Record<string, string>): NonNullable<Question['choices']> =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

/** Choices that are their own labels. */
export const plainChoices = (values: readonly string[]): NonNullable<Question['choices']> =>
  values.map((value) => ({ value, label: value }));

export interface Questionnaire {
  /** The answer. While there is none, the first choice stands in for it until `settle`. With `insist`, none is presumed. */
  choose<Choice extends string>(
    option: string,
    prompt: string,
    labels: Record<Choice, string>,
    insist?: boolean,
  ): Choice;
  text(option: string, prompt: string): string;
  /** Throws the open questions, if there are any. */
  settle(): void;
}

/** `presumed` holds the answers that a format implies. */
export function questionnaire(options: ReadOptions, file: string, presumed: ReadOptions = {}): Questionnaire {
  const open = new Map<string, Question>();
  return {
    choose<Choice extends string>(option: string, prompt: string, labels: Record<Choice, string>, insist = false) {
      const values = Object.keys(labels) as Choice[];
      const answer =
        choiceOption(options, option, values, { file }) ??
        (insist ? undefined : (presumed[option] as Choice | undefined));
      if (!answer) open.set(option, { option, prompt, choices: choicesOf(labels) });
      return answer ?? values[0];
    },
    text(option, prompt) {
      if (options[option] === undefined) open.set(option, { option, prompt });
      return options[option] ?? '';
    },
    settle() {
      if (open.size) throw new AmbiguousInput([...open.values()], { file });
    },
  };
}
