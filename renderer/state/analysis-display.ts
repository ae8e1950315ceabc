/** How the analyses are drawn. What they compute is in the study itself. */
import * as z from 'zod/mini';
import { keptSettings } from './kept-settings.ts';
import { interval, lenient, positive } from './saved-view.ts';
import { tab } from './view.ts';

export const PARTS = ['observed', 'modelled', 'residual'] as const;
export type Part = (typeof PARTS)[number];
export const PART_NAMES: Record<Part, string> = { observed: 'Observed', modelled: 'Modelled', residual: 'Residual' };

const DRAWERS = ['profile', 'observations', 'receivers'] as const;

export const [display, setDisplay] = keptSettings('analysis', {
  /** What is open under the map, and its place in the study. */
  drawer: lenient(z.object({ kind: z.enum(DRAWERS), index: z.int().check(z.minimum(0)) })),
  receivers: z.catch(z.boolean(), true),

  /** The paths of the observations that are not drawn. */
  hiddenFiles: z.catch(z.array(z.string()), []),
  arrows: z.catch(z.array(z.enum(PARTS)), ['observed', 'modelled']),
  vertical: z.catch(z.boolean(), false),
  /** What the arrow in the key stands for; absent while it follows the data. */
  arrowKeyM: lenient(positive),
  dots: z.catch(z.enum(PARTS), 'observed'),

  /** Show |u − u₀| for the difference of a length, in place of |u| − |u₀|. */
  vectorDifference: z.catch(z.boolean(), false),

  profileAxes: z.catch(z.enum(['compass', 'line']), 'compass'),
  sectionField: z.catch(z.string(), 'magnitude'),
  sectionRange: lenient(interval),
});

export function openDrawer(kind: (typeof DRAWERS)[number], index = 0): void {
  setDisplay({ drawer: { kind, index } });
  tab.value = 'map';
}

export const closeDrawer = (): void => setDisplay({ drawer: undefined });
