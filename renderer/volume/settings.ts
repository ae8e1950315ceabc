import * as z from 'zod/mini';
import { keptSettings } from '../state/kept-settings.ts';
import { between, interval, lenient } from '../state/saved-view.ts';

/** A setting that may be absent follows the solution until the user gives it. */
export const [settings, change] = keptSettings('volume', {
  field: z.catch(z.string(), 'magnitude'),
  difference: z.catch(z.boolean(), false),
  range: lenient(interval),

  volume: z.catch(z.boolean(), true),
  slices: z.catch(z.boolean(), false),
  isosurface: z.catch(z.boolean(), false),
  ground: z.catch(z.boolean(), false),
  faults: z.catch(z.boolean(), true),
  mesh: z.catch(z.boolean(), false),

  density: z.catch(between(0, 1), 0.5),
  /** East, north and depth. */
  slicesShown: z.catch(z.array(z.boolean()).check(z.length(3)), [false, true, true]),
  slicesKm: z.catch(z.array(z.nullable(z.number())).check(z.length(3)), [null, null, null]),
  /** As a share of the colour range. */
  isoShare: z.catch(between(0, 1), 0.4),
  groundExaggeration: lenient(between(0, 1e12)),
  coarsestLevel: lenient(between(0, 64)),

  /** Times the width that fits the faults. */
  width: z.catch(between(0.2, 3), 1),
  depthKm: lenient(between(0.001, 6371)),
  verticalExaggeration: z.catch(between(0.1, 20), 1),
});
