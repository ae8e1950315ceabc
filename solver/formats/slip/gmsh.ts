/** Gmsh meshes in ASCII, versions 2 and 4.1. */
import { InputError } from '../../base/input-error.ts';
import type { Line, TextFile } from '../text/decode.ts';
import { requireNumber } from '../text/numbers.ts';
import { checkPatchCount } from './checks.ts';
import type { Mesh, MeshProperty } from './mesh.ts';

export const GMSH_START = /^\s*\$MeshFormat/i;
/** Triangles of the first and second order. Both list their corners first. */
const TRIANGLE_TYPES = [2, 9];
const OTHER_SURFACE_TYPES = [3, 10, 16];

interface Section {
  /** The next line, as text or as at least so many numbers. */
  text(): string;
  numbers(count: number): number[];
  line(): number;
}

function sectionReader(name: string, lines: Line[], end: Line, file: string): Section {
  let at = -1;
  const line = (): number => (lines[at] ?? end).number;
  const text = (): string => {
    if (++at >= lines.length)
      throw new InputError(`$${name} ends before all that it counts is listed.`, { file, line: line() });
    return lines[at].text.trim();
  };
  const numbers = (count: number): number[] => {
    const words = text().split(/\s+/);
    return Array.from({ length: Math.max(count, words.length) }, (_, i) =>
      requireNumber(words[i]?.replace(',', '.'), `$${name}`, { file, line: line() }),
    );
  };
  return { text, numbers, line };
}

function* sectionsOf({ file, lines }: TextFile): Generator<[string, Section]> {
  let open: { name: string; lines: Line[] } | undefined;
  for (const line of lines) {
    const mark = /^\s*\$(\w+)/.exec(line.text)?.[1];
    if (!open && mark) open = { name: mark, lines: [] };
    else if (open && mark?.toLowerCase() === `end${open.name.toLowerCase()}`) {
      yield [open.name.toLowerCase(), sectionReader(open.name, open.lines, line, file)];
      open = undefined;
    } else if (line.text.trim()) open?.lines.push(line);
  }
  if (open) throw new InputError(`$${open.name} has no end. The file may be cut short.`, { file, line: lines.length });
}

export function parseGmsh(text: TextFile): Mesh {
  const { file } = text;
  const mesh: Mesh = { vertices: [], faces: [], properties: [], warnings: [] };
  const indexOfTag = { vertices: new Map<number, number>(), faces: new Map<number, number>() };
  let [version, skipped] = [4.1, 0];
  for (const [name, section] of sectionsOf(text)) {
    const addNode = (tag: number, [x, y, z]: number[]): void => {
      indexOfTag.vertices.set(tag, mesh.vertices.length);
      mesh.vertices.push({ xyz: [x, y, z], line: section.line() });
    };
    const addElement = (tag: number, type: number, nodes: number[]): void => {
      if (OTHER_SURFACE_TYPES.includes(type)) skipped++;
      if (!TRIANGLE_TYPES.includes(type)) return;
      const place = { file, line: section.line() };
      const [a, b, c] = nodes.map((node) => indexOfTag.vertices.get(node));
      if (a === undefined || b === undefined || c === undefined)
        throw new InputError('The triangle names a node that is not in $Nodes.', place);
      indexOfTag.faces.set(tag, mesh.faces.length);
      checkPatchCount(mesh.faces.push({ corners: [a, b, c], line: place.line }), place);
    };
    if (name === 'meshformat') {
      const [stated, binary] = section.numbers(2);
      version = stated;
      if (binary || (version !== 4.1 && Math.floor(version) !== 2))
        throw new InputError('Only ASCII meshes of version 2 or 4.1 are read. Save this one again from Gmsh.', {
          file,
          line: section.line(),
        });
    } else if (name === 'nodes') readNodes(section, version, addNode);
    else if (name === 'elements') readElements(section, version, addElement);
    else if (name === 'nodedata') mesh.properties.push(...readData(section, 'vertices', indexOfTag.vertices));
    else if (name === 'elementdata') mesh.properties.push(...readData(section, 'faces', indexOfTag.faces));
  }
  if (skipped) mesh.warnings.push({ cause: `${skipped} quadrilaterals are skipped: only triangles are read.` });
  // Of several time steps, the last is found first.
  mesh.properties.reverse();
  return mesh;
}

function repeat<T>(count: number, read: () => T): T[] {
  const results: T[] = [];
  while (results.length < count) results.push(read());
  return results;
}

function readNodes(section: Section, version: number, add: (tag: number, xyz: number[]) => void): void {
  repeat(section.numbers(1)[0], () => {
    const [tag, ...rest] = section.numbers(4);
    if (version < 4) return add(tag, rest);
    // A block of version 4 lists its tags, and then their coordinates.
    for (const node of repeat(rest[2], () => section.numbers(1)[0])) add(node, section.numbers(3));
  });
}

function readElements(
  section: Section,
  version: number,
  add: (tag: number, type: number, nodes: number[]) => void,
): void {
  repeat(section.numbers(1)[0], () => {
    const row = section.numbers(4);
    if (version < 4) return add(row[0], row[1], row.slice(3 + row[2]));
    repeat(row[3], () => {
      const [tag, ...nodes] = section.numbers(2);
      add(tag, row[2], nodes);
    });
  });
}

function readData(section: Section, on: MeshProperty['on'], indexOfTag: Map<number, number>): MeshProperty[] {
  const [name = ''] = repeat(section.numbers(1)[0], section.text);
  repeat(section.numbers(1)[0], section.text);
  const [, components, count] = repeat(section.numbers(1)[0], () => section.numbers(1)[0]);
  if (components !== 1) return [];
  const values: number[] = [];
  repeat(count, () => {
    const [tag, value] = section.numbers(2);
    const index = indexOfTag.get(tag);
    if (index !== undefined) values[index] = value;
  });
  return [{ name: name.replaceAll('"', ''), on, values }];
}
