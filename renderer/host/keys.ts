/** Shortcuts, for both hosts. */
import { commands, keysOf, type Command } from './commands.ts';

/** A field is settled once its text has gone into the study. */
const TEXT_BEING_TYPED =
  ':is(textarea, input:is(:not([type]), [type=text], [type=number], [type=search])):not([data-settled=true])';

const isUndoOrRedo = (command: Command): boolean => command === 'undo' || command === 'redo';

/** On a layout with no Latin letters, or with digits only under Shift, a key goes by its place. */
function nameOf({ key, code }: KeyboardEvent): string {
  if (/^[a-z.]$/i.test(key)) return key.toUpperCase();
  const digit = /^Digit(\d)$/.exec(code)?.[1];
  const letter = /^\P{ASCII}$/u.test(key) ? /^Key(.)$/.exec(code)?.[1] : undefined;
  return digit ?? letter ?? key;
}

function commandForKey(event: KeyboardEvent): Command | undefined {
  // On macOS, Ctrl with a letter moves the text cursor.
  const mac = navigator.platform.startsWith('Mac');
  if (!(mac ? event.metaKey : event.ctrlKey) || event.altKey) return undefined;
  const keys = `CmdOrCtrl+${event.shiftKey ? 'Shift+' : ''}${nameOf(event)}`;
  if (keys === 'CmdOrCtrl+Y' && !mac) return 'redo';
  return (Object.keys(commands) as Command[]).find((command) => keysOf(command) === keys);
}

/** Passes a command on to `run`. While the user types in a field, undo and redo go to its text instead. */
export function routeCommand(command: Command, run: (command: Command) => void): void {
  if (isUndoOrRedo(command) && document.activeElement?.matches(TEXT_BEING_TYPED)) document.execCommand(command);
  else run(command);
}

/**
 * Takes each shortcut before any control sees it. Its default is prevented, so that neither the browser's text editing
 * nor Electron's menu, which gets only the keys that the page leaves, acts on it as well.
 */
export function listenForShortcuts(run: (command: Command) => void): void {
  addEventListener(
    'keydown',
    (event) => {
      const command = commandForKey(event);
      if (!command) return;
      event.preventDefault();
      event.stopPropagation();
      if (!event.repeat || isUndoOrRedo(command)) routeCommand(command, run);
    },
    { capture: true },
  );
}
