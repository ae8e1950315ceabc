import type { Extent } from '../base/extent.ts';
import { rounded } from '../base/number-text.ts';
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

/** The rows of an inspection, less those that have no value. */
export const factsOf = (values: Record<string, string | false | undefined>): LabelledValue[] =>
  Object.entries(values).flatMap(([label, value]) => (value ? [{ label, value }] : []));

export const figure = (value: number): string => String(rounded(value, 3));

export function span([least, most]: readonly number[], unit = ''): string {
  const [from, to] = [figure(least), figure(most)];
  return `${from === to ? from : `${from} to ${to}`} ${unit}`.trim();
}

export function describeExtent([west, south, east, north]: Extent, placed: boolean): string {
  return placed
    ? `longitude ${west.toFixed(3)} to ${east.toFixed(3)}, latitude ${south.toFixed(3)} to ${north.toFixed(3)}`
    : `${span([west, east], 'km')} east, ${span([south, north], 'km')} north`;
}
