/** The linter's rule that imports follow the data. docs/development.md draws these layers. */
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const fromRoot = (path) => relative(ROOT, path).replaceAll(sep, '/');

/** Lowest first. A folder may import those in earlier rows of its list, and not those beside it in its own. */
const LAYERS = [
  [
    ['solver/base'],
    // The few files that are in no folder.
    ['solver'],
    ['solver/amr'],
    ['solver/earth'],
    ['solver/formats', 'solver/fields'],
    ['solver/files'],
    ['solver/sources'],
    ['solver/study'],
    ['solver/results'],
    ['solver/export'],
    ['solver/inspect', 'solver/jobs', 'solver/verify'],
    ['solver/service'],
    ['solver/cli', 'electron'],
  ],
  [
    ['renderer/ui'],
    ['renderer/colour', 'renderer/host'],
    ['renderer/state'],
    ['renderer/map', 'renderer/volume'],
    ['renderer/dialogs'],
    ['renderer/panel', 'renderer/analysis'],
    ['renderer/frame'],
    ['renderer'],
  ],
];

/** The solver's files that need nothing of Node, and that the window may therefore run. It may import types from any. */
const FOR_THE_WINDOW = /^solver\/(base\/|service\/wire\.ts$|study\/study\.ts$)/;

function layerOf(path) {
  const folder = path
    .split('/')
    .slice(0, -1)
    .slice(0, path.startsWith('electron/') ? 1 : 2)
    .join('/');
  for (const rows of LAYERS) {
    const row = rows.findIndex((folders) => folders.includes(folder));
    if (row >= 0) return { folder, rows, row };
  }
  return undefined;
}

/** Why the file at `from` may not import `source`; nothing if it may. Paths are from the project's root. */
function objection(from, source, typesOnly) {
  const inWindow = from.startsWith('renderer/');
  if (!source.startsWith('.')) {
    const isPure = inWindow || FOR_THE_WINDOW.test(from);
    return isPure && /^(node:|electron$)/.test(source) && !typesOnly
      ? 'This file runs in the window, which has no Node.'
      : undefined;
  }
  const to = fromRoot(resolve(ROOT, dirname(from), source));
  const [own, other] = [layerOf(from), layerOf(to)];
  if (!own) return 'This folder needs a place in lint/layers.js.';
  if (!other || own.folder === other.folder) return undefined;
  if (other.folder === 'solver/amr' && to !== 'solver/amr/index.ts')
    return 'Import the method from solver/amr/index.ts.';
  if ((inWindow || FOR_THE_WINDOW.test(from)) && to.startsWith('solver/') && !typesOnly && !FOR_THE_WINDOW.test(to))
    return 'The window reaches the solver only through the service.';
  if (own.rows === other.rows) return other.row < own.row ? undefined : `${own.folder} is not above ${other.folder}.`;
  if (inWindow && to.startsWith('solver/')) return undefined;
  // Electron's shell shares the window's commands and the types of its bridge.
  return own.folder === 'electron' && other.folder === 'renderer/host'
    ? undefined
    : `${own.folder} may not import ${other.folder}.`;
}

const rule = {
  create(context) {
    const from = fromRoot(context.filename);
    const check = (node) => {
      if (typeof node.source?.value !== 'string') return;
      const message = objection(from, node.source.value, (node.importKind ?? node.exportKind) === 'type');
      if (message) context.report({ node, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

export default { meta: { name: 'slipfield' }, rules: { layers: rule } };
