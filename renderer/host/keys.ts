import { commands, keysOf, type Command } from './commands.ts';

export function commandForKey(event: KeyboardEvent): Command | undefined {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return undefined;
  const key = event.key.length === 1 ? event.key.toUpperCase() : event.key;
  const keys = `CmdOrCtrl+${event.shiftKey ? 'Shift+' : ''}${key}`;
  if (keys === 'CmdOrCtrl+Y' && event.ctrlKey) return 'redo';
  return (Object.keys(commands) as Command[]).find((command) => keysOf(command) === keys);
}

/** A field is settled once its text has gone into the study. */
const TEXT_BEING_TYPED = ':is(textarea, input:is(:not([type]), [type=text], [type=number])):not([data-settled=true])';

/** While the user types in a field, undo and redo belong to its text. */
export function belongsToText(command: Command): boolean {
  const typing = document.activeElement?.matches(TEXT_BEING_TYPED);
  return (command === 'undo' || command === 'redo') && typing === true;
}
