/** Warnings and errors as the window shows them. The page gets finished text. */
import { namingSetting, type Message, type Setting, type Wording } from '../base/message.ts';
import { failureOf, stackToShow, type Failure } from '../failure.ts';
import type { StudyOverview } from '../study/overview.ts';

/** Where in the side panel each setting is, if the message does not already lead there. */
const CONTROLS: Record<Setting, string | undefined> = {
  origin: 'under Sources',
  look: 'under InSAR',
  wavelength: 'under InSAR',
  receiver: 'under Coulomb stress',
  friction: 'under Coulomb stress',
  regionalStress: 'under Coulomb stress',
  receiverRake: 'under Receiver faults',
  receiverFaults: 'under Receiver faults',
  points: undefined,
  background: undefined,
  locate: undefined,
};

/** A file's questions need no advice here, since the import dialog has a control for each. */
export const forWindow: Wording = (message) => namingSetting(message, CONTROLS);

export const withWarningsWorded = <Part extends { warnings: Message[] }>(
  part: Part,
): Omit<Part, 'warnings'> & { warnings: string[] } => ({ ...part, warnings: part.warnings.map(forWindow) });

export const overviewForWindow = (overview: StudyOverview<Message>): StudyOverview => ({
  ...withWarningsWorded(overview),
  sources: overview.sources.map(withWarningsWorded),
  medium: withWarningsWorded(overview.medium),
});

/** The window shows only the message, so a stack goes to the log of the process in which it arose. */
export function failureForWindow(error: unknown): Failure {
  const stack = stackToShow(error);
  if (stack) console.error(stack);
  return failureOf(error, forWindow);
}
