/** What a kind of source must provide. */
import type { z } from 'zod';
import type { Loads, Moduli } from '../amr/index.ts';
import type { Message } from '../base/message.ts';
import type { LonLat } from '../earth/crs.ts';
import type { Frame } from '../earth/frame.ts';
import type { PlacedModel } from '../earth/place.ts';
import type { SlipModel } from '../earth/slip-model.ts';
import type { InputFile } from '../files/input-file.ts';
import type { SourceOverview } from './overview.ts';
import type * as schemaParts from './schema-parts.ts';

export type SchemaParts = typeof schemaParts;

export interface SourceKind<Stored> {
  /** Its entry in a study file. It is handed zod, so that a run which opens no study need not load that. */
  schema(parts: SchemaParts): z.ZodType<Stored>;
  /** What to call one that the user has not named. */
  label(source: Stored): string;
  /** The source's own objects, so that they can be relocated. Keep one under the key `file`, as provenance expects. */
  files(source: Stored): InputFile[];
  /** `origin` is where the study puts the zero of local kilometres. */
  read(source: Stored, origin: LonLat | undefined): Promise<UnplacedSource>;
}

/** A source that has been read. It is placed only once all have been, because the frame depends on them all. */
export interface UnplacedSource {
  /** If it is made of fault patches. These choose the frame, and may bring a medium. */
  slipModel?: SlipModel;
  place(frame: Frame, moduli: Moduli): PlacedSource;
}

export interface PlacedSource {
  loads: Partial<Loads>;
  overview: Omit<SourceOverview<Message>, 'index'>;
  /** If it is made of fault patches. These can be receivers, and columns of a Green's matrix. */
  faults?: PlacedModel;
}

/** Infers the type of the stored source from the schema, and checks the rest against it. */
export const sourceKind = <Stored>(kind: SourceKind<Stored>): SourceKind<Stored> => kind;
