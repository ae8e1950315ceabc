import * as z from 'zod/mini';
import type { Interval } from '../../solver/base/extent.ts';
import { keptSettings } from '../state/kept-settings.ts';

/** A setting that may be absent follows the solution until the user gives it. */
interface Settings {
  field: string;
  difference: boolean;
  range?: Interval;

  volume: boolean;
  slices: boolean;
  isosurface: boolean;
  ground: boolean;
  faults: boolean;
  mesh: boolean;

  /** From 0 to 1. */
  density: number;
  /** East, north and depth. */
  slicesShown: boolean[];
  slicesKm: (number | null)[];
  /** As a share of the colour range. */
  isoShare: number;
  groundExaggeration?: number;
  coarsestLevel?: number;

  /** Times the width that fits the faults. */
  width: number;
  depthKm?: number;
  verticalExaggeration: number;
}

const between = (min: number, max: number): z.ZodMiniNumber => z.number().check(z.minimum(min), z.maximum(max));
const flag = z.boolean();

export const [settings, change] = keptSettings<Settings>(
  'volume',
  {
    field: 'magnitude',
    difference: false,
    volume: true,
    slices: false,
    isosurface: false,
    ground: false,
    faults: true,
    mesh: false,
    density: 0.5,
    slicesShown: [false, true, true],
    slicesKm: [null, null, null],
    isoShare: 0.4,
    width: 1,
    verticalExaggeration: 1,
  },
  {
    field: z.string(),
    difference: flag,
    range: z.tuple([z.number(), z.number()]).check(z.refine(([min, max]) => min < max)),
    volume: flag,
    slices: flag,
    isosurface: flag,
    ground: flag,
    faults: flag,
    mesh: flag,
    density: between(0, 1),
    slicesShown: z.array(flag).check(z.length(3)),
    slicesKm: z.array(z.nullable(z.number())).check(z.length(3)),
    isoShare: between(0, 1),
    groundExaggeration: between(0, 1e12),
    coarsestLevel: between(0, 64),
    width: between(0.2, 3),
    depthKm: between(0.001, 6371),
    verticalExaggeration: between(0.1, 20),
  },
);
