/**
 * Messages between Electron's processes go through V8's own serialiser. Unlike Node's channels and `structuredClone`,
 * it refuses shared memory. Unlike Node's channels, it sends the whole buffer behind a view.
 */
import assert from 'node:assert/strict';
import { Deserializer, Serializer } from 'node:v8';

const MOST_BYTES = 64 * 2 ** 20;

export function pack(message) {
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue(message);
  const bytes = serializer.releaseBuffer();
  assert(bytes.length <= MOST_BYTES, `a message of ${bytes.length} bytes is too large for Electron`);
  return bytes;
}

export function unpack(bytes) {
  const deserializer = new Deserializer(bytes);
  deserializer.readHeader();
  return deserializer.readValue();
}

export const carried = (message) => unpack(pack(message));
