/** What menus and shortcuts can ask of the window. The page binds the keys, and Electron builds its menus from this. */
export const commands = {
  new: { label: 'New Study', keys: 'CmdOrCtrl+N' },
  open: { label: 'Open Study…', keys: 'CmdOrCtrl+O' },
  example: { label: 'Open the Example' },
  import: { label: 'Import…', keys: 'CmdOrCtrl+I' },
  save: { label: 'Save', keys: 'CmdOrCtrl+S' },
  'save-as': { label: 'Save As…', keys: 'CmdOrCtrl+Shift+S' },
  export: { label: 'Export…', keys: 'CmdOrCtrl+E' },
  'export-image': { label: 'Export Image…', keys: 'CmdOrCtrl+Shift+E' },
  undo: { label: 'Undo', keys: 'CmdOrCtrl+Z' },
  redo: { label: 'Redo', keys: 'CmdOrCtrl+Shift+Z' },
  solve: { label: 'Solve', keys: 'CmdOrCtrl+Enter' },
  cancel: { label: 'Cancel', keys: 'CmdOrCtrl+.' },
  'view-map': { label: 'Map', keys: 'CmdOrCtrl+1' },
  'view-3d': { label: '3-D', keys: 'CmdOrCtrl+2' },
  'theme-system': { label: 'System' },
  'theme-light': { label: 'Light' },
  'theme-dark': { label: 'Dark' },
} satisfies Record<string, { label: string; keys?: string }>;

export type Command = keyof typeof commands;

export function keysOf(command: Command): string | undefined {
  const entry = commands[command];
  return 'keys' in entry ? entry.keys : undefined;
}
