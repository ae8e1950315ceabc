/** A window, and the session of the service that its page talks to. */
import { BrowserWindow, nativeTheme, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import type { ShellEvent } from '../renderer/host/bridge.ts';
import { packagePath } from '../solver/package-root.ts';
import type { Platform } from '../solver/service/platform.ts';
import { openSession, type Session } from '../solver/service/session.ts';
import { channels } from './channels.ts';
import { askAboutUnsaved, chooseFiles, chooseSavePath, offerReload, takePaths } from './dialogs.ts';
import { showTextMenu } from './menu.ts';
import { PAGE_URL } from './scheme.ts';
import { unpackedPath } from './unpacked.ts';

const stateSchema = z.object({
  title: z.string(),
  unsaved: z.boolean(),
  path: z.string().optional(),
  theme: z.enum(['system', 'light', 'dark']).optional(),
});
const chooseSchema = z.object({
  title: z.string(),
  kind: z.enum(['study', 'input']),
  multiple: z.boolean().optional(),
});

export interface AppWindow {
  window: BrowserWindow;
  /** Waits for the page if that is still loading. */
  notify(notice: ShellEvent): void;
}

export interface WindowListeners {
  themeChanged(): void;
  /** The user thought better of closing. */
  stayed(): void;
}

function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    width: 1280,
    height: 800,
    minWidth: 860,
    minHeight: 560,
    useContentSize: true,
    show: false,
    title: 'Slipfield',
    icon: unpackedPath('resources', 'icon.png'),
    webPreferences: {
      preload: packagePath('dist', 'electron', 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.once('ready-to-show', () => window.show());
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  window.webContents.on('will-attach-webview', (event) => event.preventDefault());
  window.webContents.on('context-menu', (_event, clicked) => showTextMenu(window, clicked));
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  return window;
}

export function openWindow(platform: Platform, listeners: WindowListeners): AppWindow {
  const window = createWindow();
  const { webContents } = window;
  const early: ShellEvent[] = [];
  let session: Session | undefined;
  let unsaved = false;
  let closing: 'asking' | 'saving' | undefined;

  function notify(notice: ShellEvent): void {
    if (!session) early.push(notice);
    else if (!window.isDestroyed()) webContents.send(channels.notice, notice);
  }

  function endSession(): void {
    session?.close();
    session = undefined;
    unsaved = false;
    if (closing === 'saving') stay();
  }

  function stay(): void {
    closing = undefined;
    listeners.stayed();
  }

  async function closeWithoutRecovery(): Promise<void> {
    await session?.discardUnsaved().catch(() => {});
    window.destroy();
  }

  const fromPage = ({ senderFrame }: IpcMainEvent | IpcMainInvokeEvent): boolean =>
    senderFrame?.parent === null && senderFrame.url.startsWith(PAGE_URL);

  function on(channel: string, listener: (message: unknown) => void): void {
    webContents.ipc.on(channel, (event, message) => fromPage(event) && listener(message));
  }

  function handle<Message>(channel: string, schema: z.ZodType<Message>, answer: (message: Message) => unknown): void {
    webContents.ipc.handle(channel, (event, message) => {
      if (!fromPage(event)) throw new Error('Slipfield answers only its own page.');
      return answer(schema.parse(message));
    });
  }

  on(channels.listen, () => {
    endSession();
    const own: Session = openSession(platform, (answer) => {
      // The answers to a page that has been reloaded would be taken for answers to the new one.
      if (session === own) notify(answer);
    });
    session = own;
    early.splice(0).forEach(notify);
  });
  on(channels.call, (call) => session?.receive(call));
  on(channels.state, (message) => {
    const { data: state } = stateSchema.safeParse(message);
    if (!state) return;
    unsaved = state.unsaved;
    const mac = process.platform === 'darwin';
    window.setTitle(`${unsaved && !mac ? '• ' : ''}${state.title}`);
    if (mac) window.setDocumentEdited(unsaved);
    if (mac) window.setRepresentedFilename(state.path ?? '');
    if (state.theme && state.theme !== nativeTheme.themeSource) {
      nativeTheme.themeSource = state.theme;
      listeners.themeChanged();
    }
  });
  on(channels.saved, (saved) => {
    if (closing !== 'saving') return;
    if (saved === true) void closeWithoutRecovery();
    else stay();
  });
  handle(channels.chooseFiles, chooseSchema, (options) => chooseFiles(window, platform.access, options));
  handle(channels.dropped, z.array(z.string()), (paths) => takePaths(platform.access, paths));
  handle(channels.chooseSavePath, z.string(), (name) => chooseSavePath(window, platform.access, name));

  window.on('close', async (event) => {
    if (!unsaved) return;
    event.preventDefault();
    if (closing === 'asking') return;
    closing = 'asking';
    const choice = await askAboutUnsaved(window);
    if (choice === 'stay') return stay();
    if (choice === 'discard') return closeWithoutRecovery();
    closing = 'saving';
    notify({ saveBeforeClosing: true });
  });
  window.on('closed', () => {
    closing = undefined;
    endSession();
  });
  webContents.on('render-process-gone', async (_event, { reason }) => {
    endSession();
    if (reason === 'clean-exit') return;
    if (await offerReload(window, reason)) webContents.reload();
    else window.destroy();
  });

  void window.loadURL(PAGE_URL);
  return { window, notify };
}
