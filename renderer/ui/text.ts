/** "1,000" is a thousand to some people and one to others. */
export const hasAmbiguousComma = (text: string): boolean => /^[+−-]?[1-9]\d{0,2},\d{3}$/.test(text.trim());

/** Reads a number as people type it, with a decimal comma or a true minus sign. NaN if it is none, or could be two. */
export function parseNumber(text: string): number {
  if (hasAmbiguousComma(text)) return NaN;
  const plain = text.trim().replaceAll('−', '-').replace(',', '.');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

export const fileName = (path: string): string =>
  path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
