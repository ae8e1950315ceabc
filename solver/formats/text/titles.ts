/** Column titles. */
import { isUnit, plainWord } from '../../base/units.ts';

/** What a longitude and a latitude are called, once `splitTitle` has taken off the unit. */
export const LON_TITLE = /^(?:lon|long|lng|longitude|lond)$/;
export const LAT_TITLE = /^(?:lat|latitude|latd)$/;

/** "Vp (km/s)", "vp_km/s", "vpKmS" and "VP [km s-1]" are all the name "vp" with a unit. */
export function splitTitle(title: string): { name: string; unit?: string } {
  const text = title.slice(0, 200).normalize('NFKC').trim();
  const bracket = /^([^([]+)[([]([^)\]]*)/.exec(text);
  if (bracket) return { name: splitTitle(bracket[1]).name, unit: bracket[2].trim() };
  for (const { index, 0: gap } of text.matchAll(/[\s_/,.-]|(?<=[a-z])(?=[A-Z])/g)) {
    const unit = text.slice(index + gap.length);
    if (index > 0 && isUnit(unit)) return { name: plainWord(text.slice(0, index)), unit };
  }
  return { name: plainWord(text) };
}
