/** GMT segments of three or four corners, with the slip after -Z. CSI adds "# strike-slip dip-slip opening". */
import { isLonLat, wrapLongitude } from '../../base/angles.ts';
import { rangeOf } from '../../base/extent.ts';
import { InputError, type ReadOptions } from '../../base/input-error.ts';
import type { Message } from '../../base/message.ts';
import { isBlank, isComment } from '../text/cells.ts';
import type { Line, TextFile } from '../text/decode.ts';
import { parseNumber, requireNumber } from '../text/numbers.ts';
import { cellNumber, splitRows } from '../text/table.ts';
import { checkPatchCount } from './checks.ts';
import { splitBlocks, wordsOf } from './header.ts';
import type { Mesh, MeshProperty } from './mesh.ts';

export const GMT_SEGMENT = /^[\s"]*>/;
const Z_VALUE = /(?:^|[\s>])-Z\s*([^\s#"]+)/;

const pointsOf = (block: Line[]): Line[] => block.slice(1).filter(({ text }) => !isBlank(text) && !isComment(text));

/** Whether the segments have a value, few corners and depths. Lines that are only coloured by -Z are traces. */
export function hasSlipPolygons({ lines }: TextFile): boolean {
  const { blocks } = splitBlocks(lines.slice(0, 200), GMT_SEGMENT);
  const isPatch = (block: Line[]): boolean => {
    const points = pointsOf(block).map(({ text }) => wordsOf(text));
    const depths = new Set(points.map((words) => words[2]));
    return (
      Z_VALUE.test(block[0].text) &&
      points.length >= 3 &&
      points.length <= 5 &&
      points[0].length === 3 &&
      depths.size > 1
    );
  };
  return blocks.length > 0 && (blocks.length > 1 ? blocks.slice(0, -1) : blocks).every(isPatch);
}

/** Kilometres taken for degrees would make a patch huge, and all but level. */
function fitsDegrees(corners: readonly (readonly number[])[]): boolean {
  const [[x0]] = corners.length ? corners : [[0]];
  const [east, north, down] = [0, 1, 2].map((axis) => {
    const [least, most] = rangeOf(corners, (xyz) => (axis ? xyz[axis] : wrapLongitude(xyz[0], x0)));
    return most - least;
  });
  const spanDeg = Math.max(east, north);
  return corners.every(([x, y]) => isLonLat(x, y)) && spanDeg <= 3 && 111 * spanDeg <= 50 * down;
}

export function parseGmtPolygons({ file, lines }: TextFile, options: ReadOptions): Mesh {
  const { blocks } = splitBlocks(lines, GMT_SEGMENT);
  checkPatchCount(blocks.length, { file });
  const points = blocks.map(pointsOf);
  const table = splitRows(points.flat(), file, options);
  const vertices = table.rows.map((row) => {
    const [x, y, z] = ['the longitude', 'the latitude', 'the depth'].map((what, i) => cellNumber(table, row, i, what));
    if (row.cells.length > 3)
      throw new InputError(`A corner has 3 values, and this has ${row.cells.length}.`, { file, line: row.line });
    return { xyz: [x, y, z] as const, line: row.line };
  });
  let count = 0;
  const faces = blocks.map(([{ number }], i) => ({ corners: points[i].map(() => count++), line: number }));
  const warnings: Message[] = [];
  const properties = propertiesOf(
    blocks.map(([header]) => header),
    file,
    warnings,
  );
  const degrees = faces.every(({ corners }) => fitsDegrees(corners.map((corner) => vertices[corner].xyz)));
  // A fault cannot lie in the air.
  const z = options.z === undefined && vertices.every(({ xyz }) => xyz[2] >= 0) ? 'depth' : undefined;
  return { vertices, faces, properties, crs: degrees ? 'lonlat' : undefined, z, warnings };
}

function propertiesOf(headers: Line[], file: string, warnings: Message[]): MeshProperty[] {
  if (!headers.some(({ text }) => Z_VALUE.test(text))) return [];
  const values = headers.map(({ number, text }) =>
    requireNumber(Z_VALUE.exec(text)?.[1], 'the slip after -Z', { file, line: number }),
  );
  const triples = headers.map(({ text }) =>
    text.includes('#') ? wordsOf(text.slice(text.lastIndexOf('#'))).map((word) => parseNumber(word) ?? NaN) : [],
  );
  const slip: MeshProperty = { name: 'slip', on: 'faces', values };
  if (!triples.every((triple) => triple.length === 3 && triple.every(Number.isFinite))) return [slip];

  // The value after -Z is the whole slip or one component, perhaps scaled. That tells the slip from a list of indices.
  const scaleOf = (part: (triple: number[]) => number): number | undefined => {
    const largest = values.reduce((best, value, i) => (Math.abs(value) > Math.abs(values[best]) ? i : best), 0);
    const scale = values[largest] / part(triples[largest]);
    const decimal = Math.abs(Math.log10(scale) - Math.round(Math.log10(scale))) < 0.01;
    const follows =
      decimal &&
      triples.every((triple, i) => Math.abs(scale * part(triple) - values[i]) <= 0.01 * Math.abs(values[largest]));
    return follows ? 10 ** Math.round(Math.log10(scale)) : undefined;
  };
  const parts = [
    ([a, b]: number[]) => Math.hypot(a, b),
    ([a]: number[]) => a,
    ([, b]: number[]) => b,
    ([, , c]: number[]) => c,
  ];
  const scale = parts.map(scaleOf).find(Boolean);
  if (!scale) {
    warnings.push({
      cause: 'The three numbers after # do not fit the value after -Z, so they are not taken as its components.',
    });
    return [slip];
  }
  if (scale !== 1)
    warnings.push({
      cause: `The values after -Z are ${scale} times those after #. The unit of slip is taken as that of the first.`,
    });
  const component = (name: string, n: number): MeshProperty => ({
    name,
    on: 'faces',
    values: triples.map((triple) => scale * triple[n]),
  });
  const total: MeshProperty = { ...slip, values: triples.map((triple) => scale * parts[0](triple)) };
  return [total, ...['strike-slip', 'dip-slip', 'opening'].map(component)];
}
