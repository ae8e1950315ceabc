/** Reads a source's rows into samples, settling what its coordinates mean or asking. */
import { wrapLongitude } from '../../base/angles.ts';
import { rangeOf } from '../../base/extent.ts';
import { AmbiguousInput, InputError, type Question, type ReadOptions } from '../../base/input-error.ts';
import { resolveCrs, type Crs } from '../../earth/crs.ts';
import { EARTH_RADIUS_KM } from '../../earth/frame.ts';
import { pairAmong } from '../text/column-roles.ts';
import { noDataOption } from '../text/no-data.ts';
import { choiceOption } from '../text/numbers.ts';
import { HORIZONTAL_PAIRS, LAYER_VERTICALS, POINT_VERTICALS, type Role, type RowSource } from './fields.ts';
import { propertiesOf, statedScale, type PropertyKind } from './properties.ts';
import type { MediumSamples } from './samples.ts';

/** What the samples' numbers are, once collected. */
export interface Meaning {
  /** Degrees, km from the origin, or a projection's own units. `none` is a 1-D model. */
  plane: 'none' | 'geographic' | 'local' | Crs;
  /** In km. An elevation has been turned into a depth. */
  vertical: 'depth' | (typeof LAYER_VERTICALS)[number];
  properties: PropertyKind;
}

const VERTICAL_LABELS = {
  depth: 'Depth, positive down',
  elevation: 'Elevation above sea level, positive up',
  offset: 'Height above the ground, negative below it',
};

const verticalQuestion = (prompt: string, choices: readonly (keyof typeof VERTICAL_LABELS)[]): Question => ({
  option: 'vertical',
  prompt,
  choices: choices.map((value) => ({ value, label: VERTICAL_LABELS[value] })),
});

const unitQuestion = (option: string, what: string): Question => ({
  option,
  prompt: `What is the unit of ${what}?`,
  choices: [
    { value: 'km', label: 'Kilometres' },
    { value: 'm', label: 'Metres' },
  ],
});

const DEPTH_UNIT = unitQuestion('depth-unit', 'the vertical coordinate');
const HORIZONTAL_UNIT = unitQuestion('horizontal-unit', 'the horizontal coordinates');
const CRS: Question = {
  option: 'crs',
  prompt:
    'What coordinate system are x and y in? Give an EPSG code, such as 26711 for CVM-H, a PROJ string, ' +
    'or "local" for x east and y north of the study’s origin.',
};

/** No depth in km is greater, whatever radius a model gives the Earth. */
const DEEPEST_KM = 6400;

export async function collect(source: RowSource, options: ReadOptions, samples: MediumSamples): Promise<Meaning> {
  const { file, fields } = source;
  const roles = fields.map(({ role }) => role);
  const pair = pairAmong(HORIZONTAL_PAIRS, roles);
  const zRole = [...POINT_VERTICALS, ...LAYER_VERTICALS].find((role) => roles.includes(role)) as Role;
  const layerRole = LAYER_VERTICALS.find((role) => role === zRole);
  const noData = noDataOption(options, file);
  if (noData !== undefined)
    for (const field of fields) field.noData = [...(field.noData ?? []), noData, Math.fround(noData)];
  const properties = propertiesOf(source, options);

  const senses = ['depth', 'elevation', ...(source.mayBeOffset ? (['offset'] as const) : [])] as const;
  const answered = choiceOption(options, 'vertical', senses, { file });
  const titled = zRole === 'z' ? undefined : zRole === 'elevation' ? 'elevation' : 'depth';
  const sense = layerRole ? 'depth' : (answered ?? source.vertical ?? titled);
  const zScale = statedScale(source, [zRole], 'length', 'depth-unit', options);
  const plane = await planeOf(source, pair?.[0], options);
  const projected = typeof plane === 'object' ? plane : undefined;
  const titledKm = (plane === 'geographic' ? [] : (pair ?? [])).map((role) =>
    statedScale(source, [role], 'length', 'horizontal-unit', options),
  );
  const kmPerUnit = titledKm.find(Boolean);

  const questions = [
    ...(plane ? [] : [CRS]),
    ...(plane === 'local' && !kmPerUnit ? [HORIZONTAL_UNIT] : []),
    ...(sense
      ? []
      : [verticalQuestion('Is the vertical coordinate a depth or an elevation? The file does not say.', senses)]),
  ];
  if (questions.length || !plane) throw new AmbiguousInput([...questions, ...(zScale ? [] : [DEPTH_UNIT])], { file });

  const [xAt, yAt] = pair ? pair.map((role) => roles.indexOf(role)) : [-1, -1];
  const [xScale, yScale] = [xAt, yAt].map((at, axis) => {
    const km = titledKm[axis] ?? kmPerUnit;
    return (fields[at]?.factor ?? 1) * (km ? km * (projected ? 1e3 / projected.metresPerUnit : 1) : 1);
  });
  const [zAt, groundAt] = [roles.indexOf(zRole), sense === 'elevation' ? roles.indexOf('surface') : -1];
  const groundScale = statedScale(source, ['surface'], 'length', 'depth-unit', options);
  const groundToZ = groundScale && zScale ? groundScale / zScale : 1;
  const zSign = answered || source.vertical ? 1 : (fields[zAt].factor ?? 1);
  const [a, b, c] = properties.getters;
  const [first, firstPosition] = [samples.count, samples.positions];
  samples.startFile(file);
  await source.forEachRow((row, line) => {
    let x = pair ? row[xAt] * xScale : 0;
    const y = pair ? row[yAt] * yScale : 0;
    const given = row[zAt] * zSign;
    const down = sense === 'depth' ? given : groundAt < 0 ? -given : row[groundAt] * groundToZ - given;
    // The half-space at the foot of a list of layers often has no thickness or bottom.
    if (!(Math.abs(x) + Math.abs(y) < 1e9) || !(Math.abs(down) < 1e9 || layerRole))
      throw new InputError('A coordinate is missing or out of range.', { file, line: line || undefined });
    if (plane === 'geographic') {
      if (Math.abs(y) > 90 || Math.abs(x) > 540)
        throw new InputError(`Longitude ${x}, latitude ${y} is not on the Earth. Check the order of the columns.`, {
          file,
          line: line || undefined,
        });
      x = Math.round(wrapLongitude(x) * 1e9) / 1e9;
    }
    samples.add(x, y, down, a(row), b(row), c(row), line);
  });
  if (samples.count === first) throw new InputError('There are no values in the file.', { file });

  const z = samples.z.subarray(first, samples.count);
  // The last layer is a half-space, whatever thickness or bottom a file gives it.
  if (layerRole === 'thickness' || layerRole === 'bottom') z[z.length - 1] = 0;
  const [least, most] = rangeOf(z);
  const farthest = Math.max(-least, most);
  // One huge value at the foot of a model in km may only stand for "all the way down".
  const standsAlone = z.every((value) => Math.abs(value) === farthest || Math.abs(value) < 1000);
  const toKm = zScale ?? (farthest > DEEPEST_KM && !standsAlone ? 1e-3 : undefined);
  if (toKm === 1 && !pair && standsAlone && z[z.length - 1] > DEEPEST_KM) z[z.length - 1] = EARTH_RADIUS_KM;
  const reach = (values: Float64Array): number =>
    rangeOf(values.subarray(firstPosition, samples.positions), Math.abs)[1];
  if (zRole === 'depth' && !answered && !source.vertical && least < 0 && -least > most)
    questions.push(verticalQuestion('The depths are mostly negative. Are they depths or elevations?', senses));
  if (!toKm) questions.push(DEPTH_UNIT);
  if (projected && !kmPerUnit && firstPosition === 0 && Math.max(reach(samples.x), reach(samples.y)) < 1e4)
    questions.push(HORIZONTAL_UNIT);
  if (questions.length || !toKm) throw new AmbiguousInput(questions, { file });
  for (let n = 0; n < z.length; n++) {
    z[n] *= toKm;
    if (Math.abs(z[n]) > DEEPEST_KM)
      samples.refuse(first + n, `A depth of ${Math.round(z[n])} km is not in the Earth. Check its unit.`);
  }
  properties.convert(samples, first);
  return { plane, vertical: layerRole ?? 'depth', properties: properties.kind };
}

/** Nothing if the user must be asked. */
async function planeOf(
  { file, crs }: RowSource,
  xRole: Role | undefined,
  options: ReadOptions,
): Promise<Meaning['plane'] | undefined> {
  if (!xRole) return 'none';
  if (xRole === 'lon') return 'geographic';
  const named = options.crs ?? crs ?? (xRole === 'east' ? 'local' : undefined);
  if (named === undefined) return undefined;
  if (named.trim().toLowerCase() === 'local') return 'local';
  const resolved = await resolveCrs(named, { file });
  return resolved.geographic ? 'geographic' : resolved;
}
