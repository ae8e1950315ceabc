import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';

interface Manifest {
  name: string;
  version: string;
  license?: string;
  author?: string | { name: string };
  dependencies?: Record<string, string>;
}

const ENTRIES = ['solver/cli/main.ts', 'solver/service/worker/main.ts', 'electron/main.ts', 'renderer/main.tsx'];
/** The build copies their data or their runtime, and nothing of their dependencies. */
const COPIED = ['assemblyscript', 'epsg-index', 'world-atlas'];

async function importedPackages(): Promise<string[]> {
  const { metafile } = await build({
    entryPoints: ENTRIES,
    outdir: 'dist',
    bundle: true,
    packages: 'external',
    format: 'esm',
    write: false,
    metafile: true,
    logLevel: 'error',
  });
  const imports = Object.values(metafile.inputs).flatMap((input) => input.imports.filter(({ external }) => external));
  const names = imports.map(({ path }) => /^(@[^/]+\/)?\w[^/]*/.exec(path)?.[0]);
  // An installer carries Electron's notices itself.
  return names.filter((name): name is string => name !== undefined && !isBuiltin(name) && name !== 'electron');
}

function folderOf(name: string, from: string): string | undefined {
  const folder = join(from, 'node_modules', name);
  if (existsSync(join(folder, 'package.json'))) return folder;
  return dirname(from) === from ? undefined : folderOf(name, dirname(from));
}

const manifestIn = (folder: string): Manifest => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

function notice(folder: string): string {
  const { name, version, license, author } = manifestIn(folder);
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  const by = typeof author === 'object' ? author.name : author;
  const fallback = `The package has no licence file.${by ? ` Its author is ${by}.` : ''}`;
  return `${name} ${version}${license ? ` (${license})` : ''}\n\n${texts.join('\n\n') || fallback}`;
}

/** Follows declared dependencies and not the bundle, since several libraries come with theirs already built in. */
export async function buildNotices(): Promise<void> {
  const folders = new Set<string>();
  function add(name: string, from: string): void {
    const folder = folderOf(name, from);
    if (!folder || folders.has(folder) || name.startsWith('@types/')) return;
    folders.add(folder);
    if (COPIED.includes(name)) return;
    for (const dependency of Object.keys(manifestIn(folder).dependencies ?? {})) add(dependency, folder);
  }
  for (const name of [...(await importedPackages()), ...COPIED]) add(name, process.cwd());

  const heading = 'Slipfield contains, in whole or in part, the following software and data.';
  const notices = [...new Set([...folders].map(notice))].sort();
  await mkdir('dist', { recursive: true });
  await writeFile('dist/THIRD-PARTY-NOTICES.txt', `${[heading, ...notices].join(`\n\n${'-'.repeat(80)}\n`)}\n`);
}
