import { writeSync } from 'node:fs';
import { clamp } from '../base/extent.ts';

export interface ProgressBar {
  /** A log gets a line only when `stage` changes. */
  update(fraction: number, text: string, stage?: string): void;
  /** Takes the bar off the screen, so that a message can be printed. */
  clear(): void;
}

const BAR_CHARACTERS = 12;
const REDRAW_MS = 80;

/** The solver holds the event loop, so nothing here may wait for it. */
function print(text: string): void {
  try {
    writeSync(2, text);
  } catch {
    // A full or closed pipe is no reason to lose a solve.
  }
}

/** On standard error: one line that is redrawn in a terminal, and plain lines anywhere else. */
export function progressBar(): ProgressBar {
  const live = process.stderr.isTTY && process.env.TERM !== 'dumb';
  const started = performance.now();
  let [lastStage, drawnAt] = ['', -Infinity];
  return {
    update(fraction, text, stage = text) {
      const now = performance.now();
      if (stage === lastStage && (!live || now - drawnAt < REDRAW_MS)) return;
      [lastStage, drawnAt] = [stage, now];
      const filled = Math.round(clamp(fraction, 0, 1) * BAR_CHARACTERS);
      const percent = `${Math.floor(100 * fraction)}%`.padStart(4);
      const line = `[${'#'.repeat(filled).padEnd(BAR_CHARACTERS, '-')}] ${percent}  ${((now - started) / 1e3).toFixed(1)} s  ${text}`;
      print(live ? `\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K` : `${line}\n`);
    },
    clear() {
      if (live && lastStage) print('\r\x1b[K');
    },
  };
}
