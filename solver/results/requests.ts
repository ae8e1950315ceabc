/** What can be asked of a solved study. The service checks requests by these schemas; the rest take only their types. */
import { z } from 'zod';
import { fieldSchema } from '../study/schema.ts';

/** Keeps every reply under the 64 MiB that one message between Electron's processes may hold. */
const MAX_VALUES = 12_000_000;

const count = z.int().positive();
const pair = z.tuple([z.number(), z.number()]).readonly();
export const extent = z.tuple([z.number(), z.number(), z.number(), z.number()]).readonly();
const fields = z.array(fieldSchema).min(1).max(64);
const line = { fields, from: pair, to: pair };

const fits = (...factors: number[]): boolean => factors.reduce((a, b) => a * b) <= MAX_VALUES;
const tooMany = `at most ${MAX_VALUES} values may be asked for at once`;

export const sampleRequests = {
  /** Each point is a place, and a depth in km that is 0 if absent. */
  points: z.strictObject({
    fields,
    points: z
      .array(z.tuple([z.number(), z.number(), z.number().optional()]).readonly())
      .max(100_000)
      .readonly(),
  }),
  /** Values at pixel centres, row by row from the north-west. The extent is that of the outer edges. */
  raster: z
    .strictObject({
      fields,
      depthKm: z.number().min(0).optional(),
      extent,
      /** Space the rows evenly in Web Mercator instead of in latitude. */
      mercator: z.boolean().optional(),
      width: count,
      height: count,
    })
    .refine((request) => fits(request.fields.length, request.width, request.height), tooMany),
  /** Values at nodes that include both ends: east fastest, then north, then depth. A size of 1 gives a plane. */
  box: z
    .strictObject({
      fields,
      eastKm: pair,
      northKm: pair,
      depthKm: pair,
      size: z.tuple([count, count, count]).readonly(),
    })
    .refine((request) => fits(request.fields.length, ...request.size), tooMany),
  /** Values at evenly spaced points that include both ends. */
  profile: z.strictObject({ ...line, count: count.min(2).max(100_000) }),
  /** Values at pixel centres, row by row from the surface at `from`. The size is columns, then rows. */
  section: z
    .strictObject({ ...line, maxDepthKm: z.number().positive(), size: z.tuple([count, count]).readonly() })
    .refine((request) => fits(request.fields.length, ...request.size), tooMany),
};

export type SampleRequest<Name extends keyof typeof sampleRequests> = z.output<(typeof sampleRequests)[Name]>;
