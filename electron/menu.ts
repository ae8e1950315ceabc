import { app, Menu, nativeTheme, shell } from 'electron';
import type { BrowserWindow, ContextMenuParams, MenuItemConstructorOptions as Item } from 'electron';
import { commands, keysOf, type Command } from '../renderer/host/commands.ts';
import { unpackedPath } from './unpacked.ts';

const line: Item = { type: 'separator' };

/** Called again when the theme changes, to move its mark. */
export function setMenu(run: (command: Command) => void): void {
  const mac = process.platform === 'darwin';
  const item = (id: Command): Item => ({
    id,
    label: commands[id].label,
    accelerator: keysOf(id),
    // The page listens for the keys, and the menu only shows them. macOS ignores this, but gives the page a key first.
    registerAccelerator: false,
    click: () => run(id),
  });
  const theme = (name: typeof nativeTheme.themeSource): Item => ({
    ...item(`theme-${name}`),
    type: 'radio',
    checked: nativeTheme.themeSource === name,
  });
  const only = (wanted: boolean, ...items: Item[]): Item[] => (wanted ? items : []);
  const show = (label: string, ...path: string[]): Item => ({
    label,
    click: () => void shell.openPath(unpackedPath(...path)),
  });

  const template: Item[] = [
    ...only(mac, { role: 'appMenu' }),
    {
      label: '&File',
      submenu: [
        item('new'),
        item('open'),
        ...only(mac, { role: 'recentDocuments', submenu: [{ role: 'clearRecentDocuments' }] }),
        item('example'),
        line,
        item('import'),
        line,
        item('save'),
        item('save-as'),
        line,
        item('export'),
        item('export-image'),
        line,
        { role: mac ? 'close' : 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('undo'),
        item('redo'),
        line,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    { label: '&Study', submenu: [item('solve'), item('cancel')] },
    {
      label: '&View',
      submenu: [
        item('view-map'),
        item('view-3d'),
        line,
        { label: 'Theme', submenu: [theme('system'), theme('light'), theme('dark')] },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { role: 'togglefullscreen' },
        ...only(!app.isPackaged, line, { role: 'toggleDevTools' }),
      ],
    },
    ...only(mac, { role: 'windowMenu' }),
    {
      role: 'help',
      submenu: [
        show('Documentation', 'docs'),
        show('Third-Party Licences', 'dist', 'THIRD-PARTY-NOTICES.txt'),
        ...only(!mac, line, { role: 'about' }),
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

/** For a right click. Electron has no such menu of its own. */
export function showTextMenu(window: BrowserWindow, { isEditable, selectionText, editFlags }: ContextMenuParams): void {
  if (!isEditable && !selectionText) return;
  const copy: Item = { role: 'copy', enabled: editFlags.canCopy };
  const template: Item[] = isEditable
    ? [
        { role: 'cut', enabled: editFlags.canCut },
        copy,
        { role: 'paste', enabled: editFlags.canPaste },
        line,
        { role: 'selectAll', enabled: editFlags.canSelectAll },
      ]
    : [copy];
  Menu.buildFromTemplate(template).popup({ window });
}
