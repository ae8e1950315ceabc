/** One rectangular fault with uniform slip, given by its numbers. */
import { sourceKind } from './kind.ts';

export const rectangleKind = sourceKind({
  schema: ({ z, anySource, coordinates, orientation, positive }) =>
    z.strictObject({
      kind: z.literal('rectangle'),
      ...anySource,
      coordinates,
      /** A place, then a depth in km. */
      position: z.tuple([z.number(), z.number(), z.number()]),
      anchor: z.enum(['centre', 'top-centre', 'top-start']).default('top-centre'),
      lengthKm: positive,
      widthKm: positive,
      ...orientation.shape,
      slipM: z.number(),
      openingM: z.number().optional(),
    }),
  label: () => 'rectangle',
  files: () => [],
  async read(source, origin) {
    const { faultSource } = await import('./faults.ts');
    const { name = 'Rectangle', coordinates = 'geographic', position, anchor, lengthKm, widthKm } = source;
    const { strikeDeg, dipDeg, rakeDeg, slipM, openingM = 0 } = source;
    const patch = { position, anchor, lengthKm, widthKm, strikeDeg, dipDeg, rakeDeg, slipM, openingM };
    const patches = [{ shape: 'rectangle', ...patch } as const];
    return faultSource({ format: 'rectangle', name, coordinates, patches, warnings: [] }, origin);
  },
});
