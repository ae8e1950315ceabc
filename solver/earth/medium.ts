import type { Message } from '../base/message.ts';

/** Horizontal layers: linear between rows, constant beyond them. A repeated depth is an interface. */
export interface LayeredMedium {
  kind: 'layers';
  name: string;
  /** The format of the file it was read from, if any. */
  format?: string;
  depthKm: number[];
  lambdaGPa: number[];
  muGPa: number[];
  /** Where a sampled profile ends. Absent when the last row is meant as a half-space. */
  bottomKm?: number;
  warnings: Message[];
}

/** A logically rectangular set of columns, which may be rotated, projected or unevenly spaced. */
export interface ColumnGrid {
  /** `local` positions are km east and north of the study's origin; `geographic` ones are longitude and latitude. */
  coordinates: 'geographic' | 'local';
  size: readonly [number, number];
  /** Column (i, j) is at j * size[0] + i. Longitudes run on without a jump, so they may pass 180. */
  x: Float64Array;
  y: Float64Array;
}

/** Columns that share their depths: linear between nodes, and that of the nearest covered point elsewhere. */
export interface GriddedMedium {
  kind: 'grid';
  name: string;
  format?: string;
  columns: ColumnGrid;
  /** Never decreasing. A repeated depth is an interface. */
  depthKm: Float64Array;
  /** Level k of column c is at c * depthKm.length + k. Every node holds rock. */
  lambdaGPa: Float32Array;
  muGPa: Float32Array;
  /** 1 where the file speaks for the node, 0 where the node was filled from the nearest covered one. */
  covered: Uint8Array;
  warnings: Message[];
}

export type Medium = LayeredMedium | GriddedMedium;

/** A half-space. The defaults are the medium called `uniform`. */
export function uniformMedium(lambdaGPa = 30, muGPa = 30, name = 'uniform'): LayeredMedium {
  return { kind: 'layers', name, depthKm: [0], lambdaGPa: [lambdaGPa], muGPa: [muGPa], warnings: [] };
}
