/** The study as plain data. This file imports only types, so that the window may use it too. */
import type { z } from 'zod';
import type { InputFile } from '../files/input-file.ts';
import type { Source } from '../sources/kinds.ts';
import type { studySchema } from './schema.ts';

/** Everything that a user chose. The schema describes each part. */
export type Study = z.output<typeof studySchema>;
export type { InputFile, Source };
export type FileSource = Extract<Source, { kind: 'file' }>;
export type RectangleSource = Extract<Source, { kind: 'rectangle' }>;
export type TraceSource = Extract<Source, { kind: 'trace' }>;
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

export interface MediumFiles {
  file: InputFile;
  moreFiles?: InputFile[];
}

/** The media that are read from files, from the top one to the last background, as the study's own objects. */
export const mediaOf = ({ medium }: Study): MediumFiles[] =>
  medium.kind === 'file' ? [medium, ...(medium.backgrounds ?? [])] : [];

export function setMedia(study: Study, media: readonly MediumFiles[]): void {
  const [top, ...backgrounds] = media.map(({ file, moreFiles }) => ({ file, ...(moreFiles?.length && { moreFiles }) }));
  study.medium = top ? { kind: 'file', ...top, ...(backgrounds.length && { backgrounds }) } : { kind: 'auto' };
}

export const originOf = ({ origin }: Study): [number, number] | undefined => origin && [origin.lon, origin.lat];

/** A deep copy. Unlike `structuredClone`, it also separates an object that two parts of the study share. */
export const copyOf = (study: Study): Study => JSON.parse(JSON.stringify(study)) as Study;

export const activeSources = ({ sources }: Study): Source[] => sources.filter(({ disabled }) => !disabled);

/** Map layers and disabled sources take no part in a solve, so it does not matter if their files have gone. */
export const withoutIdleParts = (study: Study): Study => ({ ...study, traces: [], sources: activeSources(study) });
