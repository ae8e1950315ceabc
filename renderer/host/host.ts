/** All that the window knows of the world outside it. Electron and the browser host both give this. */
import type { Events, Failure, Params, Replies, RequestName } from '../../solver/service/protocol.ts';
import type { Command } from './commands.ts';

/** Every request fails with one of these. */
export class ServiceError extends Error {
  readonly kind: Failure['kind'];
  readonly questions: Failure['questions'];
  readonly setting: Failure['setting'];

  constructor({ kind, message, questions, setting }: Failure) {
    super(message);
    this.name = 'ServiceError';
    this.kind = kind;
    this.questions = questions;
    this.setting = setting;
  }
}

export const isCancelled = (error: unknown): boolean => error instanceof ServiceError && error.kind === 'cancelled';

export interface HostEvents extends Events {
  /** From a native menu or a shortcut. */
  command: Command;
  /** Paths from outside the window: a double click in the file manager, or the command line. */
  open: string[];
  /** The user has closed the window and chosen Save. It closes only if this function is told that all is saved. */
  saveBeforeClosing: (saved: boolean) => void;
  /** The browser host reconnects by itself, and keeps the result and a running solve meanwhile. */
  connection: { connected: boolean };
}

export interface ChooseOptions {
  title: string;
  /** Studies only, or any file: formats are told by content. */
  kind: 'study' | 'input';
  multiple?: boolean;
}

export interface WindowState {
  title: string;
  /** Whether closing should ask first. */
  unsaved: boolean;
  path?: string;
  theme?: 'system' | 'light' | 'dark';
}

export interface Host {
  readonly kind: 'electron' | 'browser';
  /** An abort fails the request as `cancelled` at once, and spares the service the work if it has not begun. */
  request<Name extends RequestName>(name: Name, params: Params<Name>, signal?: AbortSignal): Promise<Replies[Name]>;
  /** Gives the function that stops listening. */
  on<Name extends keyof HostEvents>(name: Name, listener: (data: HostEvents[Name]) => void): () => void;
  /** Paths that the service may read, or none if the user cancels. Sidecars such as .dbf and .prj are left out. */
  chooseFiles(options: ChooseOptions): Promise<string[]>;
  /** The same for dropped files. */
  takeFiles(files: readonly File[]): Promise<string[]>;
  /** A path for `saveStudy`. */
  chooseStudyPath(suggestedName: string): Promise<string | undefined>;
  /**
   * Has `write` fill a path, by `export`, `writeFile`, `queryPoints` or `greens`: after a dialog in Electron, before a
   * download in a browser. Gives the file's name, or nothing if the user cancels.
   */
  saveFile(suggestedName: string, write: (path: string) => Promise<unknown>): Promise<string | undefined>;
  setState(state: WindowState): void;
}
