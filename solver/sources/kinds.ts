/** Sources of every kind, handled alike. A new kind is a file beside this one, and an entry in `KINDS`. */
import type { z } from 'zod';
import type { Loads } from '../amr/index.ts';
import type { InputFile } from '../files/input-file.ts';
import { fileKind } from './file.ts';
import type { PlacedSource, SchemaParts, SourceKind } from './kind.ts';
import { rectangleKind } from './rectangle.ts';
import { traceKind } from './trace.ts';

const KINDS = { file: fileKind, rectangle: rectangleKind, trace: traceKind };

export type Source = Parameters<(typeof KINDS)[keyof typeof KINDS]['label']>[0];

/** This type holds each key of `KINDS` to the `kind` in its schema. */
const kindsByName: { [Name in Source['kind']]: SourceKind<Extract<Source, { kind: Name }>> } = KINDS;

export const kindOf = (source: Source): SourceKind<Source> => kindsByName[source.kind];

export const sourceFiles = (source: Source): InputFile[] => kindOf(source).files(source);

export function sourceSchema(parts: SchemaParts): z.ZodType<Source> {
  const schemas = Object.values(KINDS).map((kind): z.ZodType => kind.schema(parts));
  return parts.z.discriminatedUnion('kind', schemas as [z.ZodObject]) as z.ZodType as z.ZodType<Source>;
}

export function combinedLoads(sources: readonly PlacedSource[]): Loads {
  const all: Record<string, readonly unknown[]> = {};
  for (const { loads } of sources) {
    for (const [name, some] of Object.entries(loads)) all[name] = [...(all[name] ?? []), ...some];
  }
  return { dislocations: [], ...all };
}
