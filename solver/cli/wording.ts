/** Warnings and errors as the command line prints them: with the flag that would mend each. */
import { namingSetting, placedCause, type Question, type Setting, type Wording } from '../base/message.ts';

const FLAGS: Record<Setting, string> = {
  origin: '--origin LON,LAT',
  look: '--look',
  wavelength: '--wavelength',
  receiver: '--receiver',
  friction: '--friction',
  regionalStress: '--regional-stress',
  receiverRake: '--receiver-rake',
  receiverFaults: '--receiver-faults',
  points: '--points',
  background: '--background',
  locate: '--locate',
};

const inputFlags: { path: string; flag: string }[] = [];

/** Notes that these inputs take their read options from --FLAG-option, so that a question about one can say so. */
export function noteInputFlag(flag: string, files: readonly { path: string }[]): void {
  for (const { path } of files) inputFlags.push({ path, flag });
}

const possibleAnswers = ({ choices, columns }: Question): string =>
  choices?.map(({ value }) => value).join('|') ??
  (columns ? `ROLE,ROLE,... from ${columns.roles.map(({ value }) => value).join(' ')} -` : 'VALUE');

export const forCommandLine: Wording = (message) => {
  const { questions, file, line } = message;
  if (!questions) return namingSetting(message, FLAGS);
  // The file may lie in a folder that was named.
  const input = inputFlags.find(({ path }) => file?.startsWith(path));
  const option = input ? `--${input.flag}-option` : 'the option';
  const lines = questions.map((ask) => {
    const suggested = ask.columns?.suggested?.some((role) => role !== '-') && ask.columns.suggested.join();
    const hint = suggested ? `\nThe titles suggest columns=${suggested}` : '';
    return `${ask.prompt} Give ${option} ${ask.option}=${possibleAnswers(ask)}${hint}`;
  });
  return placedCause({ cause: lines.join('\n'), file, line });
};

/** Names come from files, and must not be able to drive the terminal. */
export const say = (text: string): void => console.error(text.replace(/\p{Cc}/gu, '?'));

export const sayStack = (stack: string | undefined): void => stack?.split('\n').forEach((line) => say(line));

export function sayWarnings(warnings: readonly string[], alreadySaid: readonly string[] = []): void {
  for (const warning of warnings) if (!alreadySaid.includes(warning)) say(`Warning: ${warning}`);
}
