import { rm } from 'node:fs/promises';
import { build } from 'esbuild';
import { slimEpsgIndex } from './slim-epsg-index.ts';

/** The programs that run under Node. Code behind a dynamic import becomes a chunk, which keeps start-up short. */
export async function buildNode(): Promise<void> {
  await rm('dist/node', { recursive: true, force: true });
  await build({
    entryPoints: {
      cli: 'solver/cli/main.ts',
      worker: 'solver/service/worker/main.ts',
      electron: 'electron/main.ts',
    },
    outdir: 'dist/node',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    sourcemap: true,
    sourcesContent: false,
    external: ['h5wasm', 'electron'],
    // Bundled CommonJS libraries still call require for Node's own modules.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    plugins: [slimEpsgIndex],
    logLevel: 'warning',
  });
}
