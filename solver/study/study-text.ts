import { dirname, relative, resolve, sep } from 'node:path';
import { inputFiles } from './inputs.ts';
import { copyOf, type Study } from './study.ts';

/** Indented JSON with each list of numbers on one line, so that a long trace takes a line a vertex. */
export function readableJson(value: unknown): string {
  const text = JSON.stringify(value, undefined, 2);
  return `${text.replace(/\[\n([-+\d.e,\s]+)\]/g, (_, numbers: string) => `[${numbers.trim().replace(/\s+/g, ' ')}]`)}\n`;
}

/** The text of a study that will be stored at `path`. Its inputs are named from there, with forward slashes. */
export function studyText(study: Study, path: string): string {
  const stored = copyOf(study);
  for (const file of inputFiles(stored)) {
    file.path = relative(dirname(resolve(path)), file.path).replaceAll(sep, '/') || '.';
  }
  return readableJson(stored);
}
