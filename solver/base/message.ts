/** A warning or an error as data. Each host words it: the command line names flags, and the window its own controls. */

/** A setting of the study that a message can ask for. */
export type Setting =
  | 'origin'
  | 'look'
  | 'wavelength'
  | 'receiver'
  | 'friction'
  | 'regionalStress'
  | 'receiverRake'
  | 'receiverFaults'
  | 'points'
  | 'background'
  | 'locate';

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

export interface Message {
  /** Whole sentences, which name no flag and no control. */
  cause: string;
  file?: string;
  /** Counts from 1. */
  line?: number;
  /** What the last sentence of the cause asks for. A host says where it is given, in brackets before the full stop. */
  setting?: Setting;
  /** What must be answered before the file can be read. The cause is then their prompts. */
  questions?: Question[];
}

/** How one host turns a message into text. */
export type Wording = (message: Message) => string;

/** The cause, after the file and line if it has them. This is the wording where there is no host. */
export function placedCause({ cause, file, line }: Message): string {
  const where = [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(', ');
  return where ? `${where}: ${cause}` : cause;
}

/** The same, with the host's name for the setting that the message asks for. */
export function namingSetting(message: Message, names: Record<Setting, string | undefined>): string {
  const name = message.setting && names[message.setting];
  return name ? placedCause(message).replace(/\.?$/, ` (${name}).`) : placedCause(message);
}

/** The message, led by what it is about. */
export const about = (subject: string, message: Message): Message => ({
  cause: `${subject}: ${placedCause(message)}`,
  setting: message.setting,
});

const LISTED = 8;

/** "3 points (lines 4, 9, 12) are", with a long list cut short. */
export function nameSome(noun: string, labels: readonly (string | number)[], unit = 'line'): string {
  const list = `${labels.slice(0, LISTED).join(', ')}${labels.length > LISTED ? ', …' : ''}`;
  return labels.length === 1 ? `1 ${noun} (${unit} ${list}) is` : `${labels.length} ${noun}s (${unit}s ${list}) are`;
}
