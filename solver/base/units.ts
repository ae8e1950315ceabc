/** Units, and their names as people write them in column titles and attributes. */

export const METRES_PER_UNIT = { km: 1e3, m: 1, cm: 1e-2, mm: 1e-3 };
export const M2_PER_KM2 = 1e6;
export const PA_PER_GPA = 1e9;
export const MIB = 2 ** 20;
export const GIB = 2 ** 30;

export type Dimension = 'length' | 'speed' | 'density' | 'modulus' | 'angle';

/** Letters and digits alone, in lower case: "Kg/m³" and "kg.m-3" are both "kgm3". */
export const plainWord = (text: string): string =>
  text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}%]/gu, '');

const PER_SECOND = '(?:p|per)?s(?:ec|econd)?1?';
const METRE = 'm(?:et(?:er|re)s?)?';

/** Lengths in km, speeds in km/s, densities in g/cm³, moduli in GPa and angles in degrees. */
const UNITS: [Dimension, RegExp, number][] = (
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
    ['angle', 'rad(?:ians?)?', 180 / Math.PI],
  ] as const
).map(([dimension, pattern, scale]) => [dimension, new RegExp(`^(?:${pattern})$`), scale]);

/** What turns a value in this unit into km, km/s, g/cm³, GPa or degrees; nothing if it is no unit of that dimension. */
export function unitScale(unit: string | undefined, dimension: Dimension): number | undefined {
  const word = plainWord(unit ?? '');
  return UNITS.find(([kind, pattern]) => kind === dimension && pattern.test(word))?.[2];
}

export const isUnit = (text: string): boolean => UNITS.some(([, pattern]) => pattern.test(plainWord(text)));

/** Metres in a unit of length; nothing if it is none. */
export function metresPer(unit: string | undefined): number | undefined {
  const km = unitScale(unit, 'length');
  // Rounding takes off the error of the product, so that a millimetre is exactly 0.001.
  return km && Number((km * METRES_PER_UNIT.km).toPrecision(12));
}
