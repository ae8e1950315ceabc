/** GOCAD triangulated surfaces: .ts. */
import { InputError } from '../../base/input-error.ts';
import { metresPer } from '../../base/units.ts';
import { splitRow } from '../text/cells.ts';
import { quote, type TextFile } from '../text/decode.ts';
import { parseNumber, requireNumber } from '../text/numbers.ts';
import { checkPatchCount } from './checks.ts';
import type { Mesh, MeshProperty } from './mesh.ts';

export const GOCAD_SURFACE = /^\s*GOCAD\s+TSurf/i;

/** The lists that declare a surface's properties. Those of triangles have the same names after TRGL_. */
type Declarations = Map<string, string[]>;

export function parseGocadSurface({ file, lines }: TextFile): Mesh {
  const mesh: Mesh = { vertices: [], faces: [], properties: [], warnings: [] };
  let indexOfId = new Map<string, number>();
  let declared: Declarations = new Map();
  let ended = false;
  for (const { number: line, text } of lines) {
    const place = { file, line };
    const [first = '', ...words] = splitRow(text, ' ');
    const keyword = first.toUpperCase();
    const vertexOf = (id = ''): number => {
      const index = indexOfId.get(id);
      if (index === undefined) throw new InputError(`There is no vertex ${quote(id)} above this line.`, place);
      return index;
    };
    if (keyword === 'VRTX' || keyword === 'PVRTX') {
      const [x, y, z] = ['x', 'y', 'z'].map((what, i) => requireNumber(words[i + 1]?.replace(',', '.'), what, place));
      indexOfId.set(words[0], mesh.vertices.length);
      storeValues(mesh, declared, 'vertices', words.slice(4));
      mesh.vertices.push({ xyz: [x, y, z], line });
    } else if (keyword === 'ATOM') {
      indexOfId.set(words[0], vertexOf(words[1]));
    } else if (keyword === 'PATOM') {
      const shared = mesh.vertices[vertexOf(words[1])];
      indexOfId.set(words[0], mesh.vertices.length);
      storeValues(mesh, declared, 'vertices', words.slice(2));
      mesh.vertices.push(shared);
    } else if (keyword === 'TRGL') {
      storeValues(mesh, declared, 'faces', words.slice(3));
      mesh.faces.push({ corners: [vertexOf(words[0]), vertexOf(words[1]), vertexOf(words[2])], line });
      checkPatchCount(mesh.faces.length, place);
    } else if (keyword === 'GOCAD') {
      // Each surface of a file numbers its own vertices.
      [indexOfId, declared, ended] = [new Map(), new Map(), false];
    } else if (keyword === 'END') {
      ended = true;
    } else if (keyword === 'AXIS_UNIT') {
      const [xy, , z] = words.map(metresPer);
      if (typeof xy === 'number' && typeof z === 'number') mesh.metresPerUnit = { xy, z };
    } else if (keyword === 'ZPOSITIVE') {
      const z = /depth/i.test(text) ? 'depth' : 'elevation';
      if (mesh.z && mesh.z !== z)
        throw new InputError('The surfaces of this file disagree on which way z points.', place);
      mesh.z = z;
    } else if (keyword.startsWith('NAME:')) {
      mesh.name ??= text.slice(text.indexOf(':') + 1).trim() || undefined;
    } else {
      declared.set(keyword, words);
    }
  }
  if (!ended)
    throw new InputError('The surface has no END line. The file may be cut short.', { file, line: lines.length });
  return mesh;
}

/** Keeps the scalar properties of the vertex or triangle that is about to be added. */
function storeValues(mesh: Mesh, declared: Declarations, on: MeshProperty['on'], words: string[]): void {
  const list = (name: string): string[] => declared.get(on === 'faces' ? `TRGL_${name}` : name) ?? [];
  let at = 0;
  list('PROPERTIES').forEach((name, i) => {
    const size = parseNumber(list('ESIZES')[i] ?? '1') ?? 1;
    const value = parseNumber(words[at]?.replace(',', '.') ?? '');
    at += size;
    if (size !== 1 || value === undefined || value === parseNumber(list('NO_DATA_VALUES')[i] ?? '-99999')) return;
    let property = mesh.properties.find((known) => known.name === name && known.on === on);
    if (!property) mesh.properties.push((property = { name, on, unit: list('UNITS')[i], values: [] }));
    property.values[mesh[on].length] = value;
  });
}
