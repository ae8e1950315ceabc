import type { PatchOutline } from '../../solver/sources/overview.ts';
import type { LegendSpec } from './legend.tsx';
import { autoRange } from './range.ts';

/** What a patch is coloured by: its slip and its opening together. */
export const offsetM = ({ slipM, openingM }: PatchOutline): number => Math.hypot(slipM, openingM);

export function slipLegendOf(patches: readonly PatchOutline[]): LegendSpec {
  const [min, max] = autoRange(patches.map(offsetM), 'magnitude', 0);
  const title = patches.some(({ openingM }) => openingM) ? 'Slip and opening' : 'Slip';
  return { title, unit: 'm', scale: { palette: 'sequential', dark: false, min, max } };
}
