/** What can be asked of a solved study, and the answers. All of it is plain data that can cross processes. */
import type { FieldInfo, FieldSpec } from '../base/fields.ts';
import type { Vec3 } from '../base/vector.ts';
import type { Box, Extent, PatchOutline, Place } from './overview.ts';

/** One array and one description for each field asked for. NaN lies outside the solved box. */
export interface Samples<Values = Float32Array> {
  fields: FieldInfo[];
  values: Values[];
}

export interface PointsRequest {
  fields: FieldSpec[];
  /** Each is a place, and a depth in km that is 0 if absent. */
  points: readonly (readonly [number, number, number?])[];
}

/** Values at pixel centres, row by row from the north-west. */
export interface RasterRequest {
  fields: FieldSpec[];
  depthKm?: number;
  /** The outer edges. */
  extent: Extent;
  /** Space the rows evenly in Web Mercator instead of in latitude. */
  mercator?: boolean;
  width: number;
  height: number;
}

/** Values at nodes that include both ends: east fastest, then north, then depth. A size of 1 gives a plane. */
export interface BoxRequest extends Box {
  fields: FieldSpec[];
  size: Vec3;
}

export interface ProfileRequest {
  fields: FieldSpec[];
  from: Place;
  to: Place;
  /** Evenly spaced, with both ends. */
  count: number;
}

export interface ProfileSamples extends Samples {
  distanceKm: Float64Array;
  places: Place[];
  /** Horizontal displacement toward the end of the line, and toward its left. */
  alongM: Float32Array;
  acrossM: Float32Array;
}

/** Values at pixel centres, row by row from the surface at `from`. The size is columns, then rows. */
export interface SectionRequest {
  fields: FieldSpec[];
  from: Place;
  to: Place;
  maxDepthKm: number;
  size: readonly [number, number];
}

export interface SectionSamples extends Samples {
  lengthKm: number;
  /** Where slipping patches cut the section. Each end is a distance and a depth in km. */
  cuts: { from: [number, number]; to: [number, number]; slipM: number }[];
}

/** Patches without slip in a source file, or the patches of one receiver file, with the stress at their centres. */
export interface ReceiverSet {
  name: string;
  /** `number` is the patch's place in its file, from 1. */
  patches: (PatchOutline & { number: number; shearMPa: number; normalMPa: number; coulombMPa: number })[];
}

export interface MeshBoxKm extends Box {
  level: number;
  /** East, north, down. */
  cells: Vec3;
}
