import { copyFile, rm } from 'node:fs/promises';
import { build } from 'esbuild';
import { buildBasemap } from './build-basemap.ts';

/** The page that both hosts serve. Code behind a dynamic import, such as the 3-D view, becomes a chunk. */
export async function buildRenderer(): Promise<void> {
  await rm('dist/renderer', { recursive: true, force: true });
  await build({
    entryPoints: { main: 'renderer/main.tsx' },
    outdir: 'dist/renderer',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    minify: true,
    sourcemap: true,
    logLevel: 'warning',
  });
  await Promise.all([
    copyFile('renderer/index.html', 'dist/renderer/index.html'),
    copyFile('node_modules/maplibre-gl/dist/maplibre-gl-worker.mjs', 'dist/renderer/maplibre-gl-worker.mjs'),
    buildBasemap('dist/renderer'),
  ]);
}
