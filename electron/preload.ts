/** All that the sandboxed page gets of Electron. */
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge, ShellEvent } from '../renderer/host/bridge.ts';
import { channels } from './channels.ts';

const bridge: Bridge = {
  listen(listener) {
    ipcRenderer.on(channels.notice, (_event, notice: ShellEvent) => listener(notice));
    ipcRenderer.send(channels.listen);
  },
  send: (call) => ipcRenderer.send(channels.call, call),
  chooseFiles: (options) => ipcRenderer.invoke(channels.chooseFiles, options),
  // Only a file that the user really dropped has a path, so the page cannot name one of its own.
  takeFiles: (files) =>
    ipcRenderer.invoke(channels.dropped, files.map((file) => webUtils.getPathForFile(file)).filter(Boolean)),
  chooseSavePath: (suggestedName) => ipcRenderer.invoke(channels.chooseSavePath, suggestedName),
  setState: (state) => ipcRenderer.send(channels.state, state),
  reportSaved: (saved) => ipcRenderer.send(channels.saved, saved),
};

contextBridge.exposeInMainWorld('slipfield', bridge);
