/** The real numeric matrices of a MATLAB level 5 file, which is what `save` writes short of -v7.3. */
import { inflateSync } from 'node:zlib';
import { InputError } from '../base/input-error.ts';
import { LIMITS } from './limits.ts';

/** Column by column. */
export interface Matrix {
  rows: number;
  values: number[];
}

interface Element {
  type: number;
  data: Buffer;
}

const HEADER_BYTES = 128;
const [MATRIX, COMPRESSED] = [14, 15];
/** The array classes from double to uint32. */
const NUMERIC_CLASS = { first: 6, last: 13 };
const STORAGE = new Map<number, [bytes: number, read: (data: Buffer, at: number) => number]>([
  [1, [1, (data, at) => data.readInt8(at)]],
  [2, [1, (data, at) => data.readUInt8(at)]],
  [3, [2, (data, at) => data.readInt16LE(at)]],
  [4, [2, (data, at) => data.readUInt16LE(at)]],
  [5, [4, (data, at) => data.readInt32LE(at)]],
  [6, [4, (data, at) => data.readUInt32LE(at)]],
  [7, [4, (data, at) => data.readFloatLE(at)]],
  [9, [8, (data, at) => data.readDoubleLE(at)]],
]);

export const isMatlab = (head: Uint8Array): boolean =>
  /^MATLAB \d\.\d MAT/.test(String.fromCharCode(...head.subarray(0, 14)));

/** The variables with these names. `mostValues` bounds each. */
export function readMatrices(
  bytes: Uint8Array,
  names: readonly string[],
  mostValues: number,
  file: string,
): Map<string, Matrix> {
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (whole.toString('latin1', HEADER_BYTES - 4, HEADER_BYTES) !== '\0\x01IM')
    throw new InputError('This edition of the MATLAB format is not read. Save the file again with -v7.', { file });
  const matrices = new Map<string, Matrix>();
  let room: number = LIMITS.unzippedBytes;
  try {
    for (let element of elementsOf(whole.subarray(HEADER_BYTES))) {
      if (element.type === COMPRESSED) [element] = elementsOf(inflateSync(element.data, { maxOutputLength: room }));
      room -= element.data.length;
      if (element.type !== MATRIX) continue;
      const [flags, dimensions, label, real] = elementsOf(element.data);
      const numeric = flags.data[0] >= NUMERIC_CLASS.first && flags.data[0] <= NUMERIC_CLASS.last;
      const name = numeric ? label.data.toString('latin1') : '';
      const [size, read] = (numeric && STORAGE.get(real.type)) || [];
      if (!names.includes(name) || !size || !read) continue;
      if (real.data.length > size * mostValues) throw new RangeError();
      const values = Array.from({ length: real.data.length / size }, (_, i) => read(real.data, i * size));
      matrices.set(name, { rows: dimensions.data.readUInt32LE(0), values });
    }
  } catch {
    throw new InputError('The MATLAB file is damaged, cut short, or past the limits of size.', { file });
  }
  return matrices;
}

function* elementsOf(data: Buffer): Generator<Element> {
  for (let at = 0; at < data.length;) {
    // Up to four bytes are packed into the tag itself.
    const packed = data.readUInt16LE(at + 2);
    const type = data.readUInt16LE(at);
    const [start, length] = packed ? [at + 4, packed] : [at + 8, data.readUInt32LE(at + 4)];
    if (start + length > data.length) throw new RangeError();
    yield { type, data: data.subarray(start, start + length) };
    at = type === COMPRESSED ? start + length : at + 8 * Math.ceil((start - at + length) / 8);
  }
}
