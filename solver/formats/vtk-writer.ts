/** VTK's XML formats for ParaView, with their arrays appended as raw bytes. Axes are whatever the caller passes. */
import { mkdir, readdir, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import type { Vec3 } from '../base/vector.ts';
import { bytesOf, temporaryBeside, writeAtomically } from './atomic-file.ts';
import { rename, rm } from './held-files.ts';
import { escapeXml } from './xml-text.ts';

/** Components together, then x fastest. */
export interface VtkArray {
  name: string;
  components?: number;
  componentNames?: readonly string[];
  values: Float32Array | Float64Array | Int32Array;
}

/** A flat grid has 0 cells along its third axis. */
interface VtkGrid {
  origin: Vec3;
  spacing: Vec3;
  cells: Vec3;
}

export interface VtkImage extends VtkGrid {
  pointArrays?: readonly VtkArray[];
  cellArrays?: readonly VtkArray[];
}

interface VtkBox extends VtkGrid {
  level: number;
}

export interface VtkAdaptedMesh {
  /** The lower corner of the whole mesh. */
  origin: Vec3;
  boxes: readonly VtkBox[];
  /** The cell data of one box. Boxes are asked for in order, and none is kept. */
  arrays(box: VtkBox, index: number): readonly VtkArray[] | Promise<readonly VtkArray[]>;
}

export interface VtkPolygons {
  /** A polygon of two vertices is written as a line. */
  polygons: readonly (readonly Vec3[])[];
  cellArrays?: readonly VtkArray[];
}

type Describe = (tag: string, arrays: readonly VtkArray[] | undefined, tuples?: number) => string;

const opening = (type: string, version: string): string =>
  `<?xml version="1.0"?>\n<VTKFile type="${type}" version="${version}" byte_order="LittleEndian" header_type="UInt64">\n`;

/** The pieces of a file. `body` calls `describe` for the XML of each group of arrays, which also appends their bytes. */
function appendedFile(type: string, body: (describe: Describe) => string): Buffer[] {
  const data: Buffer[] = [];
  let offset = 0;
  const xml = body((tag, arrays = [], tuples) => {
    const elements = arrays.map(({ name, componentNames = [], components = componentNames.length || 1, values }) => {
      if (tuples !== undefined && values.length !== tuples * components)
        throw new Error(`${name} has ${values.length} values for ${tuples} × ${components}.`);
      const kind = values instanceof Int32Array ? 'Int32' : `Float${8 * values.BYTES_PER_ELEMENT}`;
      const names = componentNames.map((label, n) => ` ComponentName${n}="${escapeXml(label)}"`).join('');
      const element = `<DataArray type="${kind}" Name="${escapeXml(name)}" NumberOfComponents="${components}"${names} format="appended" offset="${offset}"/>`;
      data.push(bytesOf(BigUint64Array.of(BigInt(values.byteLength))), bytesOf(values));
      offset += 8 + values.byteLength;
      return element;
    });
    return [`<${tag}>`, ...elements, `</${tag}>\n`].join('\n');
  });
  const head = `${opening(type, '1.0')}${xml}<AppendedData encoding="raw">\n_`;
  return [Buffer.from(head), ...data, Buffer.from('\n</AppendedData>\n</VTKFile>\n')];
}

function imageFile({ origin, spacing, cells, pointArrays, cellArrays }: VtkImage): Buffer[] {
  const extent = cells.map((count) => `0 ${count}`).join(' ');
  return appendedFile(
    'ImageData',
    (describe) =>
      `<ImageData WholeExtent="${extent}" Origin="${origin.join(' ')}" Spacing="${spacingText(spacing)}">\n` +
      `<Piece Extent="${extent}">\n` +
      describe(
        'PointData',
        pointArrays,
        cells.reduce((product, count) => product * (count + 1), 1),
      ) +
      describe(
        'CellData',
        cellArrays,
        cells.reduce((product, count) => product * (count || 1), 1),
      ) +
      '</Piece>\n</ImageData>\n',
  );
}

/** VTK divides by the spacing even along a flat axis. */
const spacingText = (spacing: Vec3): string => spacing.map((step) => step || spacing[0]).join(' ');

const writePieces = (path: string, pieces: Buffer[]): Promise<void> =>
  writeAtomically(path, async (file) => {
    for (const piece of pieces) await file.writeFile(piece);
  });

export async function writeVti(path: string, image: VtkImage): Promise<void> {
  await writePieces(path, imageFile(image));
}

export async function writeVtp(path: string, { polygons, cellArrays }: VtkPolygons): Promise<void> {
  const points = Float64Array.from(polygons.flat(2));
  const count = points.length / 3;
  const kind = polygons.every(({ length }) => length === 2) ? 'Lines' : 'Polys';
  let end = 0;
  const offsets = Int32Array.from(polygons, ({ length }) => (end += length));
  const connectivity = Int32Array.from({ length: count }, (_, n) => n);
  const pieces = appendedFile(
    'PolyData',
    (describe) =>
      `<PolyData>\n<Piece NumberOfPoints="${count}" NumberOf${kind}="${polygons.length}">\n` +
      describe('CellData', cellArrays, polygons.length) +
      describe('Points', [{ name: 'Points', components: 3, values: points }], count) +
      describe(kind, [
        { name: 'connectivity', values: connectivity },
        { name: 'offsets', values: offsets },
      ]) +
      '</Piece>\n</PolyData>\n',
  );
  await writePieces(path, pieces);
}

function meshIndex({ origin, boxes }: VtkAdaptedMesh, fileOf: (index: number) => string): string {
  const levels = [...new Set(boxes.map(({ level }) => level))].sort((a, b) => a - b);
  const blocks = levels.map((level, rank) => {
    const members = [...boxes.entries()].filter(([, box]) => box.level === level);
    const sets = members.map(([index, box], n) => {
      const range = box.cells.flatMap((count, axis) => {
        const first = count > 0 ? Math.round((box.origin[axis] - origin[axis]) / box.spacing[axis]) : 0;
        return [first, first + count - 1];
      });
      return `<DataSet index="${n}" amr_box="${range.join(' ')}" file="${escapeXml(fileOf(index))}"/>\n`;
    });
    return `<Block level="${rank}" spacing="${spacingText(members[0][1].spacing)}">\n${sets.join('')}</Block>\n`;
  });
  const grid = `origin="${origin.join(' ')}" grid_description="${boxes[0].cells[2] > 0 ? 'XYZ' : 'XY'}"`;
  return `${opening('vtkOverlappingAMR', '1.1')}<vtkOverlappingAMR ${grid}>\n${blocks.join('')}</vtkOverlappingAMR>\n</VTKFile>\n`;
}

/** Writes `NAME.vthb`, and a .vti for each box in `NAME_boxes`. An earlier export stays until all of these are made. */
export async function writeVthb(path: string, mesh: VtkAdaptedMesh): Promise<void> {
  const { dir, name } = parse(path);
  const folderName = `${name}_boxes`;
  const folder = join(dir, folderName);
  const boxName = (index: number): string => `box-${index}.vti`;
  const staging = temporaryBeside(folder);
  await mkdir(staging);
  try {
    for (const [index, box] of mesh.boxes.entries()) {
      const pieces = imageFile({ ...box, cellArrays: await mesh.arrays(box, index) });
      await writeFile(join(staging, boxName(index)), Buffer.concat(pieces));
    }
    await mkdir(folder, { recursive: true });
    await rm(path, { force: true });
    // The folder may hold the user's own files too.
    for (const old of await readdir(folder)) if (/^box-\d+\.vti$/.test(old)) await rm(join(folder, old));
    for (const made of await readdir(staging)) await rename(join(staging, made), join(folder, made));
    await writeAtomically(
      path,
      meshIndex(mesh, (index) => `${folderName}/${boxName(index)}`),
    );
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}
