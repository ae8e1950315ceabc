/**
 * As much of Electron's main-process API as Slipfield uses, with the rules that Electron documents for it.
 * Utility processes are real child processes, and every message is cloned. `record` is for the tests.
 */
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { tmpdir } from 'node:os';
import { carried, pack, unpack } from './messages.js';

export const record = {
  schemes: [],
  protocols: {},
  windows: [],
  children: [],
  blockers: new Set(),
  recentDocuments: [],
  openedPaths: [],
  popups: [],
  headerRules: [],
  /** What was asked, and the answers that the user will give. */
  dialogs: [],
  answers: [],
  quits: 0,
};

const event = () => ({
  prevented: false,
  preventDefault() {
    this.prevented = true;
  },
});

/** Emits an event that listeners may prevent, and says whether one did. */
export function emitPreventable(emitter, name, ...details) {
  const sent = event();
  emitter.emit(name, sent, ...details);
  return sent.prevented;
}

let isReady = false;
const ready = {};
ready.promise = new Promise((resolve) => (ready.resolve = resolve));
const requireReady = (what) => assert(isReady, `${what} works only once the app is ready`);
export function becomeReady() {
  isReady = true;
  ready.resolve();
}

const paths = { userData: tmpdir(), documents: tmpdir() };
export const app = Object.assign(new EventEmitter(), {
  isPackaged: false,
  whenReady: () => ready.promise,
  requestSingleInstanceLock: () => true,
  getPath: (name) => paths[name],
  setPath: (name, path) => void (paths[name] = path),
  addRecentDocument: (path) => record.recentDocuments.push(path),
  getAppMetrics: () => record.children.flatMap(({ pid, serviceName: name }) => (pid ? { pid, name } : [])),
  quit: () => record.quits++,
}).setMaxListeners(100);

export const protocol = {
  registerSchemesAsPrivileged(schemes) {
    assert(!isReady, 'schemes are registered before the app is ready');
    record.schemes.push(...schemes);
  },
  handle(scheme, handler) {
    requireReady('protocol.handle');
    record.protocols[scheme] = handler;
  },
};

export const session = {
  defaultSession: {
    setPermissionRequestHandler: (handler) => (record.requestPermission = handler),
    setPermissionCheckHandler: (handler) => (record.checkPermission = handler),
    webRequest: { onBeforeSendHeaders: ({ urls }, listener) => record.headerRules.push({ urls, listener }) },
  },
};

export const nativeTheme = { themeSource: 'system' };
export const shell = { openPath: async (path) => void record.openedPaths.push(path) };

let lastBlocker = 0;
export const powerSaveBlocker = {
  start() {
    record.blockers.add(++lastBlocker);
    return lastBlocker;
  },
  stop: (id) => record.blockers.delete(id),
};

const flatten = (items) => items.flatMap((item) => [item, ...flatten(item.submenu ?? [])]);
export const Menu = {
  buildFromTemplate(template) {
    const items = flatten(template);
    return {
      items,
      getMenuItemById: (wanted) => items.find(({ id }) => id === wanted),
      popup: () => record.popups.push(items),
    };
  },
  setApplicationMenu: ({ items }) => (record.menu = items),
  getApplicationMenu: () => Menu.buildFromTemplate(record.menu),
};

/** For keys that the page has left alone. macOS has no way to show an accelerator without acting on it. */
export function offerToMenu(keys) {
  const item = record.menu.find(({ accelerator }) => accelerator?.toLowerCase() === keys.toLowerCase());
  if (item && (item.registerAccelerator !== false || process.platform === 'darwin')) item.click();
}

const asking = (kind) => async (_window, options) => {
  record.dialogs.push({ kind, ...options });
  assert(record.answers.length, `nobody expected this ${kind} dialog`);
  return record.answers.shift();
};
export const dialog = {
  showOpenDialog: asking('open'),
  showSaveDialog: asking('save'),
  showMessageBox: asking('message'),
};

export const utilityProcess = {
  fork(path, words, { serviceName }) {
    requireReady('utilityProcess.fork');
    const execArgv = ['--import', new URL('parent-port.js', import.meta.url).href];
    const child = fork(path, words, { serialization: 'advanced', execArgv });
    const utility = Object.assign(new EventEmitter(), {
      path,
      serviceName,
      pid: undefined,
      postMessage: (message) => void child.send(pack(message), () => {}),
    });
    child.on('spawn', () => Object.assign(utility, { pid: child.pid }).emit('spawn'));
    child.on('message', (bytes) => utility.emit('message', unpack(bytes)));
    child.on('exit', (code) => {
      Object.assign(utility, { pid: undefined }).emit('exit', code ?? 9);
      // On Windows a killed process has no signal, only a status.
      if (code !== 0) app.emit('child-process-gone', event(), { type: 'Utility', reason: 'killed', name: serviceName });
    });
    record.children.push(utility);
    return utility;
  },
};

export class BrowserWindow extends EventEmitter {
  #destroyed = false;
  #edited = false;

  static getAllWindows = () => record.windows.filter((window) => !window.isDestroyed());

  constructor(options) {
    super();
    requireReady('BrowserWindow');
    this.options = options;
    const handlers = {};
    this.webContents = Object.assign(new EventEmitter(), {
      /** The page's end of the channel. */
      page: new EventEmitter(),
      reloads: 0,
      ipc: Object.assign(new EventEmitter(), { handlers, handle: (name, handler) => (handlers[name] = handler) }),
      send: (name, message) => {
        assert(!this.#destroyed, 'Object has been destroyed');
        setImmediate((copy) => this.webContents.page.emit('message', name, copy), carried(message));
      },
      reload: () => this.webContents.reloads++,
      setWindowOpenHandler: (handler) => (this.webContents.openWindow = handler),
    });
    record.windows.push(this);
  }

  async loadURL(url) {
    this.url = url;
  }
  setTitle(title) {
    this.title = title;
  }
  getTitle = () => this.title ?? this.options.title;
  setDocumentEdited = (edited) => void (this.#edited = edited);
  isDocumentEdited = () => this.#edited;
  setRepresentedFilename() {}
  show() {}
  focus() {}
  isMinimized = () => false;
  isDestroyed = () => this.#destroyed;

  close() {
    if (!emitPreventable(this, 'close')) this.destroy();
  }

  destroy() {
    if (this.#destroyed) return;
    this.#destroyed = true;
    this.emit('closed');
    if (record.windows.every((window) => window.isDestroyed())) app.emit('window-all-closed');
  }
}
