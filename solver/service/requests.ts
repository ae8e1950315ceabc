/** What the window may ask. Nothing reaches a handler without passing its schema. */
import { z } from 'zod';
import { exportSchema, fieldSchema, studySchema as study } from '../study/schema.ts';
import type { Subject } from '../study/study.ts';

/** Keeps every reply under the 64 MiB that one message between Electron's processes may hold. */
const MAX_VALUES = 12_000_000;

const nothing = z.strictObject({});
const path = z.string().min(1);
const count = z.int().positive();
const threads = count.max(256).optional();
const pair = z.tuple([z.number(), z.number()]).readonly();
const extent = z.tuple([z.number(), z.number(), z.number(), z.number()]).readonly();
const fields = z.array(fieldSchema).min(1).max(64);
const line = { fields, from: pair, to: pair };

const fits = (...factors: number[]): boolean => factors.reduce((a, b) => a * b) <= MAX_VALUES;
const tooMany = `at most ${MAX_VALUES} values may be asked for at once`;

const raster = z
  .strictObject({
    fields,
    depthKm: z.number().min(0).optional(),
    extent,
    mercator: z.boolean().optional(),
    width: count,
    height: count,
  })
  .refine((request) => fits(request.fields.length, request.width, request.height), tooMany);

/** An export without its file. */
const subject = z
  .preprocess((given) => ({ ...Object(given), path: 'unused' }), exportSchema)
  .transform((spec): Subject => Object.assign(spec, { path: undefined }));

export const requestSchemas = {
  start: nothing,

  // Studies.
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

  // Inputs, before any solve.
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
  mediumRaster: z.strictObject({ study, raster }),
  queryPoints: z.strictObject({
    path,
    extent,
    maxDepthKm: z.number().positive().optional(),
    spacingKm: z.number().positive().optional(),
  }),

  // Solving. A new solve cancels a running one.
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

  // The result.
  points: z.strictObject({
    fields,
    points: z.array(z.tuple([z.number(), z.number(), z.number().optional()]).readonly()).max(100_000),
  }),
  raster,
  box: z
    .strictObject({
      fields,
      eastKm: pair,
      northKm: pair,
      depthKm: pair,
      size: z.tuple([count, count, count]).readonly(),
    })
    .refine((request) => fits(request.fields.length, ...request.size), tooMany),
  profile: z.strictObject({ ...line, count: count.min(2).max(100_000) }),
  section: z
    .strictObject({ ...line, maxDepthKm: z.number().positive(), size: z.tuple([count, count]).readonly() })
    .refine((request) => fits(request.fields.length, ...request.size), tooMany),
  receivers: nothing,
  observations: nothing,
  expectedError: subject,
  mesh: nothing,
  export: exportSchema,

  // Files that the window makes itself, such as a PNG.
  writeFile: z.strictObject({ path, bytes: z.custom<Uint8Array>((bytes) => bytes instanceof Uint8Array) }),
};
