/** What a sandboxed preload script gets from `require('electron')`, for a page in Chromium. See `main-process.ts`. */
import { decode, encode } from '../../../solver/service/wire.ts';

const socket = new WebSocket(`ws://${location.host}/`);
socket.binaryType = 'arraybuffer';
const opened = new Promise((resolve) => socket.addEventListener('open', resolve));
const channels = new EventTarget();
const invoked: { resolve(value: unknown): void; reject(error: Error): void }[] = [];

function post(message: object) {
  const bytes = encode(structuredClone(message) as never);
  void opened.then(() => socket.send(bytes));
}

socket.addEventListener('message', ({ data }) => {
  const { id, value, error, channel, message } = decode(new Uint8Array(data)) as any;
  if (channel) channels.dispatchEvent(new CustomEvent(channel, { detail: message }));
  else if (error) invoked[id].reject(new Error(error));
  else invoked[id].resolve(value);
});

// Electron offers a key to the menu only if neither the page nor Chromium's own text editing has used it.
let edits = 0;
addEventListener('input', () => edits++, true);
addEventListener(
  'keydown',
  (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    const editsBefore = edits;
    const unhandledKeys = `CmdOrCtrl+${event.shiftKey ? 'Shift+' : ''}${event.key}`;
    setTimeout(() => !event.defaultPrevented && edits === editsBefore && post({ unhandledKeys }));
  },
  true,
);

export const contextBridge = {
  exposeInMainWorld: (name: string, api: object) => Object.assign(globalThis, { [name]: Object.freeze(api) }),
};

export const ipcRenderer = {
  on: (channel: string, listener) => channels.addEventListener(channel, (event: any) => listener({}, event.detail)),
  send: (channel: string, message: unknown) => post({ channel, message }),
  invoke: (channel: string, message: unknown) =>
    new Promise((resolve, reject) => post({ id: invoked.push({ resolve, reject }) - 1, channel, message })),
};

/** Chromium keeps a file's path from the page, so the driver lists those that it is about to drop. */
export const webUtils = {
  getPathForFile: ({ name }: File) =>
    (globalThis as any).droppedPaths.find((path: string) => path.split(/[\\/]/).at(-1) === name) ?? '',
};
