import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { packagePath } from '../../solver/package-root.ts';
import { scratchFolder } from '../support/cli.ts';

/** A file, its text, and what the linter must say of it. */
const FILES: [string, string, RegExp?][] = [
  ['solver/earth/up.ts', "export { a } from '../study/run.ts';", /earth is not above solver.study/],
  ['solver/earth/up-type.ts', "export type { A } from '../study/run.ts';", /not above/],
  ['solver/earth/later.ts', "export const run = import('../study/run.ts');", /not above/],
  ['solver/jobs/beside.ts', "import '../verify/checks.ts';", /not above/],
  ['solver/study/back-door.ts', "import '../amr/hierarchy.ts';", /amr.index/],
  ['solver/base/impure.ts', "import 'node:fs';", /no Node/],
  ['solver/base/bare.ts', "import 'fs';", /no Node/],
  ['solver/base/script.ts', "import '../../scripts/set-up.js';", /no layer/],
  ['solver/earth/inline.ts', "export type A = import('../study/run.ts').A;", /not above/],
  ['solver/new/folder.ts', "import '../base/vector.ts';", /needs a place/],
  ['solver/cli/window.ts', "import '../../renderer/ui/text.ts';", /may not import/],
  ['renderer/map/up.ts', "import '../panel/card.ts';", /not above/],
  ['renderer/state/solver.ts', "import '../../solver/study/run.ts';", /only through the service/],
  ['solver/study/one.ts', "import type { Two } from './two.ts';\nexport type One = Two[];", /cycle/],
  ['solver/study/two.ts', "import type { One } from './one.ts';\nexport type Two = { one: One };", /cycle/],
  ['solver/study/door.ts', "import '../amr/index.ts';"],
  ['renderer/state/types.ts', "export type { A } from '../../solver/study/run.ts';"],
  ['renderer/frame/down.ts', "import '../map/handle.ts';\nimport '../../solver/base/vector.ts';"],
];

test('the linter refuses imports that run against the layers or in a circle, and no others', () => {
  const root = realpathSync(scratchFolder());
  for (const path of ['lint', '.oxlintrc.json']) cpSync(packagePath(path), join(root, path), { recursive: true });
  writeFileSync(join(root, 'package.json'), '{ "type": "module" }');
  for (const [path, text] of FILES) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  const linter = [packagePath('node_modules/oxlint/bin/oxlint'), '--format', 'json'];
  const { diagnostics } = JSON.parse(spawnSync(process.execPath, linter, { cwd: root, encoding: 'utf8' }).stdout);
  for (const [path, , expected] of FILES) {
    const said = diagnostics
      .filter(({ filename }) => filename.replaceAll('\\', '/') === path)
      .map(({ message }) => message);
    assert.match(said.join(), expected ?? /^$/, path);
  }
});
