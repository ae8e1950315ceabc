/** Small velocity models, written in the course of a test. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { moduliAt } from '../../solver/amr/index.ts';
import { AmbiguousInput } from '../../solver/base/input-error.ts';
import { placedCause, type Message } from '../../solver/base/message.ts';
import { UNPLACED_FRAME, type Frame } from '../../solver/earth/frame.ts';
import { moduliTable } from '../../solver/earth/medium-table.ts';
import type { Medium } from '../../solver/earth/medium.ts';
import { readMedium } from '../../solver/formats/media/read-medium.ts';
import { scratchFolder } from './cli.ts';
import assert from 'node:assert/strict';

const folder = scratchFolder();
let files = 0;

export function saved(content: string | Uint8Array, name = `file-${files++}.txt`) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export const csv = (titles: string, rows: unknown[][], separator = ',') =>
  `${titles && `${titles}\n`}${rows.map((row) => row.join(separator)).join('\n')}\n`;

export const read = (content: string | Uint8Array, options = {}, name?: string) =>
  readMedium([saved(content, name)], options);

export const range = (count: number, first = 0, step = 1) => Array.from({ length: count }, (_, n) => first + n * step);

/** Every combination, the first list varying slowest. */
export const product = (...lists: number[][]): number[][] =>
  lists.reduce<number[][]>((rows, list) => rows.flatMap((row) => list.map((value) => [...row, value])), [[]]);

/** λ and μ as the solver sees them, at a longitude and latitude, or at km east and north. */
export function probe(medium: Medium, frame: Frame = UNPLACED_FRAME) {
  const table = moduliTable(medium, frame);
  return (x: number, y: number, depthKm: number) => {
    const out = [0, 0];
    moduliAt(table, ...frame.toLocal(x, y), depthKm, out);
    return { lambda: out[0], mu: out[1] };
  };
}

export function near(actual: number | undefined, expected: number, tolerance = 1e-4) {
  assert.ok(Math.abs(actual! - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
}

/** The options that a reader asks for. */
export async function asked(reading: Promise<unknown>) {
  const error = await reading.then(
    () => assert.fail('nothing was asked'),
    (thrown) => thrown,
  );
  if (!(error instanceof AmbiguousInput)) throw error;
  return error.questions.map(({ option }) => option);
}

export const warns = ({ warnings }: { warnings: Message[] }, pattern: RegExp) =>
  assert.match(warnings.map(placedCause).join('\n'), pattern);

/** The same text as other programs and people save it. */
export function respellings(text: string): Record<string, string | Uint8Array> {
  const [titles, ...rows] = text.trimEnd().split('\n');
  return {
    'byte-order mark': `\uFEFF${text}`,
    'UTF-16': Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
    CRLF: text.replaceAll('\n', '\r\n'),
    'bare CR': text.replaceAll('\n', '\r'),
    'no last line end': text.trimEnd(),
    tabs: text.replaceAll(',', '\t'),
    blanks: text.replaceAll(',', '   '),
    'decimal commas': text.replaceAll(',', ';').replaceAll('.', ','),
    'upper case': text.toUpperCase(),
    quotes: text.replace(/[^,\n]+/g, '"$&"'),
    'closing commas': text.replaceAll('\n', ',\n'),
    'a title and blank rows': `Model of 2021, version 3\n\n${titles}\n${rows.join('\n,,\n')}\n\n`,
    'titles in a comment': `# ${text}`,
    'repeated titles': [titles, ...rows.slice(0, 3), titles, ...rows.slice(3)].join('\n'),
  };
}
