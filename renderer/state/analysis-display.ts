/** How the analyses are drawn. What they compute is in the study itself. */
import * as z from 'zod/mini';
import { keptSettings } from './kept-settings.ts';
import { tab } from './view.ts';

export const PARTS = ['observed', 'modelled', 'residual'] as const;
export type Part = (typeof PARTS)[number];
export const PART_NAMES: Record<Part, string> = { observed: 'Observed', modelled: 'Modelled', residual: 'Residual' };

const DRAWERS = ['profile', 'observations', 'receivers'] as const;

interface Display {
  /** What is open under the map, and its place in the study. */
  drawer?: { kind: (typeof DRAWERS)[number]; index: number };
  receivers: boolean;

  /** The paths of the observations that are not drawn. */
  hiddenFiles: string[];
  arrows: Part[];
  vertical: boolean;
  /** What the arrow in the key stands for; absent while it follows the data. */
  arrowKeyM?: number;
  dots: Part;

  /** Show |u − u₀| for the difference of a length, in place of |u| − |u₀|. */
  vectorDifference: boolean;

  profileAxes: 'compass' | 'line';
  sectionField: string;
  sectionRange?: readonly [number, number];
}

export const [display, setDisplay] = keptSettings<Display>(
  'analysis',
  {
    receivers: true,
    hiddenFiles: [],
    arrows: ['observed', 'modelled'],
    vertical: false,
    dots: 'observed',
    vectorDifference: false,
    profileAxes: 'compass',
    sectionField: 'magnitude',
  },
  {
    drawer: z.object({ kind: z.enum(DRAWERS), index: z.int().check(z.minimum(0)) }),
    receivers: z.boolean(),
    hiddenFiles: z.array(z.string()),
    arrows: z.array(z.enum(PARTS)),
    vertical: z.boolean(),
    arrowKeyM: z.number().check(z.positive()),
    dots: z.enum(PARTS),
    vectorDifference: z.boolean(),
    profileAxes: z.enum(['compass', 'line']),
    sectionField: z.string(),
    sectionRange: z.tuple([z.number(), z.number()]).check(z.refine(([min, max]) => min < max)),
  },
);

export function openDrawer(kind: (typeof DRAWERS)[number], index = 0): void {
  setDisplay({ drawer: { kind, index } });
  tab.value = 'map';
}

export const closeDrawer = (): void => setDisplay({ drawer: undefined });
