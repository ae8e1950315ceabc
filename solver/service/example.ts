import { mkdir, readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import manifest from '../../package.json' with { type: 'json' };
import { writeAtomically } from '../formats/atomic-file.ts';
import { packagePath } from '../package-root.ts';

/**
 * Copies the bundled example out of the installation and gives its study's path. A study saved from it then keeps its
 * inputs when Slipfield is moved, upgraded or run from an archive.
 */
export async function unpackExample(stateFolder: string): Promise<string> {
  const bundled = packagePath('resources', 'examples');
  const folder = join(stateFolder, 'examples', manifest.version);
  await mkdir(folder, { recursive: true });
  for (const name of await readdir(bundled)) {
    const bytes = await readFile(join(bundled, name));
    const present = await readFile(join(folder, name)).catch(() => undefined);
    if (!present?.equals(bytes)) await writeAtomically(join(folder, name), bytes);
  }
  return join(folder, 'landers-simplified.slipfield.json');
}
