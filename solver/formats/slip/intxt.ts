/** The .intxt and .inzero inputs of Elastic_stresses_py: a keyword and its numbers on each line. */
import { InputError } from '../../base/input-error.ts';
import { nameSome } from '../../base/message.ts';
import { uniformMedium } from '../../earth/medium.ts';
import { DEFAULT_RIGIDITY_GPA } from '../../earth/moment.ts';
import type { RectanglePatch } from '../../earth/slip-model.ts';
import { isBlank, isComment } from '../text/cells.ts';
import { quote, type TextFile } from '../text/decode.ts';
import { requireNumber } from '../text/numbers.ts';
import { checked, type SlipContent } from './checks.ts';

export const INTXT_MARK = /^[\s"]*(?:Source_(?:Patch|WC|FM|MT|Mogi)|Receiver):/i;
const GEOMETRY = ['strike', 'rake', 'dip', 'length', 'width', 'longitude', 'latitude', 'depth'];

export function parseIntxt({ file, lines }: TextFile): SlipContent {
  const content: SlipContent = { coordinates: 'geographic', patches: [], coulomb: {}, warnings: [] };
  const unused = new Map<string, number[]>();
  for (const { number: line, text } of lines.filter((each) => !isBlank(each.text) && !isComment(each.text))) {
    const [keyword, ...words] = text
      .split('#')[0]
      .split(/[\s:;"]+|,(?=\s|$)/)
      .filter(Boolean);
    const numbers = (names: string[]): number[] =>
      names.map((name, i) => requireNumber(words[i]?.replace(',', '.'), `the ${name}`, { file, line }));
    if (/^(?:Source_Patch|Receiver)$/i.test(keyword)) {
      const names = /^Receiver/i.test(keyword)
        ? GEOMETRY
        : [...GEOMETRY, 'slip', ...(words.length > 9 ? ['opening'] : [])];
      if (words.length > names.length)
        throw new InputError(`The row has ${words.length} values, not ${names.length}.`, { file, line });
      const [strikeDeg, rakeDeg, dipDeg, lengthKm, widthKm, lon, lat, depthKm, slipM = 0, openingM = 0] =
        numbers(names);
      const geometry = {
        position: [lon, lat, depthKm],
        anchor: 'top-start',
        lengthKm,
        widthKm,
        strikeDeg,
        dipDeg,
      } as const;
      const patch: RectanglePatch = { shape: 'rectangle', ...geometry, slipM, rakeDeg, openingM };
      content.patches.push(checked(patch, 'geographic', { file, line }));
    } else if (/^General$/i.test(keyword)) {
      const [poisson, friction] = numbers(['Poisson’s ratio', 'friction']);
      if (!(poisson >= 0 && poisson < 0.5))
        throw new InputError(`A Poisson’s ratio of ${poisson} is not that of rock.`, { file, line });
      // The rigidity is in the program's other input.
      const lambdaGPa = (2 * DEFAULT_RIGIDITY_GPA * poisson) / (1 - 2 * poisson);
      content.medium = uniformMedium(
        lambdaGPa,
        DEFAULT_RIGIDITY_GPA,
        `the file's Poisson’s ratio at ${DEFAULT_RIGIDITY_GPA} GPa`,
      );
      content.coulomb = { friction };
    } else if (/^Source_/i.test(keyword)) {
      throw new InputError(`${quote(keyword)} gives no fault plane with slip. Only Source_Patch rows can be solved.`, {
        file,
        line,
      });
    } else if (unused.has(keyword)) unused.get(keyword)!.push(line);
    else unused.set(keyword, [line]);
  }
  for (const [keyword, at] of [...unused].slice(0, 5))
    content.warnings.push({ cause: `${nameSome(`${quote(keyword)} row`, at)} not used.` });
  return content;
}
