/** Expands `*` and `?` in the names of files, which the shells of Windows leave to the program. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const hasWildcard = (text: string): boolean => /[*?]/.test(text);

function namesMatching(pattern: string, folder: string): string[] {
  if (!hasWildcard(pattern)) return existsSync(join(folder, pattern)) ? [pattern] : [];
  if (!statSync(folder).isDirectory()) return [];
  const source = pattern
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replaceAll('?', '.')
    .replaceAll('*', '.*');
  const matcher = new RegExp(`^${source}$`, process.platform === 'win32' ? 'siu' : 'su');
  // As in a POSIX shell, a wildcard does not match the dot that hides a file.
  return readdirSync(folder)
    .filter((name) => matcher.test(name) && (pattern.startsWith('.') || !name.startsWith('.')))
    .sort();
}

function pathsMatching(pattern: string): string[] {
  if (existsSync(pattern)) return [pattern];
  if (!hasWildcard(pattern) || dirname(pattern) === pattern) return [];
  return pathsMatching(dirname(pattern)).flatMap((folder) =>
    namesMatching(basename(pattern), folder).map((name) => join(folder, name)),
  );
}

/** A parser for a list of files. A pattern that matches nothing is kept, to be reported as a missing file. */
export function expandWildcards(pattern: string, earlier: string[] = []): string[] {
  const paths = pathsMatching(pattern);
  return [...earlier, ...(paths.length ? paths : [pattern])];
}
