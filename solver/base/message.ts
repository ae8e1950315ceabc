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
  | 'locate';

export interface Message {
  /** Whole sentences, which name no flag and no control. */
  cause: string;
  file?: string;
  /** Counts from 1. */
  line?: number;
  /** What the user can give or change to mend it. */
  setting?: Setting;
}

export type Warning = Message | string;

/** The cause, after the file and line if it has them. */
export function placedCause({ cause, file, line }: Message): string {
  const where = [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(', ');
  return where ? `${where}: ${cause}` : cause;
}
