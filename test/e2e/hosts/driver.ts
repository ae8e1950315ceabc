import type { Page } from '@playwright/test';
import { keysOf, type Command } from '../../../renderer/host/commands.ts';

/** What a test does to bring up a dialog: a click, or a command. */
export type Trigger = () => Promise<unknown>;

/** The desktop app's own parts, around the page. */
export interface Frame {
  clickMenu(command: Command): Promise<void>;
  /** Closes a window that has unsaved work, and presses this button when asked. */
  close(answer: 'Save' | 'Don’t Save' | 'Cancel'): Promise<void>;
  cancelSaveDialog(trigger: Trigger): Promise<void>;
  isOpen(): Promise<boolean>;
}

/** All that differs between the hosts. */
export interface Driver {
  page: Page;
  /** Where the page must be sent; Electron goes there by itself. */
  url?: string;
  /** Absent in a browser. */
  frame?: Frame;
  beforeDrop?(paths: string[]): Promise<void>;
  /** Presses the command's shortcut. */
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

export async function pressShortcut(page: Page, command: Command) {
  const keys = keysOf(command);
  if (!keys) throw new Error(`There is no shortcut for "${command}". Use the window's own control.`);
  // A letter is named by its key, which gives a capital only with Shift, as a real keyboard does.
  await page.keyboard.press(keys.replace('CmdOrCtrl', 'ControlOrMeta').replace(/\+([A-Z])$/, '+Key$1'));
}

export const VIEWPORT = { width: 1280, height: 800 };

/** Software WebGL gives the same pixels on every machine. Compositing the page through it as well is far slower. */
export const SOFTWARE_GL = [
  '--use-gl=angle',
  '--use-angle=swiftshader-webgl',
  '--disable-gpu-compositing',
  '--enable-unsafe-swiftshader',
];
