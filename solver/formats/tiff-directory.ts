/** The header and image file directories of a little-endian TIFF 6 or BigTIFF file. */
import { bytesOf } from './atomic-file.ts';

export type TagValue = string | Uint16Array | Uint32Array | Float64Array | BigUint64Array;

/** The size of an offset: 4 bytes in TIFF and 8 in BigTIFF. */
export type WordBytes = 4 | 8;

export const words = (values: number[], size: WordBytes): Uint32Array | BigUint64Array =>
  size === 4 ? Uint32Array.from(values) : BigUint64Array.from(values, BigInt);

export function tiffHeader(firstDirectory: number, size: WordBytes): Buffer {
  const version = size === 4 ? Uint16Array.of(42) : Uint16Array.of(43, 8, 0);
  return Buffer.concat([Buffer.from('II'), bytesOf(version), bytesOf(words([firstDirectory], size))]);
}

function typeCode(value: TagValue): number {
  if (typeof value === 'string') return 2;
  if (value instanceof Uint16Array) return 3;
  if (value instanceof Uint32Array) return 4;
  return value instanceof Float64Array ? 12 : 16;
}

/** A directory to be written at the even offset `start`, followed by its long values and, unless `last`, by the next. */
export function tiffDirectory(tags: Map<number, TagValue>, start: number, size: WordBytes, last: boolean): Buffer {
  const word = (value: number): Buffer => bytesOf(words([value], size));
  const table = [size === 4 ? bytesOf(Uint16Array.of(tags.size)) : word(tags.size)];
  const longValues: Buffer[] = [];
  let end = start + table[0].length + tags.size * (4 + 2 * size) + size;
  for (const [tag, value] of [...tags].sort(([a], [b]) => a - b)) {
    const bytes = typeof value === 'string' ? Buffer.from(`${value}\0`) : bytesOf(value);
    table.push(
      bytesOf(Uint16Array.of(tag, typeCode(value))),
      word(typeof value === 'string' ? bytes.length : value.length),
    );
    if (bytes.length <= size) {
      table.push(Buffer.concat([bytes], size));
    } else {
      const padded = Buffer.concat([bytes], bytes.length + (bytes.length % 2));
      table.push(word(end));
      longValues.push(padded);
      end += padded.length;
    }
  }
  return Buffer.concat([...table, word(last ? 0 : end), ...longValues]);
}
