/** Takes a column's title apart: its name, its unit, and the words that give its sign. */
import { isUnit, plainWord } from '../../base/units.ts';

export interface Title {
  /** In plain letters. */
  name: string;
  /** Whatever stands in brackets if it holds no known unit, which may be only a remark. */
  unit?: string;
  /** All of the title, in lower case. */
  words: string[];
}

/** A factor or a time beside a unit makes another unit of it: "0.1 mm", "x10 cm", "mm yr". */
const MODIFIER = /(?:^|[\s,;])(?:[x×*]\s*)?\.?\d|\b(?:yr|year|a|per|day)(?:$|[\s,;-])/i;

/** The unit among remarks: "km" in "km b.s.l." and in "positive up, km". */
function unitAmong(remarks: string): string {
  if (isUnit(remarks) || MODIFIER.test(remarks)) return remarks;
  const clauses = remarks.split(/\s*[,;]\s*/);
  const words = clauses.filter((clause) => !isMeantAsUnit(clause)).flatMap((clause) => clause.split(/\s+/));
  return [...clauses, ...words].find(isUnit) ?? remarks;
}

function nameAndUnit(text: string): Omit<Title, 'words'> {
  const bracket = /^([^([]+)[([]([^)\]]*)/.exec(text);
  if (bracket) {
    const [before, unit] = [nameAndUnit(bracket[1].trim()), unitAmong(bracket[2].trim())];
    return { name: before.name, unit: isUnit(unit) || isMeantAsUnit(unit) ? unit : (before.unit ?? unit) };
  }
  const cuts = [...text.matchAll(/[\s_/,.-]|(?<=[a-z])(?=[A-Z])/g)]
    .filter(({ index }) => index > 0)
    .map(({ index, 0: gap }) => ({ name: text.slice(0, index), unit: text.slice(index + gap.length) }));
  const cut =
    cuts.find(({ unit }) => isUnit(unit)) ?? cuts.find(({ unit }) => !/[\s_]/.test(unit) && isMeantAsUnit(unit));
  if (cut) return { name: plainWord(cut.name.replace(/[\s_]in$/i, '')), unit: cut.unit };
  return { name: plainWord(text) };
}

const wordsIn = (text: string): string[] =>
  text
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

/** The parts of a title between commas, slashes and brackets, as words. "+W" and "-ve down" get theirs for the sign. */
export const clausesOf = (title: string): string[][] =>
  title
    .slice(0, 200)
    .replace(/[º˚]/g, '°')
    .replace(/\b([ab])\.?s\.?l\b/gi, (_, side: string) => (side.toLowerCase() === 'a' ? 'above' : 'below'))
    .replace(/\+(?:ve\b)?/g, ' positive ')
    .replace(/(?<![\p{L}\p{N}])[-−](?:ve\b|(?=\p{L}|\s*[,;/)\]]))/gu, ' negative ')
    .split(/[,;/()[\]]/)
    .map(wordsIn);

/** "Vp (km/s)", "vp_km/s", "vpKmS" and "VP [km s-1]" are all the name "vp" with a unit. */
export function splitTitle(title: string): Title {
  // The ordinal sign is often typed for the degree sign, and would become the letter o.
  const text = title.slice(0, 200).replace(/[º˚]/g, '°').normalize('NFKC').trim();
  return { ...nameAndUnit(text), words: wordsIn(text) };
}

/** Whether what a title has in place of a known unit is meant as a unit, like "mi" and "mm/yr", and not as a remark. */
export function isMeantAsUnit(text = ''): boolean {
  const compound = /\p{L}\s*[/^]\s*\p{L}|\p{L}[-−⁻]\d|^[x×*]\s*\d|\d[e^][-+]?\d|\ufffd/iu;
  const other = /^(?:[μµn]m|um|dm|mi|miles?|nmi|in|inch(?:es)?|yd|grad|gon|dms|ddmm\w*|mrad|arc\w+)$/i;
  const sides = /^\W*(?:[ewns]|east|north|up)\W*\/\W*(?:[ewns]|west|south|down)$/i;
  if (sides.test(text)) return false;
  return compound.test(text) || other.test(text) || (MODIFIER.test(text) && text.split(/[\s,;]+/).some(isUnit));
}

/** Whether it has letters beyond ASCII, as a unit in another language's own script has. */
export const hasForeignLetters = (text = ''): boolean => /(?![ -~])\p{L}/u.test(text);
