/** Measured offsets. All of it is plain data that can cross processes. */
import type { Message } from '../base/message.ts';

/** East, north and up. */
export type Enu = readonly [number, number, number];

interface Observation {
  /** The site's name, or empty. */
  name: string;
  lon: number;
  lat: number;
  /** In the file; absent for a pixel. */
  line?: number;
  /** What is doubtful about the row. */
  suspect?: string;
  /** Whether the row counts in the misfit. A row that does not is still shown and exported. */
  used: boolean;
}

export interface GnssOffset extends Observation {
  /** NaN for a component that was not measured. */
  offsetM: Enu;
  /** One standard deviation; NaN where none is given. */
  sigmaM: Enu;
  /** Between the east and north errors. */
  correlation: number;
}

export interface LineOfSightOffset extends Observation {
  /** Positive toward the satellite: the displacement dotted with `look`. */
  losM: number;
  sigmaM: number;
  /** The unit vector from the ground to the satellite. */
  look: Enu;
}

interface ObservationSet<Kind, Row> {
  kind: Kind;
  name: string;
  format: string;
  rows: Row[];
  warnings: Message[];
}

type GnssObservations = ObservationSet<'gnss', GnssOffset>;
export type LineOfSightObservations = ObservationSet<'los', LineOfSightOffset>;
export type Observations = GnssObservations | LineOfSightObservations;
