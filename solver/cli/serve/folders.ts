/** The folders that the user opened, in which the page may look, open files and save studies. */
import { mkdir, readdir, realpath, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { refused } from '../../failure.ts';
import type { FolderEntry, Listing } from '../../service/browser-routes.ts';

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** The path with its links followed, if that lies in one of the folders and is not hidden there. */
export async function resolveWithin(roots: readonly string[], path: string): Promise<string | undefined> {
  const real = await realpath(path).catch(() => undefined);
  const shows = (root: string): boolean =>
    isWithin(root, real!) &&
    relative(root, real!)
      .split(sep)
      .every((part) => !part.startsWith('.'));
  return real !== undefined && roots.some(shows) ? real : undefined;
}

export async function requireWithin(roots: readonly string[], path: string): Promise<string> {
  const real = await resolveWithin(roots, path);
  if (real) return real;
  throw refused(`${path} is not in a folder that was opened. Name it, or its folder, after \`slipfield serve\`.`);
}

/** Leaves out hidden files and links that lead out of the opened folders. */
export async function listFolder(roots: readonly string[], path: string): Promise<Listing> {
  const folder = await requireWithin(roots, path);
  const describe = async (name: string): Promise<FolderEntry[]> => {
    const real = await resolveWithin(roots, join(folder, name));
    const facts = real && (await stat(real).catch(() => undefined));
    if (!facts || !(facts.isFile() || facts.isDirectory())) return [];
    const kind = facts.isDirectory() ? 'folder' : /\.slipfield\.json$/i.test(name) ? 'study' : 'file';
    return [{ name, path: join(folder, name), kind, bytes: facts.size }];
  };
  const entries = (await Promise.all((await readdir(folder)).map(describe))).flat();
  const rank = ({ kind }: FolderEntry): number => (kind === 'folder' ? 0 : 1);
  entries.sort((a, b) => rank(a) - rank(b) || a.name.localeCompare(b.name, 'en', { numeric: true }));
  const parent = dirname(folder) === folder ? undefined : await resolveWithin(roots, dirname(folder));
  return { path: folder, parent, entries };
}

/** Makes the folder if need be. */
export async function realFolder(path: string): Promise<string> {
  await mkdir(path, { recursive: true });
  return realpath(path);
}

/** A name from the page must be a plain file name, which cannot lead into another folder. */
export function requireFileName(name: string): string {
  // oxlint-disable-next-line no-control-regex
  if (/[/\\\x00-\x1f]/.test(name) || /^\.*$/.test(name) || (sep === '\\' && name.includes(':'))) {
    throw refused(`"${name}" cannot be the name of a file.`);
  }
  return name;
}
