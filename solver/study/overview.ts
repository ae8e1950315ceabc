/** What is known of a study before it is solved. All of it is plain data that can cross processes. */
import type { Vec3 } from '../base/vector.ts';
import type { Position, PrincipalStress } from '../earth/slip-model.ts';

/** Longitude and latitude in degrees, or east and north in km in a model with no place on Earth. */
export type Place = readonly [number, number];

/** West, south, east, north, in the units of a place. Longitudes run on past 180, so that east is always greater. */
export type Extent = readonly [number, number, number, number];

/** A box in the local frame, whose zero is at the study's origin. */
export interface Box {
  eastKm: readonly [number, number];
  northKm: readonly [number, number];
  depthKm: readonly [number, number];
}

export interface PatchOutline {
  /** Each is a place and a depth in km. Longitudes are within 180 degrees of the origin. */
  corners: Position[];
  /** The same as east, north and depth in the local frame. */
  cornersKm: Vec3[];
  /** From true north, or from the north axis of a model in local kilometres. */
  strikeDeg: number;
  dipDeg: number;
  rakeDeg: number;
  slipM: number;
  openingM: number;
}

export interface Size {
  potencyM3: number;
  /** From the medium's own rigidity at each patch. Mw is absent where nothing slips. */
  momentNm: number;
  mw?: number;
  /** The moment over the potency. */
  rigidityGPa?: number;
}

export interface SourceOverview<Text = string> extends Size {
  /** Its place in the study's sources. Disabled sources have no overview. */
  index: number;
  name: string;
  format: string;
  patches: PatchOutline[];
  maxSlipM: number;
  /** What the file says. */
  statedMw?: number;
  hasOwnMedium: boolean;
  /** The regional stress that a Coulomb file states. */
  regionalAxes?: PrincipalStress[];
  warnings: Text[];
}

export interface MediumOverview<Text = string> {
  name: string;
  /** Whether it is a file of its own, the layers in a slip file, or a uniform half-space. */
  from: 'file' | 'source' | 'uniform';
  /** The edge of a 3-D table. */
  outline?: Place[];
  /** The share of the potency, from 0 to 1, that lies within a 3-D table. */
  coverage?: number;
  warnings: Text[];
}

export interface TraceLayer<Text = string> {
  /** Its place in the study's traces. */
  index: number;
  name: string;
  lines: { name: string; points: Place[]; attributes: Record<string, string> }[];
  warnings: Text[];
}

/** Warnings are messages in the solver, and `Text` is a string once they have been worded for the window. */
export interface StudyOverview<Text = string> extends Size {
  /** The centre of the local frame. Absent when the model has no place on Earth. */
  origin?: { lon: number; lat: number };
  /** At the 30 GPa of the uniform half-space. */
  uniformMw?: number;
  sources: SourceOverview<Text>[];
  medium: MediumOverview<Text>;
  /** A map and a box that show the earthquake. Absent while there is no source. */
  extent?: Extent;
  box?: Box;
  /** Those of the sources and the medium, and all others. */
  warnings: Text[];
}
