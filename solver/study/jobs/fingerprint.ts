import { createHash } from 'node:crypto';
import { bytesOf } from '../../formats/atomic-file.ts';
import { PROGRAM } from '../provenance.ts';

const sha256 = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

/** A short name for what a result depends on, the release of Slipfield included. Typed arrays count by their bytes. */
export function fingerprint(inputs: object): string {
  const compact = (_: string, value: unknown): unknown => (ArrayBuffer.isView(value) ? sha256(bytesOf(value)) : value);
  return sha256(JSON.stringify([PROGRAM, inputs], compact)).slice(0, 16);
}
