import { newStudy, openExample, openStudy, saveStudy } from '../dialogs/documents.tsx';
import { openExportDialog } from '../dialogs/export-dialog.tsx';
import { chooseInput } from '../dialogs/import-dialog.tsx';
import type { Command } from '../host/commands.ts';
import { notify, reportError } from '../state/notices.ts';
import { cancelSolve, solve, solving } from '../state/solve.ts';
import { hasLoad, redo, undo, unsaved } from '../state/study.ts';
import { themeChoice } from '../state/theme.ts';
import { tab } from '../state/view.ts';
import { dialogIsOpen } from '../ui/dialog-host.tsx';
import { drafts } from '../ui/typing.ts';

/** A field that has refused its text shows one number while the study holds another. */
async function solveAsShown(): Promise<void> {
  if (drafts.peek() > 0) {
    // The field that has just been left is marked when it is next drawn.
    await new Promise((resolve) => setTimeout(resolve));
    const refused = document.querySelector<HTMLInputElement>('input[aria-invalid=true]');
    refused?.focus();
    if (refused) return notify(`Correct “${refused.labels?.[0].textContent}” before solving.`, 'warning');
  }
  if (hasLoad.peek() && !solving.peek()) await solve();
}

const ACTIONS: Record<Command, () => unknown> = {
  new: newStudy,
  open: () => openStudy(),
  example: openExample,
  import: () => chooseInput(),
  save: () => saveStudy(),
  'save-as': () => saveStudy('ask'),
  export: () => openExportDialog(),
  'export-image': () => openExportDialog('png'),
  undo,
  redo,
  solve: solveAsShown,
  cancel: cancelSolve,
  'view-map': () => (tab.value = 'map'),
  'view-3d': () => (tab.value = 'volume'),
  'theme-system': () => (themeChoice.value = 'system'),
  'theme-light': () => (themeChoice.value = 'light'),
  'theme-dark': () => (themeChoice.value = 'dark'),
};

/** A number that is still being typed counts: leaving its field passes it on. */
const finishTyping = (): void => document.querySelector<HTMLElement>('input[data-settled=false]:focus')?.blur();

/** Does what a button, a menu or a shortcut asks. */
export async function runCommand(command: Command): Promise<void> {
  if (dialogIsOpen() && !command.startsWith('theme')) return;
  finishTyping();
  try {
    await ACTIONS[command]();
  } catch (error) {
    reportError(error);
  }
}

/** Unlike a command, this goes ahead while a dialog is open. Gives whether nothing is left unsaved. */
export async function saveBeforeClosing(): Promise<boolean> {
  finishTyping();
  await saveStudy().catch(reportError);
  return !unsaved.peek();
}
