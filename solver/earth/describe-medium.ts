import { rangeOf, type Extent, type Interval } from '../base/extent.ts';
import type { Message } from '../base/message.ts';
import { rounded } from '../base/number-text.ts';
import type { ColumnGrid, Medium } from './medium.ts';

/** What `inspect` and the window say of a medium. Plain data. */
export interface MediumDescription {
  kind: 'medium';
  format?: string;
  name: string;
  structure: 'uniform' | 'layers' | 'slice' | 'section' | 'volume';
  /** Columns along the two horizontal axes, then levels. */
  nodes: [number, number, number];
  depthKm: Interval;
  lambdaGPa: Interval;
  muGPa: Interval;
  poissonRatio: Interval;
  /** The rest are for a grid. Positions are longitude and latitude, or km east and north if `local`. */
  coordinates?: ColumnGrid['coordinates'];
  extent?: Extent;
  /** A closed ring. */
  outline?: [number, number][];
  /** The share of the nodes that have data of their own. */
  coveredFraction?: number;
  warnings: Message[];
}

export function describeMedium(medium: Medium): MediumDescription {
  const { name, format, depthKm, lambdaGPa, muGPa, warnings } = medium;
  const spanOf = (valueAt: (node: number) => number): Interval => {
    const [least, most] = rangeOf(muGPa, (_, node) => valueAt(node));
    return [rounded(least, 5), rounded(most, 5)];
  };
  const common = {
    kind: 'medium' as const,
    format,
    name,
    depthKm: [depthKm[0], (medium.kind === 'layers' && medium.bottomKm) || depthKm[depthKm.length - 1]] as Interval,
    lambdaGPa: spanOf((n) => lambdaGPa[n]),
    muGPa: spanOf((n) => muGPa[n]),
    poissonRatio: spanOf((n) => lambdaGPa[n] / (2 * (lambdaGPa[n] + muGPa[n]))),
    warnings,
  };
  if (medium.kind === 'layers')
    return { ...common, structure: depthKm.length > 1 ? 'layers' : 'uniform', nodes: [1, 1, depthKm.length] };

  const { coordinates, size, x, y } = medium.columns;
  const [[west, east], [south, north]] = [x, y].map((values) => rangeOf(values));
  return {
    ...common,
    structure: depthKm.length === 1 ? 'slice' : size[1] === 1 ? 'section' : 'volume',
    nodes: [size[0], size[1], depthKm.length],
    coordinates,
    extent: [west, south, east, north],
    outline: outlineOf(medium.columns),
    coveredFraction: medium.covered.reduce((sum, flag) => sum + flag, 0) / medium.covered.length,
  };
}

/** The edge of a grid as a closed ring, with at most 32 steps a side. */
export function outlineOf({ size: [ni, nj], x, y }: ColumnGrid): [number, number][] {
  const side = (from: number, stride: number, count: number): number[] => {
    const steps = Math.min(count - 1, 32);
    return Array.from({ length: steps }, (_, step) => from + stride * Math.round((step * (count - 1)) / steps));
  };
  const ring = [
    ...side(0, 1, ni),
    ...side(ni - 1, ni, nj),
    ...side(ni * nj - 1, -1, ni),
    ...side(ni * (nj - 1), -ni, nj),
    0,
  ];
  return ring.map((c) => [x[c], y[c]]);
}
