import { InputError, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { mediumFromLayerTops } from '../../earth/layers.ts';
import { STIFFEST_GPA } from '../../earth/medium-sense.ts';
import { type Medium, uniformMedium } from '../../earth/medium.ts';
import type { Line } from '../text/decode.ts';
import { choiceOption, parseNumber } from '../text/numbers.ts';
import { headerNumber } from './header.ts';

/** The velocity structure in an .fsp header. A table that cannot be used costs a warning, since the slip is still good. */
export function fspMedium(header: Line[], file: string, options: ReadOptions, warnings: Message[]): Medium | undefined {
  const start = header.findIndex(({ text }) => /VELOCITY.DENSITY/i.test(text));
  if (start < 0) return undefined;
  const end = header.findIndex(({ text }, i) => i > start && /SOURCE MODEL PARAMETERS/i.test(text));
  const section = header.slice(start, end < 0 ? undefined : end);
  const rows = section.flatMap(({ number, text }) => {
    const words = text.split(/[\s%;]+/).filter(Boolean);
    const values = words.map((word) => parseNumber(word.replace(',', '.')) ?? NaN);
    return values.length && !Number.isNaN(values[0]) ? [{ line: number, values }] : [];
  });

  if (section.some(({ text }) => /shear modulus/i.test(text))) {
    // In units of 10¹⁰ Pa.
    const given = rows.find(({ values }) => values.length === 1)?.values[0] ?? NaN;
    const inGPa = given * 10 > STIFFEST_GPA && given <= STIFFEST_GPA;
    if (inGPa)
      warnings.push({
        cause: `The header's rigidity of ${given} × 10¹⁰ Pa is not that of rock. It is taken as ${given} GPa.`,
      });
    const muGPa = inGPa ? given : given * 10;
    return muGPa > 0 && muGPa <= STIFFEST_GPA ? uniformMedium(muGPa, muGPa, "the slip file's half-space") : undefined;
  }

  const layers = rows.filter(({ values }) => values.length >= 3);
  if (!layers.length) return undefined;
  const stated = headerNumber(section, 'layers') ?? layers.length;
  if (layers.length < stated) {
    warnings.push({
      cause: `The layer table has ${layers.length} of its ${stated} rows, so it is not offered as the medium.`,
    });
    return undefined;
  }
  const given = choiceOption(options, 'layers', ['tops', 'bottoms'], { file });
  const bottoms = given ? given === 'bottoms' : layers[0].values[0] > 0.1;
  const orUnknown = (value: number): number | undefined => (value > 0 && value < 99 ? value : undefined);
  const tops = layers.map(({ line, values: [depthKm, vp, vs, density] }, i) => ({
    depthKm: bottoms ? (layers[i - 1]?.values[0] ?? 0) : depthKm,
    vpKmS: orUnknown(vp),
    vsKmS: vs === 0 && orUnknown(vp) !== undefined && vp < 2 ? 0 : orUnknown(vs),
    densityGCm3: orUnknown(density),
    line,
  }));
  try {
    const medium = mediumFromLayerTops("the slip file's layers", tops, file);
    if (bottoms && !given && layers.length > 1)
      medium.warnings.push({
        cause: `The layer table starts at ${layers[0].values[0]} km, so its depths are read as the bottoms of the layers (option layers=tops to change that).`,
      });
    return medium;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push({ cause: `The layer table is not offered as the medium: ${error.reason}` });
    return undefined;
  }
}
