import { packagePath } from '../solver/package-root.ts';

/**
 * A file that an installed app keeps beside its archive. Other programs cannot read inside the archive, and workers
 * that run from plain files need nothing of Electron's for their threads and WebAssembly.
 */
export const unpackedPath = (...parts: string[]): string =>
  packagePath(...parts).replace(/app\.asar(?=[\\/])/, '$&.unpacked');
