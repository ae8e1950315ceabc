import { build } from 'esbuild';

/** A sandboxed preload script must be one CommonJS file. */
export async function buildPreload(): Promise<void> {
  await build({
    entryPoints: ['electron/preload.ts'],
    outfile: 'dist/electron/preload.cjs',
    bundle: true,
    format: 'cjs',
    external: ['electron'],
    logLevel: 'warning',
  });
}
