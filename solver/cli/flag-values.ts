/** Parsers for the values of flags. Commander adds the flag's name to what they throw. */
import { InvalidArgumentError } from 'commander';
import { isLonLat } from '../base/angles.ts';
import { satelliteWavelengthsM, type Look, type PrincipalStress } from '../base/field-settings.ts';
import { fieldNamed, fieldNames, type FieldSpec } from '../base/fields.ts';
import { GIB, MIB } from '../base/units.ts';
import { splitList } from '../formats/text/list.ts';
import { parseNumber } from '../formats/text/numbers.ts';
import type { Study } from '../study/study.ts';

type Parser<Value> = (text: string) => Value;

function demand(holds: boolean, advice: string): asserts holds {
  if (!holds) throw new InvalidArgumentError(advice);
}

/** Slashes may also part the numbers, as in GMT. */
function numbers(text: string, counts: number[], advice: string): number[] {
  const values = splitList(text.replaceAll('/', ',')).map((word) => parseNumber(word) ?? NaN);
  demand(counts.includes(values.length) && values.every(Number.isFinite), advice);
  return values;
}

export const numberWhere =
  (holds: (value: number) => boolean, advice: string): Parser<number> =>
  (text) => {
    const [value] = numbers(text, [1], advice);
    demand(holds(value), advice);
    return value;
  };

export const positive = numberWhere((value) => value > 0, 'Give a number above 0.');

export const wholeNumber = (least: number, most: number): Parser<number> =>
  numberWhere((n) => Number.isInteger(n) && n >= least && n <= most, `Give a whole number from ${least} to ${most}.`);

export const repeated =
  <Value>(parse: Parser<Value>) =>
  (text: string, earlier: Value[] = []): Value[] => [...earlier, parse(text)];

export const origin: Parser<Study['origin']> = (text) => {
  const advice = 'Give longitude, then latitude, in degrees: -116.27,34.595.';
  const [lon, lat] = numbers(text, [2], advice);
  demand(isLonLat(lon, lat), advice);
  return { lon, lat };
};

export const receiver: Parser<Study['coulomb']['receiver']> = (text) => {
  const [strikeDeg, dipDeg, rakeDeg] = numbers(text, [3], 'Give strike, dip and rake in degrees: 330,90,180.');
  demand(dipDeg >= 0 && dipDeg <= 90, 'The dip must be from 0 to 90.');
  return { strikeDeg, dipDeg, rakeDeg };
};

export const principalStress: Parser<PrincipalStress> = (text) => {
  const advice = 'Give azimuth, plunge and stress in MPa, with compression negative: 7,0,-10.';
  const [azimuthDeg, plungeDeg, stressMPa, gradientMPaPerKm] = numbers(text, [3, 4], advice);
  demand(Math.abs(plungeDeg) <= 90, 'The plunge must be from -90 to 90.');
  return { azimuthDeg, plungeDeg, stressMPa, gradientMPaPerKm };
};

export const look: Parser<Look> = (text) => {
  const [, rest, side] = /^(.*?)(?:[,\s]+(left|right))?$/s.exec(text.toLowerCase())!;
  const values = numbers(rest, side ? [2] : [2, 3], 'Give HEADING,INCIDENCE[,left] or EAST,NORTH,UP.');
  if (values.length === 2) {
    demand(values[1] >= 0 && values[1] <= 90, 'The incidence, from the vertical, must be from 0 to 90.');
    return { headingDeg: values[0], incidenceDeg: values[1], side: side as 'left' | 'right' | undefined };
  }
  const [east, north, up] = values;
  demand(up >= 0 && Math.hypot(...values) > 0, 'The vector must point from the ground up to the satellite.');
  return { east, north, up };
};

export const wavelengthM: Parser<number> = (text) => {
  const bare = (name: string): string => name.toLowerCase().replace(/\W/g, '');
  const names = Object.keys(satelliteWavelengthsM);
  const name = names.find((known) => bare(known) === bare(text));
  const advice = `Give ${names.join(', ')} or a wavelength in metres, such as 0.031.`;
  return name ? satelliteWavelengthsM[name] : numberWhere((metres) => metres > 0 && metres <= 2, advice)(text);
};

export const profile: Parser<Study['profiles'][number]> = (text) => {
  const [x0, y0, x1, y1, maxDepthKm] = numbers(text, [4, 5], 'Give LON,LAT,LON,LAT, then a depth for a section.');
  demand(maxDepthKm === undefined || maxDepthKm > 0, 'The depth must be above 0.');
  return { from: [x0, y0], to: [x1, y1], maxDepthKm };
};

export const extent: Parser<number[]> = (text) => numbers(text, [4], 'Give WEST,SOUTH,EAST,NORTH.');

export const pixel: Parser<{ pixelSize: number } | { pixelM: number }> = (text) => {
  const [, size, unit] = /^(.*?)\s*(k?m)?$/s.exec(text.toLowerCase())!;
  return unit ? { pixelM: positive(size) * (unit === 'km' ? 1e3 : 1) } : { pixelSize: positive(size) };
};

export const size: Parser<number[]> = (text) => {
  const advice = 'Give columns and rows: 4000x4000.';
  const counts = numbers(text.replace(/[x×]/i, ','), [2], advice);
  for (const count of counts) demand(Number.isInteger(count) && count > 0, advice);
  return counts;
};

export const fields: Parser<FieldSpec[]> = (text) =>
  splitList(text).map((name) => {
    const field = fieldNamed(name);
    demand(field !== undefined, `There is no field "${name}". Choose from ${fieldNames.join(', ')}.`);
    return field;
  });

/** GiB unless it says otherwise. */
export const bytes: Parser<number> = (text) => {
  const [, amount, prefix = 'g'] = /^(.*?)\s*(?:([mg])(?:i?b)?)?$/s.exec(text.toLowerCase())!;
  const value = (parseNumber(amount) ?? NaN) * (prefix === 'm' ? MIB : GIB);
  demand(value >= 32 * MIB && value < 256 * GIB, 'Give a size from 32M up, such as 2G or 500M.');
  return Math.round(value);
};

export const readOption: Parser<[string, string]> = (text) => {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  demand(key !== undefined, 'Give KEY=VALUE.');
  return [key.trim(), value];
};
