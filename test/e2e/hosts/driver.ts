import type { Page } from '@playwright/test';
import type { Command } from '../../../renderer/host/commands.ts';

/** What a test does to bring up a dialog: a click, or a command. */
export type Trigger = () => Promise<unknown>;

/** All that differs between the two hosts. */
export interface Driver {
  page: Page;
  /** Where the page must be sent; Electron goes there by itself. */
  url?: string;
  /** As the menu or its shortcut would. */
  command(command: Command): Promise<void>;
  /** Answers the dialog for input files. */
  choose(paths: string[], trigger: Trigger): Promise<void>;
  /** Opens a study that lies directly in the test's folder. */
  openStudy(path: string): Promise<void>;
  /** Answers the dialog for saving a study, in the test's folder. */
  nameStudy(name: string, trigger: Trigger): Promise<void>;
  /** Gives the path of the file that an export makes, once it is whole. In a browser, several files come as a zip. */
  exported(trigger: Trigger): Promise<string>;
  solverPids(): Promise<number[]>;
  /** `crash` gives the app no chance to tidy up. */
  stop(how?: 'crash'): Promise<void>;
}

/** Software WebGL gives the same pixels on every machine. Compositing the page through it as well is far slower. */
export const SOFTWARE_GL = [
  '--use-gl=angle',
  '--use-angle=swiftshader-webgl',
  '--disable-gpu-compositing',
  '--enable-unsafe-swiftshader',
];
