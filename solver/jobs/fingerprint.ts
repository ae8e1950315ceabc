import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { bytesOf } from '../formats/atomic-file.ts';
import { packagePath } from '../package-root.ts';
import { PROGRAM } from '../export/provenance.ts';

const sha256 = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

let build: string[] | undefined;

/** The hashes of the code that computes. Two builds of one version can give different numbers. */
const buildHashes = (): string[] =>
  (build ??= ['dist/kernels', 'dist/node'].flatMap((folder) =>
    readdirSync(packagePath(folder))
      .filter((name) => /\.(c?js|wasm)$/.test(name))
      .sort()
      .map((name) => sha256(readFileSync(packagePath(folder, name)))),
  ));

/** A short name for what a result depends on, this build of Slipfield included. Typed arrays count by their bytes. */
export function fingerprint(inputs: object): string {
  const compact = (_: string, value: unknown): unknown => (ArrayBuffer.isView(value) ? sha256(bytesOf(value)) : value);
  return sha256(JSON.stringify([PROGRAM, buildHashes(), inputs], compact)).slice(0, 16);
}
