import { dirname, isAbsolute, join, sep } from 'node:path';
import { InputError, type InputPlace } from '../base/input-error.ts';

let uploadsFolder: string | undefined;

/** Files under this folder came from a browser. They may name the files sent with them, and no other on this machine. */
export function confineFilesUnder(folder: string): void {
  uploadsFolder = folder;
}

/** The path of a file that `file` names, as an include or for its data. */
export function namedFile(file: string, name: string, place: () => InputPlace = () => ({ file })): string {
  const path = isAbsolute(name) ? name : join(dirname(file), name);
  if (uploadsFolder && file.startsWith(uploadsFolder + sep) && dirname(path) !== dirname(file)) {
    throw new InputError(
      `This names ${name}, but a file sent from a browser can use only those sent with it.`,
      place(),
    );
  }
  return path;
}
