import type { Medium } from './medium.ts';

/** Longitude and latitude in degrees, or east and north in km in a local model; then depth in km, positive down. */
export type Position = readonly [number, number, number];

/** The motion of the hanging wall. Rake 0 is left-lateral and 90 is reverse. */
export interface Slip {
  slipM: number;
  rakeDeg: number;
  openingM: number;
}

export interface RectanglePatch extends Slip {
  shape: 'rectangle';
  /** The point the file gives, and where on the rectangle it lies. `top-start` is the start of the strike. */
  position: Position;
  anchor: 'centre' | 'top-centre' | 'top-start';
  lengthKm: number;
  widthKm: number;
  /** From true north at the patch. The fault dips to the right. */
  strikeDeg: number;
  dipDeg: number;
}

export interface TrianglePatch extends Slip {
  shape: 'triangle';
  /** In any order. */
  vertices: readonly [Position, Position, Position];
}

export type Patch = RectanglePatch | TrianglePatch;

export interface SlipModel {
  format: string;
  name: string;
  coordinates: 'geographic' | 'local';
  /** Every row of the file, in order. Those without slip serve as receivers. */
  patches: Patch[];
  /** The file's own layers. */
  medium?: Medium;
  statedMomentNm?: number;
  statedMw?: number;
  warnings: string[];
}
