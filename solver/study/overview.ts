/** What is known of a study before it is solved. All of it is plain data that can cross processes. */
import type { PatchOutline, Size, SourceOverview } from '../sources/overview.ts';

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

export type { PatchOutline, Size };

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
  /** All of the study's warnings, including those of its sources and its medium. */
  warnings: Text[];
}
