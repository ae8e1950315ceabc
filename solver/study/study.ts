import type { z } from 'zod';
import type { studySchema } from './schema.ts';

/** Everything that a user chose. The schema describes each part. */
export type Study = z.output<typeof studySchema>;
export type Source = Study['sources'][number];
export type FileSource = Extract<Source, { kind: 'file' }>;
export type RectangleSource = Extract<Source, { kind: 'rectangle' }>;
export type TraceSource = Extract<Source, { kind: 'trace' }>;
export type InputFile = FileSource['file'];
export type ProfileLine = Study['profiles'][number];
export type GridChoice = NonNullable<Study['grid']>;
export type Export = Study['exports'][number];
type WithoutPath<Each> = Each extends Export ? Omit<Each, 'path'> : never;
/** What an export holds or a view shows, apart from any file. */
export type Subject = WithoutPath<Export>;
export type ExportOf<Kind extends Export['kind']> = Extract<Export, { kind: Kind }>;

export function emptyStudy(): Study {
  return {
    format: 'slipfield-study',
    version: 1,
    sources: [],
    traces: [],
    medium: { kind: 'auto' },
    accuracy: { quality: 'standard' },
    stressDepthsKm: [],
    coulomb: { friction: 0.4, receiverFaults: [] },
    observations: [],
    profiles: [],
    compareUniform: false,
    exports: [],
  };
}

export const originOf = ({ origin }: Study): [number, number] | undefined => origin && [origin.lon, origin.lat];

/** A copy in which no object is shared, not even between two of its own parts. */
export const copyOf = (study: Study): Study => JSON.parse(JSON.stringify(study)) as Study;

export const mediumFiles = ({ medium }: Study): InputFile[] =>
  medium.kind === 'file' ? [medium.file, ...(medium.moreFiles ?? [])] : [];

/** Every file that the study reads, as the study's own objects. */
export function inputFiles(study: Study): InputFile[] {
  const filesOf = (parts: readonly object[]): (InputFile | undefined)[] =>
    parts.map((part) => (part as { file?: InputFile }).file);
  return [
    study.model,
    ...filesOf(study.sources),
    ...mediumFiles(study),
    ...filesOf([...study.traces, ...study.coulomb.receiverFaults, ...study.observations, ...study.exports]),
    study.points,
  ].filter((file) => file !== undefined);
}
