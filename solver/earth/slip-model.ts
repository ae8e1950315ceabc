import type { PrincipalStress } from '../base/field-settings.ts';
import type { Message } from '../base/message.ts';
import type { LonLat } from './crs.ts';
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
  anchor: 'centre' | 'top-centre' | 'top-start' | 'bottom-centre';
  lengthKm: number;
  widthKm: number;
  /** From true north at the patch, or from the north axis of a local model. The fault dips to the right. */
  strikeDeg: number;
  dipDeg: number;
}

export interface TrianglePatch extends Slip {
  shape: 'triangle';
  /** In any order. */
  vertices: readonly [Position, Position, Position];
  /**
   * The side to the right of this direction is the hanging wall, even where the triangle overhangs.
   * If absent it is the upper side, and a vertical triangle strikes between 0 and 180.
   */
  strikeHintDeg?: number;
}

export type Patch = RectanglePatch | TrianglePatch;

export interface SlipModel {
  format: string;
  name: string;
  coordinates: 'geographic' | 'local';
  /** Where a local model's zero lies, if the file or a read option says. */
  origin?: LonLat;
  /** The map grid that a local model's axes follow: a CRS definition, or `utm`. If absent, true north at the origin. */
  axesCrs?: string;
  /** Every row of the file, in order. Those without slip serve as receivers. */
  patches: Patch[];
  /** The file's own layers. */
  medium?: Medium;
  statedMomentNm?: number;
  statedMw?: number;
  /** A Coulomb file's own settings. */
  coulomb?: { friction?: number; depthKm?: number; regionalAxes?: PrincipalStress[] };
  warnings: Message[];
}
