/**
 * Messages as bytes, for a WebSocket. The service and the window share this file, so it uses nothing of Node's.
 * A message is the length of a JSON text, the text, and then the bytes of each typed array that it mentions.
 */

const arrayTypes = { Uint8Array, Int32Array, Uint32Array, Float32Array, Float64Array };
type ArrayName = keyof typeof arrayTypes;
const arrayNames = Object.keys(arrayTypes) as ArrayName[];

/** JSON has neither typed arrays nor NaN. Each stands as a text that starts with this; a real text doubles it. */
const TAG = '\0';

export function encode(message: unknown): Uint8Array<ArrayBuffer> {
  const arrays: Uint8Array[] = [];
  let length = 0;
  const text = JSON.stringify(message, function (this: Record<string, unknown>, key, value: unknown) {
    const original = this[key];
    if (!ArrayBuffer.isView(original)) return tagged(value);
    const type = arrayNames.find((name) => original instanceof arrayTypes[name]);
    if (!type) throw new TypeError(`A message cannot carry a ${original.constructor.name}.`);
    arrays.push(new Uint8Array(original.buffer, original.byteOffset, original.byteLength));
    length += original.byteLength;
    return `${TAG}${type} ${length - original.byteLength} ${length}`;
  });
  const header = new TextEncoder().encode(text);
  const bytes = new Uint8Array(4 + header.length + length);
  new DataView(bytes.buffer).setUint32(0, header.length, true);
  let offset = 4;
  for (const part of [header, ...arrays]) {
    bytes.set(part, offset);
    offset += part.length;
  }
  return bytes;
}

function tagged(value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) return `${TAG}${value}`;
  return typeof value === 'string' && value.startsWith(TAG) ? TAG + value : value;
}

export function decode(bytes: Uint8Array): unknown {
  const end = 4 + new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength).getUint32(0, true);
  return JSON.parse(new TextDecoder().decode(bytes.subarray(4, end)), (_key, value: unknown) => {
    if (typeof value !== 'string' || !value.startsWith(TAG)) return value;
    if (value[1] === TAG) return value.slice(1);
    const [name, from, to] = value.slice(1).split(' ');
    const type = arrayNames.find((candidate) => candidate === name);
    if (!type) return Number(name);
    // The copy is aligned for its type.
    return new arrayTypes[type](new Uint8Array(bytes.subarray(end + Number(from), end + Number(to))).buffer);
  });
}
