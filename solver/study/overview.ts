/** What is known of a study before it is solved. All of it is plain data that can cross processes. */
import type { Box, Extent, Place } from '../base/extent.ts';
import type { SourceOverview, SourceSize } from '../sources/overview.ts';

export interface MediumOverview<Text = string> {
  name: string;
  /** Whether it is a file of its own, the layers in a slip file, or a uniform half-space. */
  from: 'file' | 'source' | 'uniform';
  /** The edge of a 3-D table. */
  outline?: Place[];
  /** The share of the potency, from 0 to 1, that lies within a 3-D table. */
  coverage?: number;
  /** With backgrounds: each medium from the top down, and the share that falls to it. */
  parts?: { name: string; coverage?: number }[];
  warnings: Text[];
}

/** Warnings are messages in the solver, and `Text` is a string once they have been worded for the window. */
export interface StudyOverview<Text = string> extends SourceSize {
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
