/** `--trace`: the lines of a file of traces, made into sources by their options. */
import { basename } from 'node:path';
import { RADIANS } from '../base/angles.ts';
import { AmbiguousInput, InputError, type Question, type ReadOptions } from '../base/input-error.ts';
import { about } from '../base/message.ts';
import { frameAround } from '../earth/frame.ts';
import { sum } from '../earth/moment.ts';
import type { Trace } from '../earth/trace.ts';
import type { InputFile } from '../files/input-file.ts';
import { plainChoices } from '../formats/questions.ts';
import { quote } from '../formats/text/decode.ts';
import { choiceOption, numberOption } from '../formats/text/numbers.ts';
import { readTraces } from '../formats/traces/read-traces.ts';
import type { TraceSource } from '../study/study.ts';
import { forCommandLine, sayWarnings } from './wording.ts';

const SIDE_AZIMUTHS_DEG = { north: 0, east: 90, south: 180, west: 270 };
const SIDES = ['right', 'left', 'north', 'east', 'south', 'west'] as const;
const OPTIONS = ['name', 'number', 'dip', 'dip-side', 'top', 'bottom', 'rake', 'slip', 'mw', 'tapered'];
const READ_OPTIONS = [
  'crs',
  'decimal',
  'order',
  'columns',
  'encoding',
  'sheet',
  'no-data',
  'angle-unit',
  'longitudes',
  'latitudes',
];
const NAMES_SHOWN = 10;

function chosenLines(traces: Trace[], options: ReadOptions, file: string): Trace[] {
  const number = numberOption(options, 'number', { file });
  const wanted = options.name?.trim().toLowerCase();
  const chosen = traces.filter(
    ({ name }, i) => (number ?? i + 1) === i + 1 && (wanted ?? name.toLowerCase()) === name.toLowerCase(),
  );
  if (chosen.length && (traces.length === 1 || number !== undefined || wanted !== undefined)) return chosen;
  const names = [...new Set(traces.map(({ name }) => name))];
  const near = names.filter((name) => name.toLowerCase().includes(wanted ?? ''));
  const examples = (near.length ? near : names)
    .slice(0, NAMES_SHOWN)
    .map((name) => JSON.stringify(name))
    .join(', ');
  throw new InputError(
    `Choose among its ${traces.length} lines with --trace-option name=NAME or number=N. Names include ${examples}.`,
    { file },
  );
}

function missingAnswers(options: ReadOptions, dipDeg: number | undefined): Question[] {
  const choices = plainChoices(SIDES);
  const questions: (Question | false)[] = [
    { option: 'dip', prompt: 'What is the dip, in degrees?' },
    dipDeg !== undefined && dipDeg !== 90 && { option: 'dip-side', prompt: 'To which side does it dip?', choices },
    { option: 'bottom', prompt: 'How deep does it slip, in km?' },
    { option: 'rake', prompt: 'What is the rake, in degrees?' },
    options.mw === undefined && { option: 'slip', prompt: 'What is the mean slip, in m (or give mw)?' },
  ];
  return questions.filter((question) => question !== false).filter(({ option }) => options[option] === undefined);
}

function measure({ points }: Trace): { lengthKm: number; azimuthDeg: number } {
  const frame = frameAround(points);
  const line = points.map(([lon, lat]) => frame.toLocal(lon, lat));
  const [first, last] = [line[0], line[line.length - 1]];
  return {
    lengthKm: sum(line.slice(1).map(([x, y], i) => Math.hypot(x - line[i][0], y - line[i][1]))),
    azimuthDeg: Math.atan2(last[1] - first[1], last[0] - first[0]) / RADIANS,
  };
}

function dipSideOf(side: (typeof SIDES)[number], azimuthDeg: number, file: string): TraceSource['dipSide'] {
  if (side === 'right' || side === 'left') return side;
  const toRight = Math.sin((SIDE_AZIMUTHS_DEG[side] - azimuthDeg) * RADIANS);
  if (Math.abs(toRight) < 0.2) throw new InputError(`The line runs too nearly ${side} to dip that way.`, { file });
  return toRight > 0 ? 'right' : 'left';
}

export async function traceSources({ path: file, options = {} }: InputFile): Promise<TraceSource[]> {
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name) && !READ_OPTIONS.includes(name));
  if (unknown) throw new InputError(`A trace has no option ${quote(unknown)}. Choose from ${OPTIONS.join(', ')}, crs.`);
  const reading = Object.fromEntries(Object.entries(options).filter(([name]) => READ_OPTIONS.includes(name)));
  const { traces, warnings } = await readTraces(file, reading);
  sayWarnings(warnings.map((warning) => forCommandLine(about(basename(file), warning))));
  const lines = chosenLines(traces, options, file);
  const number = (name: string): number | undefined => numberOption(options, name, { file });
  const questions = missingAnswers(options, number('dip'));
  if (questions.length) throw new AmbiguousInput(questions, { file });
  const [slipM, mw] = [number('slip'), number('mw')];
  if (slipM !== undefined && slipM <= 0)
    throw new InputError('The slip must be above 0. The rake gives its sense.', { file });
  if (mw !== undefined && !(mw >= 0 && mw <= 10)) throw new InputError('The magnitude must be from 0 to 10.', { file });
  const measures = lines.map(measure);
  const totalKm = sum(measures.map(({ lengthKm }) => lengthKm));
  return lines.map(({ name, points }, i) => ({
    kind: 'trace',
    name: name || undefined,
    line: points.map(([lon, lat]) => [lon, lat]),
    dipDeg: number('dip')!,
    dipSide: dipSideOf(choiceOption(options, 'dip-side', SIDES, { file }) ?? 'right', measures[i].azimuthDeg, file),
    topKm: number('top') ?? 0,
    bottomKm: number('bottom')!,
    rakeDeg: number('rake')!,
    slipM,
    // Several lines share the moment by their lengths.
    mw: mw && mw + (2 / 3) * Math.log10(measures[i].lengthKm / totalKm),
    tapered: choiceOption(options, 'tapered', ['yes', 'no'], { file }) === 'yes',
  }));
}
