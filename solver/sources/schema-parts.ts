/** The pieces from which the schemas of sources, and of the rest of a study, are built. */
import { z } from 'zod';
import type { InputFile } from '../files/input-file.ts';

export { z };

export const positive = z.number().positive();
export const depthKm = z.number().min(0);
/** Longitude and latitude in degrees, or east and north in km in a model with no place on Earth. */
export const place = z.tuple([z.number(), z.number()]);
/** `geographic` if absent. */
export const coordinates = z.enum(['geographic', 'local']).optional();
export const orientation = z.strictObject({
  strikeDeg: z.number(),
  dipDeg: z.number().min(0).max(90),
  rakeDeg: z.number(),
});
export const named = { name: z.string().optional() };
export const anySource = { ...named, disabled: z.boolean().optional() };

const sha256 = z.string().regex(/^[0-9a-f]{64}$/);

export const inputFile: z.ZodType<InputFile> = z.strictObject({
  path: z.string().min(1),
  sha256: sha256.optional(),
  companionsSha256: sha256.optional(),
  options: z.record(z.string(), z.string()).optional(),
});
