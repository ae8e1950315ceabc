/** Builds `dist`. Name targets to build only those: `npm run build -- node`. */
import { buildKernels } from './build-kernels.ts';
import { buildNode } from './build-node.ts';
import { buildNotices } from './build-notices.ts';
import { buildPreload } from './build-preload.ts';
import { buildRenderer } from './build-renderer.ts';

const targets: Record<string, () => Promise<void>> = {
  kernels: buildKernels,
  node: buildNode,
  notices: buildNotices,
  preload: buildPreload,
  renderer: buildRenderer,
};

const named = process.argv.slice(2);
for (const name of named.length ? named : Object.keys(targets)) {
  if (!(name in targets)) throw new Error(`No build target "${name}". Choose from ${Object.keys(targets).join(', ')}.`);
  await targets[name]();
}
