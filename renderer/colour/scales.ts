import { convertLchToLab, convertOklabToRgb, parseHex, parseRgbLegacy } from 'culori/fn';
import { interpolateRainbow, interpolateViridis } from 'd3-scale-chromatic';
import { clamp } from '../../solver/base/extent.ts';

/**
 * `diverging` is for signed fields and `magnitude` for sizes: in both, zero is close to the page's own colour, so they
 * have a light and a dark form. `sequential` is for slip and properties of the medium, `cyclic` for fringes.
 */
export type Palette = 'diverging' | 'magnitude' | 'sequential' | 'cyclic';

export interface ColourScale {
  palette: Palette;
  dark: boolean;
  min: number;
  max: number;
}

/** Red, green and blue from 0 to 255. */
export type Rgb = [number, number, number];

/** Odd, so that zero has a colour of its own. */
const STEPS = 255;

const toRgb = ({ r, g, b }: { r: number; g: number; b: number }): Rgb =>
  [r, g, b].map((part) => Math.round(255 * clamp(part, 0, 1))) as Rgb;

/** From Oklab lightness, chroma and hue, in which equal steps look equal. */
const fromOklch = (l: number, c: number, h: number): Rgb => toRgb(convertOklabToRgb(convertLchToLab({ l, c, h })));

/** Blue to red, with lightness linear in the distance from the middle and the same on both sides. */
function diverging(t: number, dark: boolean): Rgb {
  const size = Math.abs(2 * t - 1);
  const lightness = dark ? 0.24 + 0.58 * size : 0.975 - 0.575 * size;
  const chroma = 0.145 * Math.sin(size * (dark ? 2.4 : 2.05));
  const turnDeg = 20 * (dark ? size : 1 - size);
  return fromOklch(lightness, chroma, t < 0.5 ? 258 - turnDeg : 24 + turnDeg);
}

/** From neutral through amber and red to violet, or the other way in the dark, with lightness linear in the value. */
function magnitude(t: number, dark: boolean): Rgb {
  const chroma = 0.16 * Math.sin(t ** 0.75 * (dark ? 2.45 : 2.3));
  return dark ? fromOklch(0.24 + 0.68 * t, chroma, -70 + 165 * t) : fromOklch(0.975 - 0.645 * t, chroma, 95 - 150 * t);
}

export const parseColour = (css: string): Rgb => toRgb((parseHex(css) ?? parseRgbLegacy(css))!);

const RAMPS: Record<Palette, (t: number, dark: boolean) => Rgb> = {
  diverging,
  magnitude,
  sequential: (t) => parseColour(interpolateViridis(t)),
  cyclic: (t) => parseColour(interpolateRainbow(t)),
};

const tables = new Map<string, Rgb[]>();

/** The palette's colours at equal steps from `min` to `max`. */
export function colourTable({ palette, dark }: Pick<ColourScale, 'palette' | 'dark'>): Rgb[] {
  const key = `${palette} ${dark}`;
  const table = tables.get(key) ?? Array.from({ length: STEPS }, (_, i) => RAMPS[palette](i / (STEPS - 1), dark));
  tables.set(key, table);
  return table;
}

/** Values beyond the range take the colour of its end. In a diverging scale, zero stays at the palette's middle. */
function stepOf({ palette, min, max }: ColourScale, value: number): number {
  const held = clamp(value, min, max);
  const t = palette === 'diverging' ? 0.5 + held / (2 * Math.max(-min, max)) : (held - min) / (max - min);
  return Math.round((t || 0) * (STEPS - 1));
}

export const colourOf = (scale: ColourScale, value: number): Rgb => colourTable(scale)[stepOf(scale, value)];

export const cssColour = (scale: ColourScale, value: number): string => `rgb(${colourOf(scale, value).join(',')})`;

/** Pixels for an `ImageData`, clear where a value is NaN. */
export function paint(scale: ColourScale, values: ArrayLike<number>): Uint8ClampedArray<ArrayBuffer> {
  const table = colourTable(scale);
  const pixels = new Uint8ClampedArray(4 * values.length);
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    const colour = table[stepOf(scale, values[i])];
    pixels[4 * i] = colour[0];
    pixels[4 * i + 1] = colour[1];
    pixels[4 * i + 2] = colour[2];
    pixels[4 * i + 3] = 255;
  }
  return pixels;
}
