import type { FileKind } from '../formats/detect.ts';

export interface LabelledValue {
  label: string;
  value: string;
}

/** What is said of any file. Each kind adds its own figures. All of it is plain data. */
export interface Inspection<Text = string> {
  kind: FileKind;
  /** A short fixed word, such as `fsp`. */
  format: string;
  /** The format, for people. */
  title: string;
  name: string;
  facts: LabelledValue[];
  warnings: Text[];
}

/** West, south, east, north. East may pass 180. */
export type Bounds = [number, number, number, number];

/** The rows of an inspection, less those that have no value. */
export const factsOf = (values: Record<string, string | false | undefined>): LabelledValue[] =>
  Object.entries(values).flatMap(([label, value]) => (value ? [{ label, value }] : []));

export const figure = (value: number, digits = 3): string => String(Number(value.toPrecision(digits)));
export const count = (value: number): string => value.toLocaleString('en');

export function span([least, most]: readonly number[], unit = ''): string {
  const [from, to] = [figure(least), figure(most)];
  return `${from === to ? from : `${from} to ${to}`} ${unit}`.trim();
}

export function limitsOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

export function boundsOf(points: readonly (readonly number[])[]): Bounds {
  const [[west, east], [south, north]] = [0, 1].map((axis) => limitsOf(points.map((point) => point[axis])));
  return [west, south, east, north];
}

export function describeBounds([west, south, east, north]: Bounds, placed: boolean): string {
  return placed
    ? `longitude ${west.toFixed(3)} to ${east.toFixed(3)}, latitude ${south.toFixed(3)} to ${north.toFixed(3)}`
    : `${span([west, east], 'km')} east, ${span([south, north], 'km')} north`;
}
