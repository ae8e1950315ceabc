import type { z } from 'zod';
import type { studySchema } from './study-schema.ts';

/** Everything that a user chose. The schema describes each part. */
export type Study = z.output<typeof studySchema>;
export type Source = Study['sources'][number];
export type FileSource = Extract<Source, { kind: 'file' }>;
export type RectangleSource = Extract<Source, { kind: 'rectangle' }>;
export type TraceSource = Extract<Source, { kind: 'trace' }>;
export type InputFile = FileSource['file'];
export type ProfileLine = Study['profiles'][number];
export type Export = Study['exports'][number];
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

/** Every file that the study reads, as the study's own objects. */
export function inputFiles(study: Study): InputFile[] {
  const { sources, medium, traces, coulomb, observations, exports, points } = study;
  const parts = [...sources, medium, ...traces, ...coulomb.receiverFaults, ...observations, ...exports];
  return [...parts.map((part) => ('file' in part ? part.file : undefined)), points].filter(
    (file) => file !== undefined,
  );
}
