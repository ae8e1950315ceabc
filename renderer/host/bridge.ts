import type { Answer, Call } from '../../solver/service/protocol.ts';
import type { Command } from './commands.ts';
import type { ChooseOptions, WindowState } from './host.ts';

export type ShellEvent = Answer | { command: Command } | { open: string[] } | { saveBeforeClosing: true };

/** What Electron's preload script puts on the page as `window.slipfield`. */
export interface Bridge {
  /** Starts the flow of notices. */
  listen(listener: (notice: ShellEvent) => void): void;
  send(call: Call): void;
  chooseFiles(options: ChooseOptions): Promise<string[]>;
  takeFiles(files: readonly File[]): Promise<string[]>;
  chooseSavePath(suggestedName: string): Promise<string | undefined>;
  setState(state: WindowState): void;
  /** The answer to `saveBeforeClosing`. */
  reportSaved(saved: boolean): void;
}
