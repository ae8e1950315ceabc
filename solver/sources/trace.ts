/** A fault made by carrying a line on the map down dip. */
import { sourceKind } from './kind.ts';

export const traceKind = sourceKind({
  schema: ({ z, anySource, coordinates, depthKm, place, positive }) =>
    z.strictObject({
      kind: z.literal('trace'),
      ...anySource,
      coordinates,
      line: z.array(place).min(2),
      dipDeg: positive.max(90),
      /** Seen along the line from its first point. */
      dipSide: z.enum(['right', 'left']).default('right'),
      topKm: depthKm.default(0),
      bottomKm: positive,
      rakeDeg: z.number(),
      /** One of these two. */
      slipM: positive.optional(),
      mw: z.number().min(0).max(10).optional(),
      tapered: z.boolean().optional(),
    }),
  label: () => 'trace',
  files: () => [],
  async read(source, origin) {
    const { traceToSlipModel } = await import('../earth/trace-source.ts');
    const { faultSource } = await import('./faults.ts');
    return faultSource(traceToSlipModel(source), origin, source.mw);
  },
});
