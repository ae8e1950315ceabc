/** Names the read options that a reader had no use for. */
import type { ReadOptions } from '../base/input-error.ts';
import type { Message } from '../base/message.ts';
import { quote } from './text/decode.ts';

/** These choose the reader, and so are spent before it starts. */
const SPENT = ['kind'];

/**
 * Reads with the options, and adds a warning for each that the reader never looked at. A reader need keep no list of
 * its options, but must look one up only if it would obey it.
 */
export async function namingUnusedOptions<Result extends { warnings: Message[] }>(
  given: ReadOptions,
  read: (options: ReadOptions) => Promise<Result>,
): Promise<Result> {
  const consulted = new Set<string | symbol>(SPENT);
  const result = await read(new Proxy(given, { get: (_, name: string) => (consulted.add(name), given[name]) }));
  const unused = Object.keys(given).filter((name) => !consulted.has(name));
  const warnings = unused.map((name) => {
    const meant = [...consulted].find((other) => typeof other === 'string' && isMisspelt(name, other));
    const hint = meant ? ` There is an option ${String(meant)}.` : '';
    return { cause: `The option ${quote(name)} means nothing for this file, and is ignored.${hint}` };
  });
  return warnings.length ? { ...result, warnings: [...result.warnings, ...warnings] } : result;
}

const stem = (name: string): string => name.toLowerCase().replace(/[^a-z]|s$/g, '');

const isMisspelt = (name: string, known: string): boolean => stem(name) === stem(known);
