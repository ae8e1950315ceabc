/**
 * A program that runs the built main process on the stand-in, for a page in Chromium. On loopback it gives that page
 * what Electron would: the app's scheme, and a socket for its messages. Its parent can run functions in it.
 */
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { runInThisContext } from 'node:vm';
import { WebSocketServer } from 'ws';
import { decode, encode } from '../../../solver/service/wire.ts';
import { startDesktop } from './desktop.ts';
import { carried } from './messages.js';
import * as electron from './stand-in.js';

const [root, home, ...paths] = process.argv.slice(2);
const window = await startDesktop(root, home, paths);
const { ipc, page } = window.webContents;
const event = { senderFrame: { url: window.url, parent: null } };

const server = createServer(async (request, response) => {
  const url = new URL(request.url!, window.url);
  const answer: Response = await electron.record.protocols[url.protocol.slice(0, -1)]({ url: url.href });
  response.writeHead(answer.status, Object.fromEntries(answer.headers)).end(Buffer.from(await answer.arrayBuffer()));
});

/** Gives `{ value }` or `{ error }`. */
const outcomeOf = (work: () => unknown) =>
  Promise.resolve()
    .then(work)
    .then(
      (value) => ({ value }),
      (error) => ({ error: String(error) }),
    );

new WebSocketServer({ server }).on('connection', (socket) => {
  const send = (message: object) => socket.send(encode(message as never));
  page.removeAllListeners().on('message', (channel, message) => send({ channel, message }));
  socket.on('message', async (bytes: Buffer) => {
    const { id, channel, message, unhandledKeys } = carried(decode(bytes));
    if (unhandledKeys) electron.offerToMenu(unhandledKeys);
    else if (id === undefined) ipc.emit(channel, event, message);
    else send({ id, ...(await outcomeOf(() => ipc.handlers[channel](event, message))) });
  });
});

process.on('message', async ({ id, source, argument }) => {
  process.send!({ id, ...(await outcomeOf(() => runInThisContext(`(${source})`)(electron, argument))) });
});
process.on('disconnect', () => process.exit());

await once(server.listen(0, '127.0.0.1'), 'listening');
process.send!(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
