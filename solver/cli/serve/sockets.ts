import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer, type WebSocket } from 'ws';
import { MIB } from '../../base/units.ts';
import type { Platform } from '../../service/platform.ts';
import { openSession, type Session } from '../../service/session.ts';
import { decode, encode } from '../../service/wire.ts';

/** A laptop may sleep through the night while its solve runs on a workstation. */
const LINGER_MS = 24 * 3600_000;
/** Each may hold a solution of gigabytes, and a page that crashed never comes back. */
const MOST_LINGERING = 2;
const HEARTBEAT_MS = 30_000;
/** The close codes of a page that was closed or reloaded, as against a broken connection. */
const LEFT = [1000, 1001];

interface Page {
  session: Session;
  socket?: WebSocket;
  expiry?: NodeJS.Timeout;
}

export interface Sockets {
  /** The query's `session` is the page's own name for itself, and `again` marks a reconnection. */
  accept(request: IncomingMessage, connection: Duplex, head: Buffer, query: URLSearchParams): void;
  close(): void;
}

export function createSockets(platform: Platform): Sockets {
  const server = new WebSocketServer({ noServer: true, maxPayload: 256 * MIB });
  const pages = new Map<string, Page>();
  // Traffic shows up a dead tunnel, and keeps an idle one open.
  const heartbeat = setInterval(() => server.clients.forEach((socket) => socket.ping()), HEARTBEAT_MS).unref();

  function forget(key: string): void {
    const page = pages.get(key);
    pages.delete(key);
    clearTimeout(page?.expiry);
    page?.session.close();
  }

  function attach(socket: WebSocket, key: string, returning: boolean): void {
    const page: Page = pages.get(key) ?? {
      session: openSession(platform, (answer) => page.socket?.send(encode(answer))),
    };
    pages.set(key, page);
    clearTimeout(page.expiry);
    page.socket?.terminate();
    page.socket = socket;
    platform.windows.add(page.session.id);
    if (returning) page.session.refresh();

    socket.on('message', (bytes: Buffer) => {
      try {
        page.session.receive(decode(bytes));
      } catch {
        socket.close(1007, 'That is not a Slipfield message.');
      }
    });
    socket.on('error', () => socket.terminate());
    socket.on('close', (code) => {
      if (page.socket !== socket) return;
      page.socket = undefined;
      // The page may have crashed, so its unsaved work is on offer until it comes back.
      platform.windows.delete(page.session.id);
      if (LEFT.includes(code)) forget(key);
      else page.expiry = setTimeout(forget, LINGER_MS, key).unref();
      const lingering = [...pages].filter(([, other]) => !other.socket);
      for (const [oldest] of lingering.slice(0, -MOST_LINGERING)) forget(oldest);
    });
  }

  return {
    accept(request, connection, head, query) {
      const key = query.get('session') ?? randomUUID();
      server.handleUpgrade(request, connection, head, (socket) => attach(socket, key, query.has('again')));
    },
    close() {
      clearInterval(heartbeat);
      for (const key of pages.keys()) forget(key);
      for (const socket of server.clients) socket.terminate();
    },
  };
}
