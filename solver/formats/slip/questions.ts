/** Gathers all that a file leaves open, so that the user is asked once. */
import { AmbiguousInput, type Question, type ReadOptions } from '../../base/input-error.ts';
import { choiceOption } from '../text/numbers.ts';

export const LENGTH_UNITS = { km: 'Kilometres', m: 'Metres' };
export const SLIP_UNITS = { m: 'Metres', cm: 'Centimetres', mm: 'Millimetres' };

export interface Questionnaire {
  /** The answer. While there is none, the first choice stands in for it until `settle`. */
  choose<Choice extends string>(option: string, prompt: string, labels: Record<Choice, string>): Choice;
  text(option: string, prompt: string): string;
  /** Throws the open questions, if there are any. */
  settle(): void;
}

export function questionnaire(options: ReadOptions, file: string): Questionnaire {
  const open = new Map<string, Question>();
  return {
    choose<Choice extends string>(option: string, prompt: string, labels: Record<Choice, string>) {
      const values = Object.keys(labels) as Choice[];
      const answer = choiceOption(options, option, values, { file });
      if (!answer)
        open.set(option, { option, prompt, choices: values.map((value) => ({ value, label: labels[value] })) });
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
