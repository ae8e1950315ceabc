/** The browser host: the same page and service as in Electron, over HTTP and a WebSocket on loopback. */
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { MIB } from '../../base/units.ts';
import { refused } from '../../failure.ts';
import { createAccess } from '../../service/access.ts';
import { launchNode } from '../../service/launch-node.ts';
import { pageFile, securityHeaders } from '../../service/page.ts';
import type { Platform } from '../../service/platform.ts';
import { failureForWindow } from '../../service/wording.ts';
import { createDownloads } from './downloads.ts';
import { fileRoutes, type OpenedPaths } from './file-routes.ts';
import { resolveWithin } from './folders.ts';
import { admit } from './guard.ts';
import { createSockets } from './sockets.ts';
import { confineInputs, createUploads } from './uploads.ts';

const MAX_POST_BYTES = MIB;

export interface BrowserHost {
  /** With the token. */
  url: string;
  port: number;
  close(): Promise<void>;
}

function browserPlatform({ folders, home }: OpenedPaths, imports: string): Platform {
  const access = createAccess();
  const opened = async (path: string): Promise<string | undefined> =>
    access.readable.has(path) ? path : resolveWithin([...folders, home], path);
  return {
    launch: launchNode,
    access,
    stateFolder: join(home, '.state'),
    windows: new Set(),
    uploads: { folder: imports, confine: (path, study) => confineInputs(study, dirname(path), opened) },
  };
}

function reply(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, { 'Content-Type': type }).end(body);
}

/** Port 0 takes any that is free. */
export async function startBrowserHost(places: OpenedPaths, port: number): Promise<BrowserHost> {
  const token = randomBytes(24).toString('hex');
  const imports = join(places.home, 'imports');
  const platform = browserPlatform(places, imports);
  const uploads = createUploads(imports);
  const downloads = createDownloads();
  const sockets = createSockets(platform);
  const files = fileRoutes(places, platform.access, uploads, downloads);

  async function respond(request: IncomingMessage, response: ServerResponse, route: string[]): Promise<void> {
    const is = (method: string, first: string, parts: number): boolean =>
      request.method === method && route[0] === first && route.length === parts;
    if (is('POST', 'files', 2)) {
      if (!(Number(request.headers['content-length']) <= MAX_POST_BYTES)) throw refused('The request is too long.');
      return reply(response, 200, 'application/json', JSON.stringify(await files(route[1], await json(request))));
    }
    if (is('PUT', 'upload', 3)) {
      await uploads.receive(route[1], decodeURIComponent(route[2]), request);
      return reply(response, 200, 'application/json', '{}');
    }
    if (is('GET', 'download', 2)) return downloads.deliver(route[1], response);
    if (!route.length) return void response.writeHead(302, { Location: `/${token}/` }).end();
    const file = is('GET', route[0], 1) ? await pageFile(route[0]) : undefined;
    return file ? reply(response, 200, file.type, file.bytes) : reply(response, 404, 'text/plain', 'Not found.\n');
  }

  // A large file may take longer to come through a tunnel than Node allows a request by default.
  const server = createServer({ requestTimeout: 0 }, (request, response) => {
    for (const [name, value] of Object.entries(securityHeaders)) response.setHeader(name, value);
    const admission = admit(request, token);
    if ('refusal' in admission) return reply(response, 403, 'text/plain', `${admission.refusal}\n`);
    respond(request, response, admission.route).catch((error: unknown) => {
      const failure = failureForWindow(error);
      request.resume();
      if (response.headersSent) response.destroy();
      else reply(response, failure.kind === 'refused' ? 403 : 400, 'application/json', JSON.stringify(failure));
    });
  });

  server.on('upgrade', (request, connection, head) => {
    connection.on('error', () => connection.destroy());
    const admission = admit(request, token);
    if ('refusal' in admission || admission.route.join('/') !== 'socket') {
      connection.end('HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n');
    } else sockets.accept(request, connection, head, admission.query);
  });

  await once(server.listen(port, '127.0.0.1'), 'listening');
  const address = server.address() as AddressInfo;
  return {
    url: `http://127.0.0.1:${address.port}/${token}/`,
    port: address.port,
    async close() {
      sockets.close();
      server.close().closeAllConnections();
      await Promise.all([uploads.close(), downloads.close()]);
    },
  };
}
