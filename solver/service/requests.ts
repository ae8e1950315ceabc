/** What the window may ask. Nothing reaches a handler without passing its schema. */
import { z } from 'zod';
import { extent, sampleRequests } from '../results/requests.ts';
import { exportSchema, studySchema as study } from '../study/schema.ts';
import type { Subject } from '../study/study.ts';

const nothing = z.strictObject({});
const path = z.string().min(1);
const threads = z.int().positive().max(256).optional();

/** An export without its file. */
const subject = z
  .preprocess((given) => ({ ...Object(given), path: 'unused' }), exportSchema)
  .transform((spec): Subject => Object.assign(spec, { path: undefined }));

/** About study files. The service answers these itself. */
export const studyRequests = {
  example: nothing,
  recentStudies: nothing,
  openStudy: z.strictObject({ path }),
  saveStudy: z.strictObject({ path, study }),
  checkInputs: z.strictObject({ study }),
  /** The same path twice accepts a changed file. */
  relocateInput: z.strictObject({ study, oldPath: path, newPath: path }),
  /** Keeps unsaved work where `recoveries` finds it after a crash. With no study, forgets it. */
  autosave: z.strictObject({ study: study.optional(), path: path.optional() }),
  recoveries: nothing,
  recover: z.strictObject({ id: z.uuid() }),
  discardRecovery: z.strictObject({ id: z.uuid() }),
};

/** About inputs, before any solve. These go to the process that reads files. */
export const readerRequests = {
  inspect: z.strictObject({
    path,
    /** The other parts of one medium, such as a stack of slices. */
    morePaths: z.array(path).optional(),
    options: z.record(z.string(), z.string()).optional(),
    /** What the user says the file is, where its content could be several things. */
    kind: z.enum(['slip', 'medium', 'traces', 'observations', 'points', 'input']).optional(),
    /** For receivers: describes faults that have no slip, and asks for none. */
    geometryOnly: z.boolean().optional(),
  }),
  prepare: z.strictObject({ study }),
  traces: z.strictObject({ study }),
  /** For the fields of the medium only. */
  mediumRaster: z.strictObject({ study, raster: sampleRequests.raster }),
  queryPoints: z.strictObject({
    path,
    extent,
    maxDepthKm: z.number().positive().optional(),
    spacingKm: z.number().positive().optional(),
  }),
};

/** About the result that is shown. These go to the process that holds it. */
export const resultRequests = {
  ...sampleRequests,
  receivers: nothing,
  observations: nothing,
  expectedError: subject,
  mesh: nothing,
};

export const requestSchemas = {
  ...studyRequests,
  ...readerRequests,
  ...resultRequests,

  /** A new solve cancels a running one. */
  solve: z.strictObject({ study, threads }),
  /** The outcome of the latest solve, for a window whose connection dropped meanwhile. */
  followSolve: nothing,
  /** Solves the result's study in a uniform half-space as well. */
  addUniform: nothing,
  /** Ends the running `solve`, `addUniform` and `greens`. */
  cancel: nothing,
  /** Says what solve an edited study needs. Unless that is a whole new one, the result takes the edits. */
  updateResult: z.strictObject({ study }),
  discardResult: nothing,
  /** Writes the matrix and its description for the study's stations. */
  greens: z.strictObject({ study, path, threads, lineOfSight: z.boolean().optional() }),
  export: exportSchema,
  /** For files that the window makes itself, such as a PNG. */
  writeFile: z.strictObject({ path, bytes: z.custom<Uint8Array>((bytes) => bytes instanceof Uint8Array) }),
};
