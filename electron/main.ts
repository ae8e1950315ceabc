/** Electron's main process: windows, menus and dialogs. The service passes all heavy work to utility processes. */
import { statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, powerSaveBlocker } from 'electron';
import type { Command } from '../renderer/host/commands.ts';
import { createAccess } from '../solver/service/access.ts';
import type { Platform } from '../solver/service/platform.ts';
import { takePaths } from './dialogs.ts';
import { launchUtility } from './launch.ts';
import { setMenu } from './menu.ts';
import { declareScheme, servePage } from './scheme.ts';
import { nameAppToTileServer } from './tiles.ts';
import { openWindow, type AppWindow } from './window.ts';

if (process.env.SLIPFIELD_HOME) app.setPath('userData', join(resolve(process.env.SLIPFIELD_HOME), '.state'));

const platform: Platform = {
  launch: launchUtility,
  access: createAccess(),
  stateFolder: app.getPath('userData'),
  windows: new Set(),
  keepAwake() {
    const blocker = powerSaveBlocker.start('prevent-app-suspension');
    return () => void powerSaveBlocker.stop(blocker);
  },
  studyUsed: (path) => app.addRecentDocument(path),
};

let current: AppWindow | undefined;
let quitting = false;

/** On macOS the app outlives its window. */
function frontWindow(): AppWindow {
  if (!current || current.window.isDestroyed()) {
    current = openWindow(platform, { themeChanged: () => setMenu(run), stayed: () => (quitting = false) });
  } else {
    if (current.window.isMinimized()) current.window.restore();
    current.window.focus();
  }
  return current;
}

function run(command: Command): void {
  frontWindow().notify({ command });
}

async function open(paths: string[]): Promise<void> {
  await ready;
  const { notify } = frontWindow();
  if (paths.length) notify({ open: takePaths(platform.access, paths) });
}

/** Chromium mixes in switches of its own, `electron .` adds a folder, and a Linux desktop may give URLs. */
function filesNamed(argv: string[], folder: string): string[] {
  const paths = argv
    .slice(1)
    .filter((word) => !word.startsWith('-'))
    .map((word) => (word.startsWith('file:///') ? fileURLToPath(word) : resolve(folder, word)));
  return paths.filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

declareScheme();
const ready = app.whenReady().then(() => {
  servePage();
  nameAppToTileServer();
  setMenu(run);
});

if (app.requestSingleInstanceLock()) {
  app.on('second-instance', (_event, argv, folder) => void open(filesNamed(argv, folder)));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    void open([path]);
  });
  app.on('activate', () => void open([]));
  app.on('before-quit', () => (quitting = true));
  app.on('window-all-closed', () => (quitting || process.platform !== 'darwin') && app.quit());
  void open(filesNamed(process.argv, process.cwd()));
} else {
  app.quit();
}
