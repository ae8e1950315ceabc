/** From a mesh, whatever its format, to a slip model. */
import { RADIANS } from '../../base/angles.ts';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { METRES_PER_UNIT } from '../../base/units.ts';
import { resolveCrs } from '../../earth/crs.ts';
import { sum } from '../../earth/moment.ts';
import { slipOfComponents } from '../../earth/patch.ts';
import type { Position } from '../../earth/slip-model.ts';
import { LENGTH_UNITS, questionnaire, SLIP_UNITS } from '../questions.ts';
import { quote } from '../text/decode.ts';
import { numberOption, parseNumber } from '../text/numbers.ts';
import { checkPosition, type SlipContent } from './checks.ts';
import { patchesOfFaces } from './faces.ts';
import type { Face } from './hanging-wall.ts';

export interface MeshProperty {
  name: string;
  unit?: string;
  on: 'vertices' | 'faces';
  /** By index. NaN or a hole where there is no value. */
  values: number[];
}

export interface Mesh {
  name?: string;
  vertices: { xyz: readonly [number, number, number]; line: number }[];
  /** Indices into `vertices`. */
  faces: { corners: readonly number[]; line: number }[];
  properties: MeshProperty[];
  /** What the file itself says of its axes. */
  crs?: string;
  metresPerUnit?: { xy: number; z: number };
  z?: 'depth' | 'elevation';
  warnings: Message[];
}

const Z_MEANINGS = { elevation: 'Elevation, positive up', depth: 'Depth, positive down' };

/** With `geometryOnly`, a mesh that has no slip gets none, and the user is not asked. */
export async function meshToSlip(
  mesh: Mesh,
  file: string,
  options: ReadOptions,
  geometryOnly: boolean,
): Promise<SlipContent> {
  if (!mesh.faces.length) throw new InputError('The mesh has no triangles.', { file });
  const ask = questionnaire(options, file);
  const crsName =
    options.crs ??
    mesh.crs ??
    ask.text(
      'crs',
      'The mesh does not name its coordinate system. Is it an EPSG code (SCEC fault models are EPSG:26711), lonlat, or local?',
    );
  const zUnitM =
    mesh.metresPerUnit?.z ??
    METRES_PER_UNIT[ask.choose('unit', "What is the unit of the mesh's lengths and depths?", LENGTH_UNITS)];
  // As depths, these would put the whole fault in the air.
  const nonePositive = mesh.vertices.every(({ xyz }) => xyz[2] <= 0) && !mesh.z && options.z === undefined;
  const z = mesh.z ?? (nonePositive ? 'elevation' : ask.choose('z', 'What is the third coordinate?', Z_MEANINGS));

  const propertyNamed = (name: string): MeshProperty | undefined =>
    mesh.properties.find((property) => property.name.toLowerCase() === name.toLowerCase());
  /** A number for all triangles, or a property, scaled to metres or degrees. */
  const source = (option: string, prompt?: string): number | MeshProperty => {
    const usable = mesh.properties.filter(({ name }) => option !== 'rake' || name.toLowerCase() !== 'slip');
    const offered = usable.length ? `, or one of the properties ${usable.map(({ name }) => name).join(', ')}` : '';
    const given =
      options[option] ??
      propertyNamed(option)?.name ??
      (prompt && !geometryOnly ? ask.text(option, `${prompt}${offered}.`) : '');
    const found =
      given === '' ? 0 : (parseNumber(given) ?? usable.find((property) => property === propertyNamed(given)));
    if (found === undefined)
      throw new InputError(`The option ${option} is ${quote(given)}. It must be a number${offered}.`, { file });
    if (typeof found === 'number' || option === 'rake') return found;
    const stated = (['m', 'cm', 'mm'] as const).find((unit) => unit === found.unit?.toLowerCase());
    const metres = METRES_PER_UNIT[stated ?? ask.choose('slip-unit', 'What is the unit of slip?', SLIP_UNITS)];
    return { ...found, values: found.values.map((value) => value * metres) };
  };
  const hasComponents = propertyNamed('strike-slip') && propertyNamed('dip-slip') && !propertyNamed('rake');
  const byComponents =
    (options['strike-slip'] ?? options['dip-slip']) !== undefined ||
    (hasComponents && (options.slip ?? options.rake) === undefined);
  const opening = source('opening');
  const first = byComponents
    ? source('strike-slip')
    : source('slip', opening === 0 ? 'What is the slip? Give metres' : undefined);
  const second = byComponents
    ? source('dip-slip')
    : source('rake', opening === 0 || first !== 0 ? 'What is the rake? Give degrees' : undefined);
  ask.settle();

  const crs = crsName.toLowerCase() === 'local' ? undefined : await resolveCrs(crsName, { file });
  const coordinates = crs ? 'geographic' : 'local';
  const xyUnitM = mesh.metresPerUnit?.xy ?? zUnitM;
  const positions = mesh.vertices.map(({ xyz, line }): Position => {
    const scale = crs?.geographic ? 1 : xyUnitM / (crs?.metresPerUnit ?? 1e3);
    const [x, y] = [xyz[0] * scale, xyz[1] * scale];
    const place = crs && !crs.geographic ? crs.toLonLat(x, y) : ([x, y] as const);
    if (Number.isNaN(place[0])) throw new InputError(`The vertex lies outside ${crs?.name}.`, { file, line });
    const position: Position = [...place, ((z === 'depth' ? xyz[2] : 0 - xyz[2]) * zUnitM) / 1e3];
    checkPosition(position, coordinates, { file, line });
    return position;
  });

  const strikeDeg = numberOption(options, 'strike', { file });
  let unvalued = 0;
  const faces = mesh.faces.map(({ corners, line }, index): Face => {
    const valuesOf = (from: number | MeshProperty): number[] =>
      typeof from === 'number'
        ? [from]
        : (from.on === 'vertices' ? corners : [index]).map((at) => from.values[at] ?? NaN);
    const mean = (from: number | MeshProperty): number => sum(valuesOf(from)) / valuesOf(from).length;
    // Rakes of 179 and -179 average to 180.
    const total = (part: (angle: number) => number): number =>
      sum(valuesOf(second).map((angle) => part(angle * RADIANS)));
    const rakeDeg = valuesOf(second).length > 1 ? Math.atan2(total(Math.sin), total(Math.cos)) / RADIANS : mean(second);
    let slip = byComponents
      ? slipOfComponents(mean(first), mean(second), mean(opening))
      : { slipM: mean(first), rakeDeg, openingM: mean(opening) };
    if (Object.values(slip).some(Number.isNaN)) [slip, unvalued] = [slipOfComponents(0, 0), unvalued + 1];
    return { corners: corners.map((corner) => positions[corner]), slip, strikeDeg, line };
  });
  const { patches, warnings } = patchesOfFaces(faces, coordinates, file, typeof second === 'number');
  if (geometryOnly && first !== 0 && second === 0 && !byComponents && options.rake === undefined)
    warnings.push({ cause: 'The file gives no rake. A run needs the option rake.' });
  if (unvalued)
    warnings.push({ cause: `${unvalued} triangles have no value of slip or rake, and are left without slip.` });
  return { name: mesh.name, coordinates, patches, warnings: [...mesh.warnings, ...warnings] };
}
