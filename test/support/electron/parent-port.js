/** Loaded first in a stand-in utility process, where Electron's `parentPort` takes the place of Node's channel. */
import { EventEmitter } from 'node:events';
import { isMainThread } from 'node:worker_threads';
import { pack, unpack } from './messages.js';

if (isMainThread) {
  const send = process.send.bind(process);
  const port = Object.assign(new EventEmitter(), { postMessage: (message) => void send(pack(message), () => {}) });
  // Electron queues messages until there is a listener, and so does Node.
  port.once('newListener', () =>
    process.on('message', (bytes) => port.emit('message', { data: unpack(bytes), ports: [] })),
  );
  process.on('disconnect', () => process.exit());
  process.send = undefined;
  process.parentPort = port;
}
