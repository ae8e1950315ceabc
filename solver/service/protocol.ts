/** The messages between the window and the service. The window imports only types from here. */
import type { z } from 'zod';
import type { SolveProgress } from '../amr/index.ts';
import type { Summary } from '../export/summary.ts';
import type { Failure } from '../failure.ts';
import type { Inspection } from '../inspect/inspection.ts';
import type { ExpectedError } from '../results/expected-error.ts';
import type { ObservationComparison } from '../results/observed.ts';
import type { ProfileSamples, SectionSamples } from '../results/profiles.ts';
import type { ReceiverSet } from '../results/receivers.ts';
import type { MeshBoxKm, Samples } from '../results/sample-fields.ts';
import type { TraceLayer } from '../results/trace-layers.ts';
import type { InputProblem } from '../study/inputs.ts';
import type { Needs } from '../study/needs-solve.ts';
import type { StudyOverview } from '../study/overview.ts';
import type { Study } from '../study/study.ts';
import type { requestSchemas } from './requests.ts';

export type RequestName = keyof typeof requestSchemas;
export type Params<Name extends RequestName> = z.output<(typeof requestSchemas)[Name]>;

export type { Failure, InputProblem, Inspection };

export interface OpenedStudy {
  study: Study;
  /** Where Save writes. Absent when the study has no file of the user's yet. */
  path?: string;
  problems: InputProblem[];
}

export interface RecentStudy {
  path: string;
  name: string;
  openedAt: string;
}

export interface Recovery {
  id: string;
  name: string;
  savedAt: string;
}

/** What the sampling requests are answered from. */
export interface SolveResult {
  /** Grows whenever the answers change. */
  id: number;
  /** False for the coarser meshes that are shown while a solve runs. */
  final: boolean;
  hasUniform: boolean;
  overview: StudyOverview;
  summary: Summary;
}

export interface Replies {
  example: OpenedStudy;
  recentStudies: RecentStudy[];
  openStudy: OpenedStudy;
  /** With its checksums filled in. */
  saveStudy: Study;
  checkInputs: InputProblem[];
  relocateInput: Omit<OpenedStudy, 'path'>;
  autosave: void;
  recoveries: Recovery[];
  recover: OpenedStudy;
  discardRecovery: void;
  inspect: Inspection;
  prepare: StudyOverview;
  traces: TraceLayer[];
  mediumRaster: Samples;
  queryPoints: void;
  solve: SolveResult;
  followSolve: SolveResult;
  addUniform: SolveResult;
  cancel: void;
  updateResult: { needs: Needs };
  discardResult: void;
  greens: { warnings: string[] };
  points: Samples<Float64Array>;
  raster: Samples;
  box: Samples;
  profile: ProfileSamples;
  section: SectionSamples;
  receivers: ReceiverSet[];
  observations: ObservationComparison[];
  expectedError: ExpectedError;
  mesh: MeshBoxKm[];
  export: void;
  writeFile: void;
}

export interface Events {
  /** Of `solve` and `addUniform`. The estimated error is in m, and its distance from the faults in km. */
  progress: SolveProgress;
  /**
   * The result changed: after each mesh, at the end, and after `updateResult`. A solve that is cancelled or fails
   * brings back the last finished result, or none.
   */
  result: SolveResult | undefined;
  /** Of `export` and `greens`. */
  task: { name: 'export' | 'greens'; fraction: number; secondsLeft?: number };
  /** Something went wrong outside any request, such as the death of the process that held the result. */
  problem: { message: string };
}

export type Call = { id: number; name: string; params: unknown } | { abort: number };

export type Answer =
  | { id: number; reply: unknown }
  | { id: number; failure: Failure }
  | { [Name in keyof Events]: { event: Name; data: Events[Name] } }[keyof Events];
