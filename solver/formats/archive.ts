import { unzipSync } from 'fflate';
import { InputError } from '../base/input-error.ts';
import { checkSize, LIMITS } from './limits.ts';

/** The members of a zip archive whose names match. They stay in memory, and none may unpack past its stated size. */
export function unzip(bytes: Uint8Array, wanted: RegExp, file: string): Map<string, Uint8Array> {
  let total = 0;
  const filter = ({ name, size, originalSize }: { name: string; size: number; originalSize: number }): boolean => {
    if (!wanted.test(name) || /(^|\/)(__MACOSX\/|\._)/.test(name)) return false;
    checkSize((total += Math.max(size, originalSize)), LIMITS.unzippedBytes, 'Unzipped, the archive', { file });
    return true;
  };
  try {
    // All sizes are added up before anything is unpacked.
    unzipSync(bytes, { filter: (entry) => filter(entry) && false });
    total = 0;
    return new Map(Object.entries(unzipSync(bytes, { filter })));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError('The zip archive is damaged, encrypted or cut short.', { file });
  }
}
