import type { Study } from '../study/study.ts';
import type { Access } from './access.ts';
import type { Params, Replies, RequestName } from './protocol.ts';
import type { Launch } from './worker-process.ts';

/** What a host gives the service. All of its windows share one. */
export interface Platform {
  launch: Launch;
  access: Access;
  /** For recent studies, unsaved work and the example. */
  stateFolder: string;
  /** The ids of the windows that are open and connected. */
  windows: Set<string>;
  /** Where the files that a browser sends are kept, and what makes a study among them fit to be used here. */
  uploads?: { folder: string; confine(path: string, study: Study): Promise<Study> };
  /** Called as a long computation starts. Gives what to call at its end. */
  keepAwake?(): () => void;
  studyUsed?(path: string): void;
}

export type Handlers<Names extends RequestName = RequestName> = {
  [Name in Names]: (params: Params<Name>, signal: AbortSignal) => Replies[Name] | Promise<Replies[Name]>;
};
