import type { Answer } from '../../solver/service/protocol.ts';
// oxlint-disable-next-line no-restricted-imports -- both ends of the socket need the same encoding
import { decode, encode } from '../../solver/service/wire.ts';
import { createClient, type Client } from './client.ts';

const RETRY_MS = 1000;
const LOST = 'The connection to Slipfield was lost. Check that `slipfield serve`, and any ssh tunnel, still runs.';

/** A client of the browser host that finds its own session again after a broken connection. */
export function connectSocket(): Client {
  const address = new URL(`socket?session=${crypto.randomUUID()}`, location.href.replace(/^http/, 'ws'));
  const waiting: Uint8Array<ArrayBuffer>[] = [];
  let socket: WebSocket;
  let lost = false;

  const client = createClient((call) => {
    if (socket.readyState === WebSocket.OPEN) socket.send(encode(call));
    else waiting.push(encode(call));
  });

  function connect(): void {
    socket = new WebSocket(lost ? `${address}&again` : address);
    socket.binaryType = 'arraybuffer';
    socket.onopen = () => {
      for (const message of waiting.splice(0)) socket.send(message);
      if (lost) client.reconnected();
      lost = false;
    };
    socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => client.receive(decode(new Uint8Array(data)) as Answer);
    socket.onclose = () => {
      waiting.length = 0;
      if (!lost) client.disconnected(LOST);
      lost = true;
      setTimeout(connect, RETRY_MS);
    };
  }

  connect();
  return client;
}
