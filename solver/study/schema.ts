import { z } from 'zod';
import { COMPARISONS, fieldNamed, fieldNames, type FieldSpec } from '../base/fields.ts';
import { sourceSchema } from '../sources/kinds.ts';
import * as parts from '../sources/schema-parts.ts';

export const STUDY_VERSION = 1;

const { depthKm, inputFile, named, orientation, place, positive } = parts;
const count = z.int().positive();
/** West, south, east, north, in the units of a place. East may pass 180. */
const extent = z.tuple([z.number(), z.number(), z.number(), z.number()]);
/** A stack of slices has more files, which are read with the options of the first. */
const mediumFiles = { file: inputFile, moreFiles: z.array(inputFile).optional() };
const medium = z.discriminatedUnion('kind', [
  /** The first source's own layers, or else a uniform half-space. */
  z.strictObject({ kind: z.literal('auto') }),
  /** 30 GPa each if absent. */
  z.strictObject({ kind: z.literal('uniform'), lambdaGPa: z.number().min(0).optional(), muGPa: positive.optional() }),
  /** Each background shows where those before it have no data. */
  z.strictObject({
    kind: z.literal('file'),
    ...mediumFiles,
    backgrounds: z.array(z.strictObject(mediumFiles)).optional(),
  }),
]);

const look = z.union([
  z.strictObject({
    headingDeg: z.number(),
    incidenceDeg: z.number().min(0).max(90),
    side: z.enum(['right', 'left']).optional(),
  }),
  z
    .strictObject({ east: z.number(), north: z.number(), up: z.number().min(0) })
    .refine(({ east, north, up }) => Math.hypot(east, north, up) > 0, 'the look vector has no length'),
]);

const regionalStress = z.strictObject({
  axes: z
    .array(
      z.strictObject({
        azimuthDeg: z.number(),
        plungeDeg: z.number().min(-90).max(90),
        stressMPa: z.number(),
        gradientMPaPerKm: z.number().optional(),
      }),
    )
    .min(1)
    .max(3),
  planes: z.enum(['any', 'strike-slip', 'thrust', 'normal']).optional(),
});

const friction = z.number().min(0).max(2);

/** A field's name alone, such as `difference_up`, stands for the field with the study's settings. */
export const fieldSchema: z.ZodType<FieldSpec> = z.preprocess(
  (value) => (typeof value === 'string' ? (fieldNamed(value) ?? { name: value }) : value),
  z.strictObject({
    name: z.enum(fieldNames),
    compare: z.enum(COMPARISONS).optional(),
    look: look.optional(),
    wavelengthM: positive.optional(),
    receiver: orientation.optional(),
    friction: friction.optional(),
    regionalStress: regionalStress.optional(),
  }),
);

const profile = z.strictObject({
  ...named,
  from: place,
  to: place,
  /** With this, the vertical section below the line is resolved too. */
  maxDepthKm: positive.optional(),
});

const grid = z.strictObject({
  /** `EPSG:code`, or `utm` for the zone of the source. Longitude and latitude if absent. */
  crs: z.string().optional(),
  extent: extent.optional(),
  /** At most one of these three: the pixel in the units of the CRS, the pixel in metres, or columns and rows. */
  pixelSize: positive.optional(),
  pixelM: positive.optional(),
  size: z.tuple([count, count]).optional(),
});

/** The extension chooses the format. A relative path starts at the output folder. */
const output = { path: z.string().min(1) };
const fields = z.array(fieldSchema).min(1).optional();

export const exportSchema = z.discriminatedUnion('kind', [
  /** .tif, .nc, .grd or .csv */
  z.strictObject({
    kind: z.literal('map'),
    ...output,
    fields,
    depthKm: depthKm.optional(),
    ...grid.shape,
  }),
  /** .csv, at the points of `file`, or else the study's. */
  z.strictObject({ kind: z.literal('points'), ...output, fields, file: inputFile.optional() }),
  /** .csv */
  z.strictObject({ kind: z.literal('profile'), ...output, fields, line: profile, count: count.min(2).optional() }),
  /** .csv, .nc, .grd or .tif */
  z.strictObject({
    kind: z.literal('section'),
    ...output,
    fields,
    line: profile,
    size: z.tuple([count, count]).optional(),
  }),
  /** .vti: a regular box. */
  z.strictObject({
    kind: z.literal('volume'),
    ...output,
    fields,
    extent: extent.optional(),
    maxDepthKm: positive.optional(),
    size: z.tuple([count.min(2), count.min(2), count.min(2)]).optional(),
  }),
  /** .vthb: the adapted mesh. */
  z.strictObject({ kind: z.literal('mesh'), ...output, fields }),
  /** .vtp: the patches with their slip. */
  z.strictObject({ kind: z.literal('faults'), ...output }),
  /** .csv */
  z.strictObject({ kind: z.literal('receivers'), ...output }),
  /** .csv. The index counts the study's observations from 0. */
  z.strictObject({ kind: z.literal('observations'), ...output, index: z.int().min(0).default(0) }),
]);

export const studySchema = z.strictObject({
  format: z.literal('slipfield-study'),
  version: z.literal(STUDY_VERSION),
  ...named,
  /** A `.input` file with its own box, walls and mesh. Sources replace its faults, and a medium its moduli. */
  model: inputFile.optional(),
  sources: z.array(sourceSchema(parts)).default([]),
  /** Map layers, which take no part in the solve. */
  traces: z.array(z.strictObject({ ...named, file: inputFile, hidden: z.boolean().optional() })).default([]),
  medium: medium.default({ kind: 'auto' }),
  /** Where the zero of a model in local kilometres lies. */
  origin: z.strictObject({ lon: z.number().min(-360).max(360), lat: z.number().min(-90).max(90) }).optional(),
  accuracy: z
    .strictObject({
      quality: z.enum(['preview', 'standard', 'precise']).default('standard'),
      refineThresholdM: positive.optional(),
      maxLevel: z.int().min(0).optional(),
      jumps: z.enum(['averaged', 'crossing']).optional(),
    })
    .prefault({}),
  points: inputFile.optional(),
  /** Depths at which strain and stress are resolved over the whole plane. */
  stressDepthsKm: z.array(depthKm).default([]),
  coulomb: z
    .strictObject({
      friction: friction.default(0.4),
      receiver: orientation.optional(),
      regionalStress: regionalStress.optional(),
      /** For every receiver fault that has no `rakeDeg` of its own here, in place of the rake in its file. */
      receiverRakeDeg: z.number().optional(),
      /** Every patch of these fault files is a receiver, with `rakeDeg` in place of its own if that is given. */
      receiverFaults: z
        .array(z.strictObject({ ...named, file: inputFile, rakeDeg: z.number().optional() }))
        .default([]),
    })
    .prefault({}),
  /** Sentinel-1's wavelength if absent. */
  insar: z.strictObject({ look, wavelengthM: positive.optional() }).optional(),
  observations: z.array(z.strictObject({ ...named, file: inputFile })).default([]),
  profiles: z.array(profile).default([]),
  /** Solve in a uniform half-space as well. */
  compareUniform: z.boolean().default(false),
  /** For every map that does not say otherwise. */
  grid: grid.optional(),
  exports: z.array(exportSchema).default([]),
  /** The window's own state. Nothing else reads it. */
  view: z.record(z.string(), z.unknown()).optional(),
});
