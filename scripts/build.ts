/** Builds `dist`. Name targets to build only those: `npm run build -- node`. With `--watch`, builds again on change. */
import { rmSync, watch } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { buildKernels } from './build-kernels.ts';
import { buildNode } from './build-node.ts';
import { buildNotices } from './build-notices.ts';
import { buildPreload } from './build-preload.ts';
import { buildRenderer } from './build-renderer.ts';
import { STAMP } from './set-up.js';

const targets: Record<string, () => Promise<void>> = {
  kernels: buildKernels,
  node: buildNode,
  notices: buildNotices,
  preload: buildPreload,
  renderer: buildRenderer,
};
const TARGETS_OF_FOLDER = {
  solver: ['kernels', 'node', 'renderer'],
  renderer: ['renderer'],
  electron: ['node', 'preload'],
};

async function buildAll(names: readonly string[]): Promise<void> {
  rmSync(STAMP, { force: true });
  for (const name of names) {
    if (!(name in targets))
      throw new Error(`No build target "${name}". Choose from ${Object.keys(targets).join(', ')}.`);
    await targets[name]();
  }
}

const named = process.argv.slice(2);
if (named[0] !== '--watch') await buildAll(named.length ? named : Object.keys(targets));
else {
  const changed = new Set<string>();
  for (const [folder, names] of Object.entries(TARGETS_OF_FOLDER))
    watch(folder, { recursive: true }, () => names.forEach((name) => changed.add(name)));
  console.log('Watching for changes. Reload the window after each, or restart it if the service changed.');
  for (; ; await setTimeout(200)) {
    const names = [...changed];
    changed.clear();
    if (names.length)
      await buildAll(names).then(
        () => console.log(`Built ${names.join(', ')}.`),
        (error) => console.error(String(error)),
      );
  }
}
