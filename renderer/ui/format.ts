/** A number to a few significant digits, with a true minus sign, and an exponent only where it saves reading zeros. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return '–';
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size !== 0 && (size < 1e-4 || size >= 1e6) ? rounded.toExponential().replace('+', '') : String(rounded);
  return text.replaceAll('-', '−');
}

/** A length in the unit that suits it, from millimetres to kilometres. */
export function formatLength(metres: number, digits = 3): string {
  const size = Math.abs(Number(metres.toPrecision(digits)));
  const [factor, unit] =
    size >= 1000 ? [1e-3, 'km'] : size >= 1 || size === 0 ? [1, 'm'] : size >= 0.01 ? [100, 'cm'] : [1000, 'mm'];
  return `${formatNumber(metres * factor, digits)} ${unit}`;
}

export function formatCount(count: number, singular = '', plural = `${singular}s`): string {
  const number = count >= 1e6 ? `${formatNumber(count / 1e6)} million` : count.toLocaleString('en-US');
  return singular ? `${number} ${count === 1 ? singular : plural}` : number;
}

export function formatBytes(bytes: number): string {
  return bytes >= 2 ** 30 ? `${formatNumber(bytes / 2 ** 30, 2)} GiB` : `${formatNumber(bytes / 2 ** 20)} MiB`;
}

export function formatSeconds(seconds: number): string {
  const whole = Math.round(seconds);
  return whole < 100 ? `${formatNumber(seconds, 2)} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/** With no `decimals`, as many as the value needs. */
function formatAngle(degrees: number, letters: string, decimals?: number): string {
  const size = Number(Math.abs(degrees).toFixed(decimals ?? 6));
  const letter = size === 0 || size === 180 ? '' : letters[degrees < 0 ? 1 : 0];
  return `${decimals === undefined ? size : size.toFixed(decimals)}°${letter}`;
}

export const wrapLongitude = (lon: number): number => lon - 360 * Math.round(lon / 360);
export const formatLon = (lon: number, decimals?: number): string => formatAngle(wrapLongitude(lon), 'EW', decimals);
export const formatLat = (lat: number, decimals?: number): string => formatAngle(lat, 'NS', decimals);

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

/** Messages are shared with the command line, and name its flags in brackets. */
export const withoutFlags = (text: string): string => text.replace(/ \(--[a-z-]+( [A-Z,]+)?\)/g, '');

export const messageOf = (error: unknown): string =>
  withoutFlags(error instanceof Error ? error.message : String(error));
