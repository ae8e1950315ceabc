/** What a file of offsets rarely says, or says wrongly: its unit, its sign and where the satellite was. */
import { lookVector } from '../../base/field-settings.ts';
import { AmbiguousInput, InputError, type Question, type ReadOptions } from '../../base/input-error.ts';
import { metresPer } from '../../base/units.ts';
import type { Enu } from '../../earth/observations.ts';
import { choicesOf, SLIP_UNITS } from '../questions.ts';
import { quote } from '../text/decode.ts';
import { choiceOption, numberOption, parseNumber } from '../text/numbers.ts';

export interface FileClaims {
  file: string;
  lineOfSight: boolean;
  /** What the file itself says. */
  unit?: string;
  wavelengthM?: number;
  hasLook?: boolean;
  /** The reader's own, asked together with these. */
  questions?: Question[];
}

export interface Conventions {
  metresPerUnit: number;
  /** 1 if the file is positive toward the satellite, and −1 if away. */
  sign: number;
  /** From the option, for every row. */
  look?: Enu;
}

const isRadians = (unit: string | undefined): boolean => /^rad(?:ians?)?$/i.test(unit?.trim() ?? '');

export function conventionsOf(needs: FileClaims, options: ReadOptions): Conventions {
  const { file, lineOfSight } = needs;
  const questions = [...(needs.questions ?? [])];
  const units = lineOfSight ? ['m', 'cm', 'mm', 'rad'] : ['m', 'cm', 'mm'];
  const unit = choiceOption(options, 'unit', units, { file }) ?? needs.unit;
  let metresPerUnit = metresPer(unit);
  if (lineOfSight && isRadians(unit)) {
    const wavelengthM = numberOption(options, 'wavelength', { file }) ?? needs.wavelengthM;
    if (wavelengthM === undefined)
      questions.push({
        option: 'wavelength',
        prompt: 'What is the radar’s wavelength in metres? Sentinel-1’s is 0.05547.',
      });
    else if (!(wavelengthM > 0.005 && wavelengthM < 1))
      throw new InputError(`A wavelength of ${wavelengthM} is not that of a radar. Give it in metres.`, { file });
    else metresPerUnit = wavelengthM / (4 * Math.PI);
  } else if (!metresPerUnit) {
    const labels = { ...SLIP_UNITS, rad: 'Radians of unwrapped phase' };
    const choices = choicesOf(labels).filter(({ value }) => units.includes(value));
    questions.push({ option: 'unit', prompt: 'What is the unit of the offsets?', choices });
  }

  const positive = lineOfSight && choiceOption(options, 'positive', ['toward', 'away'], { file });
  if (lineOfSight && !positive)
    questions.push({
      option: 'positive',
      prompt: 'Which way is a positive value? Published headers can be wrong about this.',
      choices: choicesOf({ toward: 'Toward the satellite', away: 'Away from it: an increase of range' }),
    });
  if (lineOfSight && !needs.hasLook && options.look === undefined)
    questions.push({
      option: 'look',
      prompt: 'Where is the satellite? Give its HEADING,INCIDENCE in degrees, or the EAST,NORTH,UP of a vector to it.',
    });
  if (questions.length || !metresPerUnit) throw new AmbiguousInput(questions, { file });
  const look = lineOfSight && options.look !== undefined ? parseLook(options.look, file) : undefined;
  return { metresPerUnit, sign: positive === 'away' ? -1 : 1, look };
}

function parseLook(text: string, file: string): Enu {
  const words = text
    .trim()
    .toLowerCase()
    .split(/[\s,]+/);
  const side = words.at(-1) === 'left' ? 'left' : 'right';
  const numbers = words.filter((word) => word !== side).map((word) => parseNumber(word) ?? NaN);
  const [a, b, c] = numbers;
  if (numbers.length === 2 && Number.isFinite(a) && b >= 0 && b <= 90)
    return lookVector({ headingDeg: a, incidenceDeg: b, side });
  if (numbers.length === 3 && c >= 0 && Math.hypot(a, b, c) > 0) return lookVector({ east: a, north: b, up: c });
  throw new InputError(
    `The option look is ${quote(text)}. Give HEADING,INCIDENCE, with the incidence from 0 to 90, or EAST,NORTH,UP, with UP not negative.`,
    { file },
  );
}
