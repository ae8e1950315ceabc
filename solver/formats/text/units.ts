/** Units as people write them in column titles and attributes. */

export type Quantity = 'length' | 'speed' | 'density' | 'modulus' | 'angle';

/** Letters and digits alone, in lower case: "Kg/m³" and "kg.m-3" are both "kgm3". */
export const plainWord = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}%]/gu, '');

const PER_SECOND = '(?:p|per)?s(?:ec|econd)?1?';
const METRE = 'm(?:et(?:er|re)s?)?';

/** Lengths in km, speeds in km/s, densities in g/cm³, moduli in GPa and angles in degrees. */
const UNITS: [Quantity, RegExp, number][] = (
  [
    ['length', `(?:k|kilo)${METRE}`, 1],
    ['length', METRE, 1e-3],
    ['length', `(?:c|centi)${METRE}`, 1e-5],
    ['length', `(?:m|milli)${METRE}`, 1e-6],
    ['length', 'ft|feet', 0.3048e-3],
    ['speed', `(?:k|kilo)${METRE}${PER_SECOND}`, 1],
    ['speed', `${METRE}${PER_SECOND}`, 1e-3],
    ['speed', `cm${PER_SECOND}`, 1e-5],
    ['speed', `ft${PER_SECOND}`, 0.3048e-3],
    ['density', 'g[mr]?(?:cm3|cc)|[t]m3|mgm3|kgdm3', 1],
    ['density', 'kgm3', 1e-3],
    ['modulus', 'gpa', 1],
    ['modulus', 'mpa', 1e-3],
    ['modulus', 'kpa', 1e-6],
    ['modulus', 'pa|nm2', 1e-9],
    ['modulus', 'kbars?', 0.1],
    ['modulus', 'bars?', 1e-4],
    ['modulus', 'dyne?s?cm2', 1e-10],
    ['angle', '(?:dd|deg(?:ree)?s?)(?:e|n|east|north)?', 1],
  ] as const
).map(([quantity, pattern, scale]) => [quantity, new RegExp(`^(?:${pattern})$`), scale]);

/** What turns a value in this unit into km, km/s, g/cm³ or GPa; nothing if it is no unit of that quantity. */
export function unitScale(unit: string | undefined, quantity: Quantity): number | undefined {
  const word = plainWord(unit ?? '');
  return UNITS.find(([kind, pattern]) => kind === quantity && pattern.test(word))?.[2];
}

/** "Vp (km/s)", "vp_km/s", "vpKmS" and "VP [km s-1]" are all the name "vp" with a unit. */
export function splitTitle(title: string): { name: string; unit?: string } {
  const text = title.slice(0, 200).normalize('NFKC').trim();
  const bracket = /^([^([]+)[([]([^)\]]*)/.exec(text);
  if (bracket) return { name: splitTitle(bracket[1]).name, unit: bracket[2].trim() };
  for (const { index, 0: gap } of text.matchAll(/[\s_/,.-]|(?<=[a-z])(?=[A-Z])/g)) {
    const unit = text.slice(index + gap.length);
    if (index > 0 && UNITS.some(([, pattern]) => pattern.test(plainWord(unit))))
      return { name: plainWord(text.slice(0, index)), unit };
  }
  return { name: plainWord(text) };
}
