/** The files that a reader opens besides the one it is given. A result depends on them just as much. */
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../base/input-error.ts';
import { readHead } from './text/file.ts';

const SHAPEFILE_MAGIC = '\0\0\x27\x0a';

/** Those that are not hidden, in order of name. */
export async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const visible = entries.filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'));
  return visible.map(({ name }) => join(folder, name)).sort();
}

/** Each reader names its own, and loads only for a file of its kind. */
async function filesReadWith(file: string): Promise<string[]> {
  const head = Buffer.from(await readHead(file)).toString('latin1');
  if (/\.(shp|shx|dbf|prj|cpg)$/i.test(file) || head.startsWith(SHAPEFILE_MAGIC)) {
    return (await import('./traces/shapefile.ts')).shapefileParts(file);
  }
  if (/crust1\.(bnds|vp|vs|rho)$/i.test(file)) return (await import('./media/crust1.ts')).crust1Parts(file);
  if (/GOCAD\s+Voxet/i.test(head)) return (await import('./media/voxet.ts')).voxetDataFiles(file);
  if (/\.(json|bin)$/i.test(file)) return (await import('./media/ucvm-plot.ts')).ucvmParts(file);
  if (/\.input$/i.test(file) || /#[ \t]*include/.test(head)) {
    return (await (await import('./gamra/source.ts')).readSource(file)).files;
  }
  return [];
}

/**
 * The files in a folder, a voxet's data, the rest of CRUST1.0, a shapefile's other parts, the other half of a UCVM export, or what a `.input`
 * file includes. A file that cannot be read has none: its reader will say what is wrong.
 */
export async function companionsOf(path: string): Promise<string[]> {
  if ((await stat(path).catch(() => undefined))?.isDirectory()) return filesIn(path);
  const files = await filesReadWith(path).catch((error: unknown) => {
    if (error instanceof InputError) return [];
    throw error;
  });
  return [...new Set(files)].filter((file) => file !== path).sort();
}
