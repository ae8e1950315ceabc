import { existsSync } from 'node:fs';
import { packagePath } from '../../solver/package-root.ts';

/** A path in the folder of published data beside the checkout. */
export const sharedPath = (...parts: string[]) => packagePath('..', 'shared', ...parts);

const present = existsSync(sharedPath('data'));
if (!present && process.env.CI) throw new Error('../shared is absent, and CI may not skip the tests that need it.');

/** Options for a test that reads published data: `test(name, needsShared, body)`. */
export const needsShared = { skip: present ? false : 'skipped: ../shared is absent' };
