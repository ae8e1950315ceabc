/** Numbers as people read them. */
import { wrapLongitude } from './angles.ts';
import { GIB, METRES_PER_UNIT, MIB } from './units.ts';

/** To a number of significant digits. Its text is as short as can be, and plain ASCII, so it suits files and messages. */
export const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** To a number of decimals, without the zeros at the end. */
export const roundedTo = (value: number, decimals: number): number => Number(value.toFixed(decimals));

/** For a label: a number to a few significant digits, with a true minus sign, and an exponent only where it saves reading zeros. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return '–';
  const near = rounded(value, digits);
  const size = Math.abs(near);
  const text = size !== 0 && (size < 1e-4 || size >= 1e6) ? near.toExponential().replace('+', '') : String(near);
  return text.replaceAll('-', '−');
}

/** A length in the unit that suits it, from millimetres to kilometres. */
export function formatLength(metres: number, digits = 3): string {
  const size = Math.abs(rounded(metres, digits));
  const unit = size >= 1000 ? 'km' : size >= 1 || size === 0 ? 'm' : size >= 0.01 ? 'cm' : 'mm';
  return `${formatNumber(metres / METRES_PER_UNIT[unit], digits)} ${unit}`;
}

export const formatKm = (km: number, digits?: number): string => formatLength(km * METRES_PER_UNIT.km, digits);

/** With commas between the thousands. `toLocaleString` would take 40 ms to load its data. */
export const withCommas = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export function formatCount(count: number, singular = '', plural = `${singular}s`): string {
  const number = count >= 1e6 ? `${formatNumber(count / 1e6)} million` : withCommas(count);
  return singular ? `${number} ${count === 1 ? singular : plural}` : number;
}

export function formatBytes(bytes: number): string {
  return bytes >= GIB ? `${formatNumber(bytes / GIB, 2)} GiB` : `${formatNumber(bytes / MIB)} MiB`;
}

export function formatSeconds(seconds: number): string {
  const whole = Math.round(seconds);
  return whole < 100 ? `${formatNumber(seconds, 2)} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}

/** With no `decimals`, as many as the value needs. */
function formatAngle(degrees: number, letters: string, decimals?: number): string {
  const size = roundedTo(Math.abs(degrees), decimals ?? 6);
  const letter = size === 0 || size === 180 ? '' : letters[degrees < 0 ? 1 : 0];
  return `${decimals === undefined ? size : size.toFixed(decimals)}°${letter}`;
}

export const formatLon = (lon: number, decimals?: number): string => formatAngle(wrapLongitude(lon), 'EW', decimals);
export const formatLat = (lat: number, decimals?: number): string => formatAngle(lat, 'NS', decimals);
