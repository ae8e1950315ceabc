/** A study with its inputs read and placed in one frame, ready to be solved. */
import type { Loads, Moduli } from '../amr/index.ts';
import type { Message } from '../base/message.ts';
import type { Frame } from '../earth/frame.ts';
import type { PlacedPatch } from '../earth/patch.ts';
import type { PlacedModel } from '../earth/place.ts';
import type { InputFile } from '../files/input-file.ts';
import type { GamraInput } from '../formats/gamra-input.ts';
import type { StudyOverview } from './overview.ts';
import { placePoints, readPointFile, type PlacedObservations, type PlacedPoints, type Receivers } from './stations.ts';
import type { Study } from './study.ts';

export interface PreparedStudy {
  study: Study;
  overview: StudyOverview<Message>;
  frame: Frame;
  moduli: Moduli;
  /** Of all the sources that are not disabled. */
  loads: Loads;
  /** Those of the sources that are made of fault patches, and all their patches in turn. */
  faults: PlacedModel[];
  patches: PlacedPatch[];
  /** The box, walls and mesh of a `.input` file. Without one the Earth is a half-space. */
  model?: GamraInput;
  points?: PlacedPoints;
  /** For each export that has its own points, by the path of their file. */
  exportPoints: Map<string, PlacedPoints>;
  receivers: Receivers[];
  observations: PlacedObservations[];
  /** The stamp of each input as it was read, by its path. */
  stamps: Map<string, string>;
}

/** The points of an export's file, or else the study's. The window can export at a file that the study does not hold. */
export async function pointsToExport(prepared: PreparedStudy, file?: InputFile): Promise<PlacedPoints | undefined> {
  if (!file) return prepared.points;
  const table = await readPointFile(file);
  const placed = prepared.exportPoints.get(table.file);
  // One file can be read with different options.
  return placed?.positions === table.positions ? placed : placePoints(table, prepared.frame);
}
