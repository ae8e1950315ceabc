/** npm's `prepare` step. `npm install --global .` and `npm pack` run it without installing the tools that it needs. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build, install, root } from './set-up.js';

if (!existsSync(join(root, 'node_modules', 'tsx'))) install();
build();
