import { readFile } from 'node:fs/promises';
import type { Plugin } from 'esbuild';

/** Keeps only the names and PROJ strings of the EPSG index, as a string, which parses faster than an object literal. */
export const slimEpsgIndex: Plugin = {
  name: 'slim-epsg-index',
  setup(build) {
    build.onLoad({ filter: /epsg-index[/\\]all\.json$/ }, async ({ path }) => {
      const index: Record<string, { name: string; proj4: string | null }> = JSON.parse(await readFile(path, 'utf8'));
      const slim = Object.fromEntries(Object.entries(index).map(([code, { name, proj4 }]) => [code, { name, proj4 }]));
      return { contents: `export default JSON.parse(${JSON.stringify(JSON.stringify(slim))});`, loader: 'js' };
    });
  },
};
