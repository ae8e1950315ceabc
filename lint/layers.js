/** The linter's rule that imports follow the data. docs/development.md draws these layers. */
import { isBuiltin } from 'node:module';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const fromRoot = (path) => relative(ROOT, path).replaceAll(sep, '/');

/** Lowest first; `a|b` are side by side. A folder may import only those below it. `.` is the files in no folder. */
const LAYERS = {
  solver: 'base . amr earth formats|fields files sources study results export inspect|jobs|verify service cli',
  renderer: 'styles|ui colour|host state map|volume dialogs panel|analysis frame .',
};

/** The solver's files that need nothing of Node, and that the window may therefore run. It may import types from any. */
const FOR_THE_WINDOW = /^solver\/(base\/|service\/wire\.ts$|study\/study\.ts$)/;

function layerOf(path) {
  // Electron's shell stands beside the command line.
  if (path.startsWith('electron/')) return { ...layerOf('solver/cli/main.ts'), folder: 'electron' };
  const [stack, ...rest] = path.split('/');
  const name = rest.length > 1 ? rest[0] : '.';
  const row = LAYERS[stack]?.split(' ').findIndex((names) => names.split('|').includes(name));
  return row >= 0 ? { folder: `${stack}/${name}`, stack, row } : undefined;
}

/** Why the file at `from` may not import `source`; nothing if it may. Paths are from the project's root. */
function objection(from, source, typesOnly) {
  const inWindow = from.startsWith('renderer/');
  if (!source.startsWith('.')) {
    const isPure = inWindow || FOR_THE_WINDOW.test(from);
    return isPure && (isBuiltin(source) || source === 'electron') && !typesOnly
      ? 'This file runs in the window, which has no Node.'
      : undefined;
  }
  const to = fromRoot(resolve(ROOT, dirname(from), source));
  const [own, other] = [layerOf(from), layerOf(to)];
  if (!own) return 'This folder needs a place in lint/layers.js.';
  if (!other) return to === 'package.json' ? undefined : `${to} is in no layer.`;
  if (own.folder === other.folder) return undefined;
  if (other.folder === 'solver/amr' && to !== 'solver/amr/index.ts')
    return 'Import the method from solver/amr/index.ts.';
  if ((inWindow || FOR_THE_WINDOW.test(from)) && to.startsWith('solver/') && !typesOnly && !FOR_THE_WINDOW.test(to))
    return 'The window reaches the solver only through the service.';
  if (own.stack === other.stack) return other.row < own.row ? undefined : `${own.folder} is not above ${other.folder}.`;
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
    const kinds = 'ImportDeclaration ImportExpression TSImportType ExportNamedDeclaration ExportAllDeclaration';
    return Object.fromEntries(kinds.split(' ').map((kind) => [kind, check]));
  },
};

export default { meta: { name: 'slipfield' }, rules: { layers: rule } };
