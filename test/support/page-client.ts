import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { WebSocket } from 'ws';
import { createClient } from '../../renderer/host/client.ts';
import { decode, encode } from '../../solver/service/wire.ts';

/** Talks to a browser host as its page does, through the page's own client. */
export async function connectPage(url: string) {
  const { origin } = new URL(url);
  const address = `${url.replace('http', 'ws')}socket?session=${randomUUID()}`;
  let socket: WebSocket;
  const client = createClient((call) => socket.send(encode(call)));

  async function connect(query = '') {
    socket = new WebSocket(address + query, { origin });
    socket.on('message', (bytes: Buffer) => client.receive(decode(bytes) as never));
    socket.on('close', () => client.disconnected('Lost.'));
    await once(socket, 'open');
  }

  async function http(method: string, route: string, body?: string | Buffer) {
    const response = await fetch(url + route, { method, body: body as BodyInit, headers: { origin } });
    const answer = await response.json();
    if (!response.ok) throw Object.assign(new Error(answer.message), answer);
    return answer;
  }

  const post = (name: string, params: object = {}) => http('POST', `files/${name}`, JSON.stringify(params));

  await connect();
  return {
    request: client.request,
    on: client.on,
    http,
    post,
    sendRaw: (bytes: Uint8Array) => socket.send(bytes),
    async upload(...paths: string[]): Promise<string[]> {
      const batch = randomUUID();
      for (const path of paths)
        await http('PUT', `upload/${batch}/${encodeURIComponent(basename(path))}`, readFileSync(path));
      return post('uploaded', { batch });
    },
    /** What the browser would save after `write` has filled the path. */
    async download(name: string, write: (path: string) => Promise<unknown>) {
      const { id, path } = await post('download', { name });
      await write(path);
      const bytes = Buffer.from(await (await fetch(`${url}download/${id}`)).arrayBuffer());
      return { name: await post('downloadName', { id }), bytes };
    },
    /** As when a tunnel breaks. */
    async breakConnection() {
      socket.terminate();
      await once(socket, 'close');
    },
    async reconnect() {
      await connect('&again');
      client.reconnected();
    },
    async close() {
      if (socket.readyState === WebSocket.CLOSED) return;
      socket.close(1001);
      await once(socket, 'close');
    },
  };
}
