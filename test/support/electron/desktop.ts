/** Runs a built app's main process and preload script against the stand-in. Once a test file, as in real life. */
import { readFileSync } from 'node:fs';
import { register } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { electronHost } from '../../../renderer/host/electron-host.ts';
import { until } from '../until.ts';
import { carried } from './messages.js';
import { becomeReady, record } from './stand-in.js';

/** `beforeReady` may send the events that come while Electron is still starting. */
export async function startDesktop(root: string, home: string, words: string[] = [], beforeReady = () => {}) {
  register('./resolve.js', import.meta.url);
  process.env.SLIPFIELD_HOME = home;
  process.argv = ['electron', root, ...words];
  const { main } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  await import(pathToFileURL(join(root, main)).href);
  beforeReady();
  becomeReady();
  return until(() => record.windows[0]);
}

/** Runs the window's preload script as the sandbox would, and gives the page's own client on top of it. */
export function loadPage(window: any, url: string = window.url) {
  const { ipc, page } = window.webContents;
  const event = { senderFrame: { url, parent: null } };
  const exposed: Record<string, any> = {};
  page.removeAllListeners();
  const electron = {
    contextBridge: { exposeInMainWorld: (name, value) => (exposed[name] = value) },
    webUtils: { getPathForFile: (file) => file.realPath ?? '' },
    ipcRenderer: {
      on: (name, listener) => page.on('message', (channel, message) => channel === name && listener({}, message)),
      send: (name, message) => void setImmediate((copy) => ipc.emit(name, event, copy), carried(message)),
      invoke: async (name, message) => carried(await ipc.handlers[name](event, carried(message))),
    },
  };
  runInNewContext(readFileSync(window.options.webPreferences.preload, 'utf8'), {
    require(name: string) {
      if (name !== 'electron') throw new Error(`A sandboxed preload script cannot load ${name}.`);
      return electron;
    },
  });
  globalThis.addEventListener ??= () => {};
  globalThis.document ??= { activeElement: null } as Document;
  return electronHost(exposed.slipfield);
}

/** What the page gets when the user drops this file. */
export const droppedFile = (realPath: string) => ({ realPath }) as unknown as File;
